// F1's live feed as a source of messages. Each record is first written to the recording, and then
// parsed like a line of any recording.
import { asObject, parseJson } from '../common/json.ts';
import { counted } from '../common/text.ts';
import { findFiles } from '../etl/read/input-file.ts';
import { findRecordings } from '../etl/recordings/find.ts';
import { merged } from '../etl/recordings/messages.ts';
import { sessionIdOf } from '../timing/live/event.ts';
import { ownLine } from '../timing/live/formats.ts';
import { LineReader } from '../timing/live/line-reader.ts';
import type { Message } from '../timing/live/message.ts';
import { meansOver } from '../timing/live/statuses.ts';
import type { Hub } from './feed/hub.ts';
import { stayConnected } from './feed/stay-connected.ts';
import { Recorder } from './recorder.ts';
import type { Sink, MessageSource } from './source.ts';

/**
 * The feed's current session, tracked here because the follower sees messages only after a delay.
 */
class FeedSession {
  sessionId: string | null = null;
  /** Between sessions the feed is silent for hours. During one it has a heartbeat. */
  isInSession = false;

  note({ topics: { SessionInfo, SessionStatus } }: Message): void {
    if (asObject(SessionInfo)?.Meeting) this.sessionId = sessionIdOf(SessionInfo);
    if (SessionStatus) this.isInSession = !meansOver(asObject(SessionStatus)?.Status);
  }

  /** Whether the feed turns to the next session, which then gets a file of its own. */
  isNewSession(record: string): boolean {
    if (this.sessionId === null || !record.includes('"SessionInfo"')) return false;
    const [topic, info] = Object.values(asObject(parseJson(record)?.arguments) ?? {});
    const isWhole = topic === 'SessionInfo' && asObject(info)?.Meeting !== undefined;
    return isWhole && sessionIdOf(info) !== this.sessionId;
  }
}

async function resume(recorder: Recorder, sink: Sink): Promise<void> {
  const takes = (await findRecordings(findFiles(recorder.recentFiles()).files)).at(-1) ?? [];
  const path = takes.at(-1)?.[0].path;
  if (!path) return;
  sink.say(`Going on from ${counted(takes.length, 'recent recording')}, up to ${path}.`);
  // Damaged lines are ignored here: a kill can cut the last one short, and `etl` reports others.
  for await (const message of merged(takes, () => {})) sink.take(message, path, true);
}

export function fromFeed(hub: Hub, topics: readonly string[], folder: string): MessageSource {
  const recorder = new Recorder(folder);
  return async (sink, stop) => {
    await resume(recorder, sink);
    const reader = new LineReader();
    const feedSession = new FeedSession();
    const failed = new AbortController();
    function pass(): void {
      for (const message of reader.messages()) {
        feedSession.note(message);
        sink.take(message, recorder.path);
      }
    }
    function take(record?: string): void {
      if (failed.signal.aborted) return;
      try {
        const line = ownLine(Date.now(), record);
        const before = recorder.path;
        if (record && feedSession.isNewSession(record)) recorder.close();
        recorder.write(line);
        if (recorder.path !== before) sink.say(`Recording to ${recorder.path}.`);
        if (!reader.add(line))
          sink.warn(
            `The feed sends damaged messages. They are skipped, and kept in ${recorder.path}.`,
          );
        pass();
      } catch (error) {
        failed.abort(error);
      }
    }
    const listener = {
      topics,
      onOpen: take,
      onRecord: take,
      onSubscribed: () => sink.setFeed('connected'),
      isDue: () => feedSession.isInSession,
      onLost: (reason: string, waitMs: number) =>
        sink.setFeed('lost', `${reason}. Trying again in ${Math.ceil(waitMs / 1000)} s`),
      onTokenRefused: (reason: string) =>
        sink.warn(
          `The live feed refused the token: ${reason}. This run goes on without it, and so without car data.`,
        ),
    };
    try {
      await stayConnected(hub, listener, AbortSignal.any([stop, failed.signal]));
      failed.signal.throwIfAborted();
    } finally {
      reader.end();
      pass();
      recorder.close();
    }
  };
}
