// Parses a line of any format of recording. The format is detected line by line, so that
// concatenated files can be read too.
import { asList, asObject, asText, parseJson, type JsonObject } from '../../common/json.ts';
import { FREE_TOPICS, utcMsOf } from './message.ts';
import { pythonToJson } from './python-literal.ts';

export type RecordedItem =
  /** `utcMs` is null if the timestamp is garbled, as the patch is still worth having. */
  | { kind: 'patch'; topics: JsonObject; utcMs: number | null }
  /** FastF1 writes a snapshot in parts, a topic to a line. */
  | { kind: 'snapshot'; topics: JsonObject; utcMs?: number; isPart?: boolean }
  | { kind: 'connected' };

/** Null for a damaged line. One that only keeps the connection alive has no entries. */
export type Entries = RecordedItem[] | null;

/** SignalR Core's kinds of record. */
export const RECORD = { message: 1, reply: 3, ping: 6, close: 7 } as const;
export const RECORD_END = '\x1e';

function patchOf(topic: unknown, change: unknown, utcMs: number | null): Entries {
  if (typeof topic !== 'string' || !/^[A-Z][\w.]{1,40}$/.test(topic)) return null;
  const isSound = topic.endsWith('.z') ? typeof change === 'string' : asObject(change) !== null;
  return isSound ? [{ kind: 'patch', topics: { [topic]: change }, utcMs }] : null;
}

/** Reads a patch from a list of topic, change and timestamp. */
function patchIn(list: unknown): Entries {
  const isDated = Array.isArray(list) && /^\d{4}-\d\d-\d\d[T ]/.test(asText(list[2]) ?? '');
  return isDated ? patchOf(list[0], list[1], utcMsOf(list[2])) : null;
}

function snapshotOf(value: unknown, utcMs?: number): Entries {
  const topics = asObject(value);
  return topics && [{ kind: 'snapshot', topics, utcMs }];
}

function allOf(parts: readonly Entries[]): Entries {
  return parts.includes(null) ? null : parts.flatMap((entries) => entries ?? []);
}

function fastf1Line(line: string): Entries {
  const list = parseJson(line) ?? parseJson(pythonToJson(line));
  if (!Array.isArray(list) || list.length !== 3) return null;
  const [topic, state, moment] = list as unknown[];
  if (moment !== '' || typeof topic !== 'string' || typeof state !== 'string') return patchIn(list);
  const whole = topic.endsWith('.z') ? state : parseJson(state);
  return whole ? [{ kind: 'snapshot', topics: { [topic]: whole }, isPart: true }] : null;
}

/** `nanoseconds:Topic:JSON`, on the recorder's clock. */
function stampedLine(line: string): Entries {
  const [head, ms, topic] = /^([1-3]\d{12})\d{6}:([\w.]+):/.exec(line) ?? [];
  if (!head) return null;
  const json = line.slice(head.length);
  if (topic === 'init') return snapshotOf(parseJson(json), Number(ms));
  return patchOf(topic, parseJson(json) ?? json.replaceAll('"', ''), Number(ms));
}

function coreRecord(record: JsonObject): Entries {
  if (record.type === RECORD.message)
    return asText(record.target)?.toLowerCase() === 'feed' ? patchIn(record.arguments) : [];
  return (record.type === RECORD.reply && snapshotOf(record.result)) || [];
}

/** Reads a frame of classic SignalR, the protocol that F1 has retired. */
function classicFrame(frame: JsonObject): Entries {
  const opening: Entries = frame.S === 1 ? [{ kind: 'connected' }] : [];
  return allOf([opening, ...asList(frame.M).map(({ A }) => patchIn(A))]);
}

function jsonRecord(json: string): Entries {
  const record = parseJson(json);
  if (!record || Array.isArray(record)) return null;
  if (typeof record.type === 'number') return coreRecord(record);
  if (Array.isArray(record.M)) return classicFrame(record);
  if ('R' in record) return snapshotOf(record.R);
  if ('A' in record) return patchIn(record.A);
  if ('Json' in record) return patchOf(record.Type, record.Json, utcMsOf(record.DateTime));
  if (FREE_TOPICS.some((topic) => topic in record)) return snapshotOf(record);
  return Object.keys(record).length === 0 ? [] : null;
}

const CONNECTED = 'connected';

/**
 * A line of our own recording format: the time of arrival, then SignalR's record as it came.
 * Without a record, the line marks a new connection.
 */
export function ownLine(heardMs: number, record = CONNECTED): string {
  return `${new Date(heardMs).toISOString()} ${record.replace(/[\r\n]/g, ' ')}`;
}

export function readLine(line: string): { entries: Entries; heardMs?: number } {
  if (line.startsWith('[')) return { entries: fastf1Line(line) };
  const heardMs = (line[24] === ' ' && utcMsOf(line.slice(0, 24))) || undefined;
  const rest = heardMs ? line.slice(25) : line;
  if (heardMs && rest === CONNECTED) return { entries: [{ kind: 'connected' }], heardMs };
  const entries = rest.startsWith('{')
    ? allOf(rest.split(RECORD_END).filter(Boolean).map(jsonRecord))
    : stampedLine(rest);
  return { entries, heardMs };
}
