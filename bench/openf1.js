import { copyFileSync, cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { fetchSeasons } from '../dist/fetch/fetch-seasons.js';
import { folderUpstream } from '../dist/fetch/upstream/folder.js';
import { SIDE_TABLES } from '../dist/timing/openf1/tables.js';
import { alternate, F1DW, ms, report, runProcess, timed } from './harness.js';
import { realData, scratch } from './inputs.js';

const AUSTRALIA_2026 = '11234';

const parsed = (file) => JSON.parse(gunzipSync(readFileSync(file)).toString());

/** Only two cars' samples were recorded, so each car gets one of those. Every race of the season is this one. */
function season() {
  const mirror = join(scratch, 'openf1-mirror');
  const api = join(mirror, 'openf1', 'v1');
  mkdirSync(api, { recursive: true });
  cpSync(realData('mirror', 'schedule'), join(mirror, 'schedule'), { recursive: true });
  const schedule = JSON.parse(readFileSync(join(mirror, 'schedule', 'schedule_2025.json'), 'utf8'));
  const sessions = Object.entries(schedule.round_number)
    .filter(([, round]) => round > 0)
    .map(([row, round]) => ({
      session_key: round,
      session_name: 'Race',
      date_start: schedule.session5_date[row],
    }));
  writeFileSync(join(api, 'sessions@year=2025'), JSON.stringify(sessions));
  const recorded = (name) => realData('openf1', AUSTRALIA_2026, `${name}.json.gz`);
  const cars = new Set(parsed(recorded('laps')).map((lap) => lap.driver_number));
  for (const { session_key: key } of sessions) {
    for (const name of ['laps', ...Object.keys(SIDE_TABLES)])
      copyFileSync(recorded(name), join(api, `${name}@session_key=${key}.gz`));
    for (const car of cars)
      copyFileSync(
        recorded(`car_data_${car % 2 ? 44 : 16}`),
        join(api, `car_data@session_key=${key}&driver_number=${car}.gz`),
      );
  }
  return { mirror, api };
}

export async function run() {
  if (!realData('openf1'))
    return console.log('skipped: it needs the recorded replies in F1_TEST_DATA');
  const { mirror, api } = season();
  let runs = 0;
  const newOut = () => join(scratch, `openf1-${runs++}`);
  for (const withTelemetry of [false, true]) {
    const replies = readdirSync(api).filter(
      (name) => /key=1\b/.test(name) && (withTelemetry || !name.startsWith('car_data')),
    );
    const request = { seasons: [2025], round: 1, kinds: ['race'], source: 'openf1', withTelemetry };
    const times = await alternate(withTelemetry ? 7 : 41, {
      floor: () => timed(() => replies.forEach((name) => parsed(join(api, name)))),
      ours: () =>
        timed(async () => {
          const { telemetry } = await fetchSeasons(folderUpstream(mirror), {
            ...request,
            out: newOut(),
          });
          await telemetry?.fetch();
        }),
    });
    report(
      `OpenF1 race to CSV / parsing its replies, ${withTelemetry ? 'with' : 'no'} telemetry`,
      times.ours / times.floor,
      {},
      `${ms(times.ours)} / ${ms(times.floor)}`,
    );
  }
  const fetch = (...args) =>
    runProcess(
      F1DW,
      'fetch',
      '2025',
      '--source',
      'openf1',
      '--mirror',
      mirror,
      '--out',
      newOut(),
      ...args,
    );
  report('Peak memory of a race with telemetry, MB', (await fetch('--round', '1')).peakMb, {
    atMost: 300,
  });
  report('Peak memory of a season of 24, MB', (await fetch()).peakMb, { atMost: 300 });
}
