// Code that is not plain must earn its place: a load with the plain code, beside the load as it is.
import { alternate, loadWithSwap, ms, report } from './harness.js';
import { realData, scratch, SIZES } from './inputs.js';

const TRICKS = [
  'etl/read/plain-row',
  'etl/read/packed-rows',
  'warehouse/duckdb/data-chunk',
  'cli/v8-tuning',
];

export async function run() {
  const inputs = { 'two seasons': SIZES.usual(), 'the history': realData('ergast') };
  for (const [name, folder] of Object.entries(inputs).filter(([, folder]) => folder)) {
    const load = (swap) => () => loadWithSwap(swap, folder, scratch);
    // With fewer rounds, the noise is as large as the effects.
    const { ours, ...plain } = await alternate(15, {
      ours: load(''),
      ...Object.fromEntries(TRICKS.map((path) => [path, load(`${path}=${path.split('/').pop()}`)])),
    });
    for (const [path, plainMs] of Object.entries(plain)) {
      const detail = `${ms(plainMs)} / ${ms(ours)}`;
      report(`Plain code / ${path}, on ${name}`, plainMs / ours, {}, detail);
    }
  }
}
