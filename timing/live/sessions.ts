// The feed runs on from one session into the next, on the same connection.
import { asObject } from '../../common/json.ts';
import { HOUR_MS } from '../../common/time.ts';
import { scheduledStartMs, sessionIdOf } from './event.ts';
import type { Message } from './message.ts';
import { LiveSession } from './session.ts';
import { meansOver } from './statuses.ts';

/**
 * The feed turns to a session at most this long before its start. Sessions are never closer than
 * this.
 */
const APART_MS = 1.5 * HOUR_MS;

/** Whether the topics start afresh, as they do some seconds after SessionInfo has changed. */
function isRestart({ topics, isSnapshot }: Message): boolean {
  const { Status } = asObject(topics.SessionStatus) ?? {};
  const isWhole = !isSnapshot && asObject(topics.SessionData ?? topics.TimingData)?._kf === true;
  return isWhole || (Status !== undefined && !meansOver(Status));
}

function beginsAnother(session: LiveSession, message: Message): boolean {
  const { topics, isSnapshot, utcMs } = message;
  const [current, named] = [session.state, topics].map(({ SessionInfo }) =>
    sessionIdOf(SessionInfo),
  );
  // A snapshot from the seconds before a restart has the new session's name, but the old one's
  // final state.
  if (session.isBygone && isRestart(message)) return true;
  // A patch may change only part of SessionInfo, such as the archive's status.
  const isWhole = isSnapshot || asObject(topics.SessionInfo)?.Meeting !== undefined;
  if (current) return isWhole && named !== null && named !== current;
  if (named) return (scheduledStartMs(topics.SessionInfo) ?? 0) > session.firstUtcMs + APART_MS;
  return (
    (session.isOver && isRestart(message)) || utcMs - (session.lastUtcMs ?? utcMs) > 2 * APART_MS
  );
}

/** Passes a message to the session that it belongs to, `current` or a new one, and returns that. */
export function hear(current: LiveSession | undefined, message: Message): LiveSession {
  const session =
    current && !beginsAnother(current, message) ? current : new LiveSession(message.utcMs);
  if (session !== current && current?.isBygone && !message.topics.SessionInfo)
    session.state.SessionInfo = current.state.SessionInfo;
  session.take(message);
  return session;
}
