// One load, without the analyses that derive events if the first argument is "events".
import { ANALYSES } from '../dist/analysis/analyse.js';
import { load } from '../dist/etl/load.js';

const [without, folder, db] = process.argv.slice(2);
const kept = ANALYSES.filter(({ derives }) => !derives.some(({ lifetime }) => lifetime.isOfEvents));
if (without === 'events') ANALYSES.splice(0, Infinity, ...kept);
await load({ db, paths: [folder] });
