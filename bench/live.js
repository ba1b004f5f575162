// From a lap's last message to its answer over HTTP, in a full warehouse; and how fast a recording plays.
import { execFileSync } from 'node:child_process';
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { entriesOf } from '../dist/common/json.js';
import { median } from '../dist/common/statistics.js';
import { demoFeed } from '../dist/demo/feed.js';
import { findFiles } from '../dist/etl/read/input-file.js';
import { messagesOf } from '../dist/etl/recordings/messages.js';
import { feed, listenAsHub } from '../test/support/live-hub.js';
import { startServer } from '../test/support/servers.js';
import { F1DW, ms, report, runProcess } from './harness.js';
import { mariadb, realData, scratch, SIZES } from './inputs.js';
import { asUrl, QUERIES } from './queries.js';

/** At this speed the loads never rest, so a lap nearly always has to wait for one. */
const SPEED = 20;
const RECORDING = realData('live/timestamped/2024-qatar-sprint.txt');
const POLL_MS = 20;

async function messages() {
  if (!RECORDING) return demoFeed();
  const all = [];
  for await (const message of messagesOf(findFiles([RECORDING]).files, () => {})) all.push(message);
  return all;
}

/** Plays them on time, and notes when the nth lap of the session was sent. */
async function play([snapshot, ...rest], { send, reply }, sentMs) {
  await send(reply(snapshot.topics));
  const startMs = performance.now();
  for (const { topics, utcMs } of rest) {
    const waitMs = startMs + (utcMs - snapshot.utcMs) / SPEED - performance.now();
    if (waitMs > 2) await sleep(waitMs);
    const [[topic, change]] = Object.entries(topics);
    void send(feed([topic, change, new Date(utcMs).toISOString()]));
    for (const [, line] of topic === 'TimingData' ? entriesOf(change.Lines) : [])
      if (line.NumberOfLaps > 0) sentMs.push(performance.now());
  }
}

async function latency(name, db, all) {
  const [sentMs, waitsMs, memoryMb] = [[], [], []];
  const counts = { asked: 0, failed: 0 };
  let subscribed;
  const connection = new Promise((resolve) => (subscribed = resolve));
  const hub = await listenAsHub(subscribed);
  const server = await startServer([
    F1DW,
    ...['serve', '--live', '--url', hub.url, '--db', db, '--port', '0'],
    ...['--recordings', join(scratch, `recordings-${name}`)],
  ]);
  async function ask(query) {
    const reply = await fetch(`${server.url}/api/cubes/laps/query?${query}`).catch(() => null);
    counts.asked++;
    counts.failed += reply?.ok ? 0 : 1;
    return reply?.json();
  }
  const lapCount = async () => (await ask('measures=lap_count'))?.data?.[0].lap_count ?? 0;
  const before = await lapCount();
  let endMs = Infinity;
  const playing = play(all, await connection, sentMs).then(() => (endMs = Date.now() + 10_000));
  const isOn = () => Date.now() < endMs && (endMs === Infinity || waitsMs.length < sentMs.length);
  async function watch() {
    for (; isOn(); await sleep(POLL_MS)) {
      const answered = Math.min((await lapCount()) - before, sentMs.length);
      while (waitsMs.length < answered) waitsMs.push(performance.now() - sentMs[waitsMs.length]);
    }
  }
  async function browse() {
    for (let turn = 0; isOn(); turn++, await sleep(250)) {
      await ask(`${asUrl(QUERIES[turn % QUERIES.length])}&limit=${10_000 + turn}`);
      if (turn % 8 === 0 && waitsMs.length > 0)
        memoryMb.push(Number(execFileSync('ps', ['-o', 'rss=', '-p', String(server.pid)])) / 1000);
    }
  }
  await Promise.all([playing, watch(), browse()]).finally(() => server.stop().finally(hub.close));

  waitsMs.sort((a, b) => a - b);
  report(
    `A lap's last message to its answer, 95th percentile, s, ${name}`,
    waitsMs[Math.floor(waitsMs.length * 0.95)] / 1000,
    { atMost: 2 },
    `median ${ms(median(waitsMs))}, ${waitsMs.length} laps at ${SPEED} times real time`,
  );
  const missed = counts.failed + sentMs.length - waitsMs.length;
  report(
    '  Failed queries, and laps never answered',
    missed,
    { atMost: 0 },
    `${counts.asked} queries`,
  );
  const half = Math.ceil(memoryMb.length / 2);
  const [early, late] = [median(memoryMb.slice(0, half)), median(memoryMb.slice(-half))];
  report(
    "  The server's memory, second half / first",
    late / early,
    { atMost: 1.15 },
    `${Math.round(late)} MB / ${Math.round(early)} MB`,
  );
}

export async function run() {
  const all = await messages();
  const [file, copy, server] = [
    join(scratch, 'live.duckdb'),
    join(scratch, 'replay.duckdb'),
    await mariadb(),
  ];
  const fill = (db) =>
    runProcess(F1DW, 'etl', SIZES.usual(), ...[realData('ergast') ?? []].flat(), '--db', db);
  await fill(file);
  copyFileSync(file, copy);
  await latency('DuckDB', file, all);
  if (server) {
    await fill(`${server}/live`);
    await latency('MariaDB', `${server}/live`, all);
  }
  if (!RECORDING) return;
  const replay = await runProcess(
    F1DW,
    'live',
    '--replay',
    RECORDING,
    '--speed',
    'max',
    '--db',
    copy,
  );
  report(
    'Real time / a replay at --speed max',
    (all.at(-1).utcMs - all[0].utcMs) / replay.ms,
    { atLeast: 20 },
    `${ms(replay.ms)}, ${Math.round(replay.peakMb)} MB`,
  );
}
