// Which session the feed is about: by its own word or, failing that, by the calendar.
import { minBy } from '../../common/collections.ts';
import { utcOffsetMinutes } from '../../common/iso-time.ts';
import { asNumber, asObject, asText, entriesOf, type JsonObject } from '../../common/json.ts';
import { DAY_MS, HOUR_MS, isoDate, utcDayMs, yearAt } from '../../common/time.ts';
import { knownWeekends } from '../../racing/calendar.ts';
import { isRace, sessionKindOf, type SessionKind } from '../../racing/sessions.ts';
import { utcMsOf } from './message.ts';

export interface LiveEvent {
  season: number;
  grandPrix: string | null;
  /** Null for a day of testing, and where nothing tells. */
  kind: SessionKind | null;
  /** As the feed calls it, such as Day 2. */
  name: string | null;
  startMs: number;
  /** What SessionInfo has for its start, if that is no date to us. */
  unreadStart?: string;
  localDate: string | null;
  /** Given only for a weekend that our calendar lacks. */
  place: { round: number | null; location: string | null; country: string | null } | null;
}

/** No session has been put off for longer. */
const FURTHEST_MS = 20 * HOUR_MS;

/** SessionInfo has the local time, and its offset as "-04:00:00". */
export function scheduledStartMs(info: unknown): number | null {
  const { StartDate, GmtOffset } = asObject(info) ?? {};
  return utcMsOf(StartDate, utcOffsetMinutes(asText(GmtOffset)));
}

/** The same for as long as SessionInfo is about one session; null if it names none. */
export function sessionIdOf(info: unknown): string | null {
  const { Key, Path, Name, Meeting } = asObject(info) ?? {};
  const name = asText(Name) && `${asText(asObject(Meeting)?.Name)} ${asText(Name)}`;
  return asNumber(Key)?.toString() ?? asText(Path) ?? name;
}

function namedEvent(info: JsonObject, firstUtcMs: number): LiveEvent {
  const meeting = asObject(info.Meeting);
  const name = asText(info.Name);
  const scheduledMs = scheduledStartMs(info);
  const startMs = scheduledMs ?? firstUtcMs;
  const season = yearAt(startMs);
  const grandPrix = asText(meeting?.Name);
  const isListed = knownWeekends(season).some(
    ({ raceDayMs }) => Math.abs(raceDayMs - DAY_MS - startMs) < 3 * DAY_MS,
  );
  const localMs = utcMsOf(info.StartDate);
  return {
    season,
    grandPrix,
    kind: /\btesting\b/i.test(grandPrix ?? '') ? null : sessionKindOf(name ?? '', season),
    name,
    startMs,
    unreadStart: (scheduledMs === null && asText(info.StartDate)) || undefined,
    localDate: localMs === null ? null : isoDate(localMs),
    place: isListed
      ? null
      : {
          round: asNumber(meeting?.Number),
          location: asText(meeting?.Location),
          country: asText(asObject(meeting?.Country)?.Name),
        },
  };
}

/** The kinds of session that the timing screen's fields fit. That outweighs the start time, which can move. */
export function kindsShownBy({ TimingData }: JsonObject): (kind: SessionKind) => boolean {
  const lines = entriesOf(asObject(TimingData)?.Lines).map(([, line]) => line);
  const has = (...names: string[]): boolean =>
    lines.some((line) => names.some((name) => name in line));
  if (has('GapToLeader', 'IntervalToPositionAhead')) return isRace;
  if (has('BestLapTimes', 'Stats', 'KnockedOut')) return (kind) => kind.endsWith('qualifying');
  return has('TimeDiffToFastest') ? (kind) => kind.startsWith('practice') : () => true;
}

/** Where the calendar has no times, the day tells the weekend, and the session if only one fits. */
function onDayOf(
  utcMs: number,
  fits: (kind: SessionKind) => boolean,
): Partial<Pick<LiveEvent, 'grandPrix' | 'kind' | 'localDate'>> {
  for (const { name, sessions, utcOffsetMs } of knownWeekends(yearAt(utcMs))) {
    const dayMs = utcDayMs(utcMs + utcOffsetMs);
    const [only, another] = sessions.filter(
      ({ kind, startMs, localDayMs }) => startMs === null && localDayMs === dayMs && fits(kind),
    );
    if (only)
      return { grandPrix: name, kind: another ? null : only.kind, localDate: isoDate(dayMs) };
  }
  return {};
}

/** `state` is by topic, and `runningUtcMs` a moment at which cars were out. */
export function eventOf(state: JsonObject, runningUtcMs: number): LiveEvent {
  const info = asObject(state.SessionInfo);
  if (info && asText(info.Name)) return namedEvent(info, runningUtcMs);
  const season = yearAt(runningUtcMs);
  const fits = kindsShownBy(state);
  const due = knownWeekends(season).flatMap(({ name, sessions }) =>
    sessions.map((session) => ({
      ...session,
      name,
      offMs: Math.abs((session.startMs ?? Infinity) + HOUR_MS / 2 - runningUtcMs),
    })),
  );
  const nearest = minBy(
    due.filter(({ kind, offMs }) => fits(kind) && offMs < FURTHEST_MS),
    ({ offMs }) => offMs,
  );
  return {
    season,
    grandPrix: nearest?.name ?? null,
    kind: nearest?.kind ?? null,
    name: null,
    startMs: nearest?.startMs ?? runningUtcMs,
    localDate: nearest?.localDayMs ? isoDate(nearest.localDayMs) : null,
    place: null,
    ...(!nearest && onDayOf(runningUtcMs, fits)),
  };
}

export function titleOf({ season, grandPrix, kind, name }: LiveEvent): string {
  return `${season} ${grandPrix ?? 'Grand Prix of unknown name'}, ${kind ?? name ?? 'unknown session'}`;
}
