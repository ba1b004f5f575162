import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { fetchSeasons } from '../dist/fetch/fetch-seasons.js';
import { folderUpstream } from '../dist/fetch/upstream/folder.js';
import { alternate, F1DW, ms, report, runProcess, timed } from './harness.js';
import { realData, scratch } from './inputs.js';

const AZERBAIJAN = {
  season: 2018,
  round: 4,
  kind: 'race',
  folder: '2018/2018-04-29_Azerbaijan_Grand_Prix/2018-04-29_Race',
};
const CHINA = {
  season: 2026,
  round: 2,
  kind: 'sprint',
  folder: '2026/2026-03-15_Chinese_Grand_Prix/2026-03-14_Sprint',
};

const TOPICS = [
  'TimingData',
  'DriverList',
  'SessionStatus',
  'TrackStatus',
  'LapCount',
  'TimingAppData',
  'RaceControlMessages',
  'WeatherData',
  'CarData.z',
];

const topicFile = (folder, topic) =>
  join(realData('mirror', 'livetiming', 'static', folder), `${topic}.jsonStream`);

/** The floor: reading, inflating and parsing every line of the topics that we read. */
function parseLines(folder) {
  for (const file of TOPICS.map((topic) => topicFile(folder, topic)).filter(existsSync)) {
    for (const line of readFileSync(file, 'utf8').slice(1).trimEnd().split('\r\n')) {
      const message = JSON.parse(line.slice(12));
      if (typeof message === 'string')
        JSON.parse(inflateRawSync(Buffer.from(message, 'base64')).toString());
    }
  }
}

/** No recorded Grand Prix has car data, so a season is made of the sprint's, told four times over in each race. */
function longSeason() {
  const [mirror, session] = [join(scratch, 'mirror'), join(scratch, 'session')];
  cpSync(realData('mirror', 'livetiming', 'static', CHINA.folder), session, {
    recursive: true,
    filter: (path) => !path.includes('CarData'),
  });
  const lines = readFileSync(topicFile(CHINA.folder, 'CarData.z'), 'utf8')
    .slice(1)
    .trimEnd()
    .split('\r\n');
  const later = (hours) => (line) => {
    const json = inflateRawSync(Buffer.from(line.slice(12), 'base64')).toString();
    const moved = json.replace(
      /T(\d\d):/g,
      (_, hour) => `T${String(Number(hour) + hours).padStart(2, '0')}:`,
    );
    return `0${Number(line[1]) + hours}${line.slice(2, 12)}"${deflateRawSync(moved).toString('base64')}"\r\n`;
  };
  writeFileSync(
    join(session, 'CarData.z.jsonStream'),
    [0, 2, 4, 6].flatMap((hours) => lines.map(later(hours))).join(''),
  );
  cpSync(realData('mirror', 'schedule'), join(mirror, 'schedule'), { recursive: true });
  const schedule = JSON.parse(readFileSync(join(mirror, 'schedule', 'schedule_2025.json'), 'utf8'));
  for (const [row, name] of Object.entries(schedule.event_name).filter(
    ([row]) => schedule.round_number[row] > 0,
  )) {
    const date = schedule.session5_date[row].slice(0, 10);
    const event = join(
      mirror,
      'livetiming',
      'static',
      '2025',
      `${date}_${name}`.replaceAll(' ', '_'),
    );
    mkdirSync(event, { recursive: true });
    symlinkSync(session, join(event, `${date}_Race`), 'junction');
  }
  return mirror;
}

export async function run() {
  if (!realData('mirror'))
    return console.log('skipped: it needs the recorded feeds in F1_TEST_DATA');
  const out = join(scratch, 'fetched');
  for (const { season, round, kind, folder } of [AZERBAIJAN, CHINA]) {
    const request = {
      seasons: [season],
      round,
      kinds: [kind],
      out,
      withTelemetry: true,
      nowMs: Infinity,
    };
    const times = await alternate(15, {
      floor: () => timed(() => parseLines(folder)),
      ours: () => timed(() => fetchSeasons(folderUpstream(realData('mirror')), request)),
    });
    report(
      `Feed to CSV / parsing its lines, ${season} ${kind}`,
      times.ours / times.floor,
      {},
      `${ms(times.ours)} / ${ms(times.floor)}`,
    );
  }

  const mirror = longSeason();
  const fetch = (...args) =>
    runProcess(F1DW, 'fetch', '2025', '--mirror', mirror, '--out', out, ...args);
  const [race, season] = [await fetch('--round', '1'), await fetch()];
  report('Peak memory of a race, MB', race.peakMb, { atMost: 300 });
  report(
    `Peak memory of a season of ${readdirSync(join(out, '2025')).length} races, MB`,
    season.peakMb,
    { atMost: 300 },
  );
}
