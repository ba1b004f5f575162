// A recording, or the made-up race, as a source: at its own pace or faster.
import { setImmediate as breathe, setTimeout as sleep } from 'node:timers/promises';
import { UserError } from '../common/errors.ts';
import { counted } from '../common/text.ts';
import { openArchives } from '../etl/read/archives.ts';
import { findFiles } from '../etl/read/input-file.ts';
import { placeOf, type Origin } from '../etl/read/issues.ts';
import { findRecordings } from '../etl/recordings/find.ts';
import { merged } from '../etl/recordings/messages.ts';
import type { Message } from '../timing/live/message.ts';
import { SILENCE_MS } from '../timing/live/session.ts';
import type { MessageSource, Sink } from './source.ts';

/** A replay that is running behind yields this often, so that loads and queries still get a turn. */
const BREATH_MS = 10;

/** Plays messages at `speed` times their recorded pace, cutting any longer pause to `SILENCE_MS`. */
async function play(
  messages: AsyncIterable<Message> | Iterable<Message>,
  { path, speed }: { path: string; speed: number },
  sink: Sink,
  stop: AbortSignal,
): Promise<void> {
  let dueMs = performance.now();
  let breathedMs = performance.now();
  let lastMs: number | undefined;
  sink.setFeed('connected');
  for await (const message of messages) {
    const stepMs = message.utcMs - (lastMs ?? message.utcMs);
    if (lastMs === undefined || stepMs > 0 || stepMs < -SILENCE_MS) lastMs = message.utcMs;
    dueMs += Math.min(Math.max(0, stepMs), SILENCE_MS) / speed;
    const nowMs = performance.now();
    if (dueMs > nowMs + 1 || nowMs > breathedMs + BREATH_MS) {
      await (dueMs > nowMs + 1 ? sleep(dueMs - nowMs, null, { signal: stop }) : breathe()).catch(
        () => {},
      );
      breathedMs = performance.now();
    }
    if (stop.aborted) return;
    sink.take(message, path);
  }
}

export async function fromRecordings(
  paths: readonly string[],
  speed: number,
): Promise<MessageSource> {
  const found = new Map(findFiles(paths).files.map((file) => [file, '']));
  const weekends = await findRecordings([...(await openArchives(found, () => false)).keys()]);
  if (weekends.length === 0)
    throw new UserError(
      `${paths.join(', ')} is no recording of the live feed. See docs/live.md for the formats.`,
    );
  return async (sink, stop) => {
    let first: Origin | undefined;
    let damaged = 0;
    const onDamage = (origin: Origin): void =>
      void ([first, damaged] = [first ?? origin, damaged + 1]);
    for (const takes of weekends) {
      const path = takes[0]?.at(-1)?.path ?? '';
      await play(merged(takes, onDamage), { path, speed }, sink, stop);
    }
    if (first)
      sink.warn(
        `Skipped ${counted(damaged, 'damaged line')}, the first at ${placeOf(first)}. "f1dw etl" lists them.`,
      );
  };
}

export async function fromDemo(speed: number): Promise<MessageSource> {
  const { demoFeed } = await import('../demo/feed.ts');
  return (sink, stop) => play(demoFeed(), { path: 'demo/live', speed }, sink, stop);
}
