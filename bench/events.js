// What penalties, neutralisations and overtakes add to a load.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { alternate, ms, report, runProcess } from './harness.js';
import { realData, scratch, SIZES } from './inputs.js';

const LOADER = join(import.meta.dirname, 'load-without.js');

async function added(what, folder, rounds, atMost) {
  const loading = (without) => async () => {
    const db = join(scratch, 'events.duckdb');
    rmSync(db, { force: true });
    return (await runProcess(LOADER, without, folder, db)).ms;
  };
  const { whole, bare } = await alternate(rounds, {
    whole: loading('nothing'),
    bare: loading('events'),
  });
  report(`${what} / without events`, whole / bare, { atMost }, `${ms(whole)} / ${ms(bare)}`);
}

export async function run() {
  await added('Two seasons', SIZES.usual(), 7, 1.1);
  if (realData('ergast')) await added('The history', realData('ergast'), 3, 1.25);
}
