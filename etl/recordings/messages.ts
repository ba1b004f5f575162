// The messages in recordings of the live feed, in order.
import { minBy } from '../../common/collections.ts';
import { LineReader } from '../../timing/live/line-reader.ts';
import { LONGEST_RECORD_CHARS, type Message } from '../../timing/live/message.ts';
import { SILENCE_MS } from '../../timing/live/session.ts';
import { textBytes } from '../read/decode.ts';
import type { InputFile } from '../read/input-file.ts';
import type { Origin } from '../read/issues.ts';
import { refuse } from '../read/limits.ts';
import { lineBlocks, linesOf } from '../read/lines.ts';

/** What one recorder wrote in one run: a file, or a snapshot and the file that goes on from it. */
export type RecorderRun = readonly [InputFile, ...InputFile[]];

export type OnDamage = (origin: Origin, text: string) => void;

export const DAMAGED_LINE =
  'the line is no whole message of the feed, and the lines around it were read. Mend or remove it.';

export async function* messagesOf(
  run: RecorderRun,
  onDamage: OnDamage,
): AsyncGenerator<Message, void> {
  const reader = new LineReader();
  let last: Origin = { file: run[0], line: 1 };
  for (const file of run) {
    let lineCount = 0;
    for await (const block of lineBlocks(textBytes(file), LONGEST_RECORD_CHARS)) {
      for (const line of linesOf(block)) {
        last = { file, line: ++lineCount };
        if (line.length > LONGEST_RECORD_CHARS)
          refuse(
            file.path,
            last.line,
            `the line is longer than the limit of ${LONGEST_RECORD_CHARS / 2 ** 20} MiB, which no message is. Remove it.`,
          );
        if (!reader.add(line)) onDamage(last, line);
      }
      yield* reader.messages();
    }
  }
  if (!reader.end()) onDamage(last, '');
  yield* reader.messages();
}

/** A snapshot is dated by its last heartbeat, and so may be newer than it seems. */
const latestMs = ({ utcMs, isSnapshot }: Message): number => utcMs + (isSnapshot ? SILENCE_MS : 0);

/**
 * Merges recorder runs: follows one until it ends or falls silent, then switches to the earliest.
 * Messages in the overlap of two runs are yielded once.
 */
export async function* merged(
  runs: readonly RecorderRun[],
  onDamage: OnDamage,
): AsyncGenerator<Message, void> {
  const heads = new Map<AsyncGenerator<Message, void>, Message>();
  async function advance(stream: AsyncGenerator<Message, void>): Promise<void> {
    const { value } = await stream.next();
    if (value) heads.set(stream, value);
    else heads.delete(stream);
  }
  try {
    for (const run of runs) await advance(messagesOf(run, onDamage));
    let current: AsyncGenerator<Message, void> | undefined;
    let toldMs = -Infinity;
    while (heads.size > 0) {
      const next = current && heads.get(current);
      if (!next || next.utcMs - toldMs > SILENCE_MS) {
        for (const stream of [...heads.keys()].filter((one) => one !== current))
          for (let head; (head = heads.get(stream)) && latestMs(head) < toldMs;)
            await advance(stream);
        current = minBy(heads, ([, { utcMs }]) => utcMs)?.[0];
      }
      const message = current && heads.get(current);
      if (!current || !message) return;
      yield message;
      toldMs = message.utcMs;
      await advance(current);
    }
  } finally {
    for (const stream of heads.keys()) await stream.return();
  }
}
