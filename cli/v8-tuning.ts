import { setFlagsFromString } from 'node:v8';

/** V8 lets the heap grow to several times what is in use. That is quicker, but not for a large load or a run of days. */
export function keepHeapSmall(): void {
  setFlagsFromString('--heap-growing-percent=25');
}

/** By each release of V8 on which they were measured, as another may not know them, and by the load's stage. */
const FOR_A_SHORT_LOAD: Record<string, Record<string, string[]>> = {
  11: {
    Reading: [
      // A session's rows are all alive at once, which V8 takes to mean that they live long.
      '--no-allocation-site-pretenuring',
      // Its optimiser otherwise spends a third of the load's CPU time, on code that soon ends.
      '--no-turbo-loop-peeling',
      '--max-inlined-bytecode-size-cumulative=200',
      '--interrupt-budget=200000',
    ],
    // From here on rows die with their session, and more room for young ones is only fresh memory.
    Writing: ['--semi-space-growth-factor=1'],
  },
};

/** V8's defaults suit a server, which has hours to earn back what compiling costs. */
export function tuneForShortLoad(stage: string): void {
  for (const flag of FOR_A_SHORT_LOAD[parseInt(process.versions.v8)]?.[stage] ?? [])
    setFlagsFromString(flag);
}
