import { setFlagsFromString } from 'node:v8';

/** V8 lets the heap grow to several times what is in use. That is quicker, but not for a large load or a run of days. */
export function keepHeapSmall(): void {
  setFlagsFromString('--heap-growing-percent=25');
}

/** By each release of V8 on which they were measured: another may not know them. */
const FOR_A_SHORT_LOAD: Record<string, string[]> = {
  11: [
    // A session's rows are all alive at once, which V8 takes to mean that they live long.
    '--no-allocation-site-pretenuring',
    // Its optimiser otherwise spends a third of the load's CPU time, on code that soon ends.
    '--no-turbo-loop-peeling',
    '--max-inlined-bytecode-size-cumulative=200',
    '--interrupt-budget=200000',
  ],
};

/** V8's defaults suit a server, which has hours to earn back what compiling costs. */
export function tuneForShortLoad(): void {
  for (const flag of FOR_A_SHORT_LOAD[parseInt(process.versions.v8)] ?? [])
    setFlagsFromString(flag);
}
