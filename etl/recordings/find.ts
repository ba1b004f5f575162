// Tells recordings from tables by their content, and groups the recordings by weekend.
import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { DAY_MS } from '../../common/time.ts';
import { FREE_TOPICS, SAMPLE_TOPICS, type Message } from '../../timing/live/message.ts';
import { textBytes } from '../read/decode.ts';
import { findFiles, type InputFile } from '../read/input-file.ts';
import { messagesOf, type RecorderRun } from './messages.ts';

/** A recording names one of the feed's topics within this many characters. */
const OPENING_CHARS = 200_000;
const TOPIC = new RegExp(`["':](${[...FREE_TOPICS, ...SAMPLE_TOPICS].join('|')})["':]`);

/**
 * Recorder runs that start closer together than this are of one weekend, and may share a session.
 */
const WEEKEND_MS = 3 * DAY_MS;

async function speaksOfTopics(file: InputFile): Promise<boolean> {
  let opening = '';
  for await (const chunk of textBytes(file))
    if ((opening += chunk.toString('latin1')).length > OPENING_CHARS) break;
  return TOPIC.test(opening);
}

async function firstMessage(run: RecorderRun): Promise<Message | undefined> {
  for await (const message of messagesOf(run, () => {})) return message;
}

/** One recorder keeps its snapshot in subscribe.txt, and the rest in live.txt. */
function snapshotOf(file: InputFile, files: readonly InputFile[]): InputFile | undefined {
  if (!/^live\.(txt|jsonl)/.test(basename(file.path))) return undefined;
  const names = ['subscribe.txt', 'subscribe.json'];
  const given = files.find(({ absolutePath }) =>
    names.some((name) => absolutePath.startsWith(join(dirname(file.absolutePath), name))),
  );
  const beside = names.map((name) => join(dirname(file.path), name)).filter(existsSync);
  return given ?? findFiles(beside).files[0];
}

/** The recordings among `files`, by weekend and in order. */
export async function findRecordings(files: readonly InputFile[]): Promise<RecorderRun[][]> {
  const likely: InputFile[] = [];
  for (const file of files) if (await speaksOfTopics(file)) likely.push(file);
  const runs = likely.map((file): RecorderRun => {
    const snapshot = snapshotOf(file, likely);
    return snapshot ? [snapshot, file] : [file];
  });
  const dated: { run: RecorderRun; startMs: number }[] = [];
  for (const run of runs) {
    const isPaired = !run[1] && runs.some(([first, rest]) => rest && first === run[0]);
    const first = isPaired ? undefined : await firstMessage(run);
    if (first) dated.push({ run, startMs: first.utcMs });
  }
  const weekends: RecorderRun[][] = [];
  dated.sort((a, b) => a.startMs - b.startMs);
  dated.forEach(({ run, startMs }, index) => {
    if (startMs - (dated[index - 1]?.startMs ?? -Infinity) > WEEKEND_MS) weekends.push([]);
    weekends.at(-1)?.push(run);
  });
  return weekends;
}
