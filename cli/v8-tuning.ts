import { setFlagsFromString } from 'node:v8';

/** V8 lets the heap grow to several times what is in use. That is quicker, but not for a large load or a run of days. */
export function keepHeapSmall(): void {
  setFlagsFromString('--heap-growing-percent=25');
}
