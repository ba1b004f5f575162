// Sessions that were heard, as the files that `fetch` would write. From there on, a load is a load.
import { indexBy, unique } from '../../common/collections.ts';
import { shorten } from '../../common/text.ts';
import { DAY_MS, isoDateTime } from '../../common/time.ts';
import type { TraceLevel } from '../../racing/channels.ts';
import {
  DRIVER_HEADERS,
  GRAND_PRIX_HEADERS,
  layoutCsv,
  RECORDED_LAP_HEADERS,
  TEAM_HEADERS,
  type CsvRecord,
} from '../csv-layout.ts';
import type { FeedSessionLap } from '../feed-laps/session-laps.ts';
import { entrantsOf, type Entrant } from '../laps/entrants.ts';
import { lapValues } from '../laps/lap-values.ts';
import { lapLengthM } from '../laps/telemetry-means.ts';
import { lapsToTrace, samplesOf } from '../traces/samples.ts';
import { tracesCsv } from '../traces/trace-layout.ts';
import { titleOf, type LiveEvent } from './event.ts';
import type { LiveSession } from './session.ts';

export const TABLE_NAMES = [
  'drivers.csv',
  'team.csv',
  'grand_prix.csv',
  'laps.csv',
  'traces.csv',
] as const;

export type SessionFiles = Record<(typeof TABLE_NAMES)[number], string>;

/** All that is kept of a session. */
export interface LiveRows {
  laps: CsvRecord<typeof RECORDED_LAP_HEADERS>[];
  entrants: Entrant[];
  grandPrix: CsvRecord<typeof GRAND_PRIX_HEADERS>;
  /** Lines of CSV, without their header. */
  traces: string;
  warnings: string[];
}

/** What a silence leaves of a lap's moments. */
function moments(
  lap: FeedSessionLap,
  previous: FeedSessionLap | undefined,
  zeroUtcMs: number,
): CsvRecord<typeof RECORDED_LAP_HEADERS> {
  const before = previous?.number === lap.number - 1 ? previous : undefined;
  const isPitUntimed = lap.pitOutMs !== null && (lap.isPitGuessed || before?.isPitGuessed);
  const isDated = !lap.isEndGuessed && (lap.timeMs !== null || !lap.isPatchy);
  return {
    pitOutMs: isPitUntimed ? true : lap.pitOutMs,
    startOfDayMs: isDated && lap.startMs !== null ? (zeroUtcMs + lap.startMs) % DAY_MS : null,
  };
}

function tracesOf(
  { feed: { telemetry, positions }, event: { season, grandPrix, kind } }: LiveSession,
  laps: readonly FeedSessionLap[],
  entrants: ReadonlyMap<string, Entrant>,
  level: TraceLevel,
): string {
  if (!telemetry || grandPrix === null || kind === null) return '';
  const recorded = laps.filter(({ means, isPatchy }) => means && !isPatchy);
  const sampled = lapsToTrace(recorded, level).map((lap) => ({
    driver: entrants.get(lap.carNumber)?.person.code ?? lap.carNumber,
    lapNumber: lap.number,
    lapTimeMs: lap.timeMs,
    ...samplesOf(lap, telemetry.of(lap.carNumber), positions?.of(lap.carNumber) ?? null),
  }));
  const [, ...lines] = tracesCsv({ season, grandPrix, session: kind }, sampled);
  return lines.join('');
}

function noRows(...warnings: string[]): LiveRows {
  return { laps: [], entrants: [], grandPrix: {}, traces: '', warnings };
}

function startWarnings({ unreadStart, startMs }: LiveEvent): string[] {
  if (unreadStart === undefined) return [];
  return [
    `SessionInfo's StartDate, "${shorten(unreadStart, 40)}", is not written as 2023-03-05T18:00:00, so the start is taken from the messages: ${isoDateTime(startMs)} UTC`,
  ];
}

export function rowsOf(session: LiveSession, traces: TraceLevel): LiveRows {
  const { event, feed, zeroUtcMs } = session;
  const { season, grandPrix, kind, name, startMs, localDate, place } = event;
  const { laps, warnings } = session.laps();
  if (laps.length === 0) return noRows();
  if (kind === null && name !== null)
    return noRows(`${titleOf(event)} is no session of a Grand Prix, so its laps are not loaded.`);

  const carNumbers = unique(laps.map(({ carNumber }) => carNumber));
  const entrants = entrantsOf(carNumbers, feed.drivers ?? new Map(), [], []);
  const ofSession = {
    season,
    round: place?.round,
    grandPrix,
    session: kind,
    date: isoDateTime(startMs),
    localDate,
    source: 'live',
    isProvisional: true,
  };
  return {
    laps: laps.map((lap, index) => ({
      ...ofSession,
      driver: entrants.get(lap.carNumber)?.person.code,
      driverNumber: lap.carNumber,
      team: entrants.get(lap.carNumber)?.team.name,
      ...lapValues(lap),
      ...moments(lap, laps[index - 1], zeroUtcMs),
    })),
    entrants: [...entrants.values()],
    grandPrix: {
      ...place,
      name: grandPrix,
      season,
      lapLengthM: lapLengthM(laps),
      // The distance of a sprint is not that of its Grand Prix.
      totalLaps: kind === 'race' ? feed.totalLaps?.at(-1)?.value : null,
    },
    traces: tracesOf(session, laps, entrants, traces),
    warnings: [...startWarnings(event), ...warnings].map(
      (warning) => `${titleOf(event)}: ${warning}.`,
    ),
  };
}

export function tablesOf(sessions: readonly LiveRows[]): SessionFiles {
  const entrants = sessions.flatMap((session) => session.entrants);
  const people = entrants.map(({ person }) => person).filter(({ lastName }) => lastName);
  const teams = entrants.map(({ team }) => team).filter(({ name }) => name);
  const grandsPrix = sessions.map(({ grandPrix }) => grandPrix).filter(({ name }) => name);
  const [header] = tracesCsv({ season: 0, grandPrix: '', session: 'race' }, []);
  return {
    'drivers.csv': layoutCsv(DRIVER_HEADERS, [...indexBy(people, ({ code }) => code).values()]),
    'team.csv': layoutCsv(TEAM_HEADERS, [...indexBy(teams, ({ name }) => name).values()]),
    'grand_prix.csv': layoutCsv(GRAND_PRIX_HEADERS, grandsPrix),
    'laps.csv': layoutCsv(
      RECORDED_LAP_HEADERS,
      sessions.flatMap(({ laps }) => laps),
    ),
    'traces.csv': [header, ...sessions.map(({ traces }) => traces)].join(''),
  };
}
