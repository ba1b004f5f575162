// npm run bench [-- NAME…]
import { cpus, totalmem } from 'node:os';

const BENCHMARKS = [
  'load',
  'model',
  'events',
  'changes',
  'queries',
  'coverage',
  'serving',
  'dashboard',
  'feed',
  'openf1',
  'traces',
  'live',
  'reports',
  'forecast',
  'simulation',
  'title',
];

const chosen = process.argv.length > 2 ? process.argv.slice(2) : BENCHMARKS;
if (!chosen.every((name) => BENCHMARKS.includes(name))) {
  console.error(`The benchmarks are ${BENCHMARKS.join(', ')}.`);
  process.exit(1);
}

await import('../scripts/set-up.js');
const { cleanUp, realData } = await import('./inputs.js');
console.log(
  `${cpus().length} × ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.version}`,
);
console.log(
  realData()
    ? 'On the real data, and on generated data at ten times its size.'
    : 'On generated data: F1_TEST_DATA is not set.',
);
try {
  for (const name of chosen) {
    console.log(`\n${name}`);
    await (await import(`./${name}.js`)).run();
  }
} finally {
  await cleanUp();
}
