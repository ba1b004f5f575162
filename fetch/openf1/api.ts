// OpenF1's endpoints, with as few requests as will do.
import { groupBy } from '../../common/collections.ts';
import { asList } from '../../common/json.ts';
import { DAY_MS } from '../../common/time.ts';
import { rowsOf, type Endpoint, type Openf1Row } from '../../timing/openf1/tables.ts';
import { readJsonList } from '../upstream/checks.ts';
import { attempt, UpstreamError, type Resource, type Upstream } from '../upstream/upstream.ts';

/** OpenF1 repairs a session's laps days or weeks after it. */
export const OPENF1_SETTLE_MS = 30 * DAY_MS;
/** Samples are not repaired, and are most of the requests. */
const SAMPLES_SETTLE_MS = 2 * DAY_MS;

/** A car's samples are asked for in at most this many parts. */
const MOST_PARTS = 32;

export interface ListedSession {
  key: number;
  startMs: number;
}

/** Filters are written by hand: `URLSearchParams` would put an `=` after each `<`. */
export function table<Name extends Endpoint>(
  name: Name,
  filters: readonly string[],
  settledMs: number,
): Resource<Openf1Row<Name>[]> {
  return {
    service: 'openf1',
    path: `v1/${name}?${filters.join('&')}`,
    settledMs,
    isTable: true,
    read: async (file) => rowsOf(name, await readJsonList(file)),
  };
}

export function sessionTable<Name extends Endpoint>(
  name: Name,
  { key, startMs }: ListedSession,
): Resource<Openf1Row<Name>[]> {
  return table(name, [`session_key=${key}`], startMs + OPENF1_SETTLE_MS);
}

/** A repeated filter means "or", so one request can bring a table of several sessions. */
export function prefetchTable(
  upstream: Upstream,
  name: Endpoint,
  sessions: readonly ListedSession[],
): Promise<void> {
  const keys = new Map<Resource, number>(
    sessions.map((session) => [sessionTable(name, session), session.key]),
  );
  return upstream.prefetch([...keys.keys()], (parts) => ({
    ...table(
      name,
      parts.map((part) => `session_key=${keys.get(part)}`),
      0,
    ),
    async read(file) {
      const bySession = groupBy(asList(await readJsonList(file)), (row) => row.session_key);
      // If the rows are all of one session, the server may have read only one filter. The other
      // sessions are then left to be asked for singly.
      const answered = parts.filter((part) => bySession.size > 1 || bySession.has(keys.get(part)));
      return new Map(
        answered.map((part) => [part, JSON.stringify(bySession.get(keys.get(part)) ?? [])]),
      );
    },
  }));
}

export interface Span {
  fromMs: number;
  toMs: number;
}

function during({ fromMs, toMs }: Span): string[] {
  const written = (ms: number): string => new Date(ms).toISOString().slice(0, 19);
  return [`date>=${written(fromMs)}`, `date<${written(toMs)}`];
}

/** The samples of one session, a car at a time. */
export class Samples<Name extends 'car_data' | 'location'> {
  private readonly name: Name;
  private readonly upstream: Upstream;
  private readonly session: ListedSession;
  private readonly span: Span;
  /**
   * How many parts a car's samples are asked for in. A reply that was too large for one car will be
   * for the next, so the number is kept.
   */
  private parts = 1;

  constructor(name: Name, upstream: Upstream, session: ListedSession, span: Span) {
    this.name = name;
    this.upstream = upstream;
    this.session = session;
    this.span = span;
  }

  /** A car's samples of the whole session, or only of `lap`. */
  async of(carNumber: string, lap?: Span): Promise<Openf1Row<Name>[]> {
    if (lap) return this.get([`driver_number=${carNumber}`, ...during(lap)]);
    for (; ; this.parts *= 2) {
      const rows = await attempt(this.inParts(carNumber));
      if (!(rows instanceof UpstreamError)) return rows;
      if (rows.kind !== 'too_large' || this.parts >= MOST_PARTS) throw rows;
    }
  }

  /** The cars that have samples in the middle of the session; null if that cannot be told. */
  async carsHeard(): Promise<Set<string | null> | null> {
    const middleMs = (this.span.fromMs + this.span.toMs) / 2;
    const rows = await attempt(
      this.get(during({ fromMs: middleMs - 60_000, toMs: middleMs + 60_000 })),
    );
    return rows instanceof UpstreamError
      ? null
      : new Set((rows as Openf1Row<'location'>[]).map(({ carNumber }) => carNumber));
  }

  private async inParts(carNumber: string): Promise<Openf1Row<Name>[]> {
    const { fromMs, toMs } = this.span;
    const edgeMs = (part: number): number => fromMs + ((toMs - fromMs) * part) / this.parts;
    const rows: Openf1Row<Name>[][] = [];
    for (let part = 0; part < this.parts; part++) {
      const dates =
        this.parts === 1 ? [] : during({ fromMs: edgeMs(part), toMs: edgeMs(part + 1) });
      rows.push(await this.get([`driver_number=${carNumber}`, ...dates]));
    }
    return rows.flat();
  }

  private async get(filters: readonly string[]): Promise<Openf1Row<Name>[]> {
    const { key, startMs } = this.session;
    const resource = table(
      this.name,
      [`session_key=${key}`, ...filters],
      startMs + SAMPLES_SETTLE_MS,
    );
    const copy = await attempt(this.upstream.get(resource));
    if (!(copy instanceof UpstreamError)) return copy.content;
    if (copy.kind === 'absent') return [];
    throw copy;
  }
}
