// Turns live sessions into the files that `fetch` writes, so that they load in the same way.
import { unique } from '../../common/collections.ts';
import { shorten } from '../../common/text.ts';
import { isoDateTime } from '../../common/time.ts';
import type { TraceLevel } from '../../racing/channels.ts';
import { EVENT_FILE_NAMES, eventFiles } from '../event-files.ts';
import type { FeedSessionLap } from '../feed-laps/session-laps.ts';
import { entrantsOf, type Entrant } from '../laps/entrants.ts';
import type { SentMessage } from '../laps/lap.ts';
import {
  sampledLap,
  SESSION_FILE_NAMES,
  sessionFiles,
  sessionRecords,
  type SessionRecords,
} from '../session-files.ts';
import { lapsToTrace, samplesOf } from '../traces/samples.ts';
import { tracesCsv } from '../traces/trace-layout.ts';
import { titleOf, type LiveEvent } from './event.ts';
import type { LiveSession } from './session.ts';

export const TABLE_NAMES = [...SESSION_FILE_NAMES, ...EVENT_FILE_NAMES, 'traces.csv'] as const;

export type LiveFiles = Record<(typeof TABLE_NAMES)[number], string>;

/** All that is kept of a session. */
export interface LiveRows extends SessionRecords {
  messages: readonly SentMessage[];
  /** Lines of CSV, without their header. */
  traces: string;
  warnings: string[];
}

/** A lap's pit exit, as far as the recording heard it. */
function pitExit(
  lap: FeedSessionLap,
  previous?: FeedSessionLap,
): { pitOutMs: number | true | null } {
  const before = previous?.number === lap.number - 1 ? previous : undefined;
  const isPitUntimed = lap.pitOutMs !== null && (lap.isPitGuessed || before?.isPitGuessed);
  return { pitOutMs: isPitUntimed ? true : lap.pitOutMs };
}

function tracesOf(
  { feed: { telemetry, positions }, event: { season, grandPrix, kind } }: LiveSession,
  laps: readonly FeedSessionLap[],
  entrants: ReadonlyMap<string, Entrant>,
  level: TraceLevel,
): string {
  if (!telemetry || grandPrix === null || kind === null) return '';
  const recorded = laps.filter(({ means, isPatchy }) => means && !isPatchy);
  const sampled = lapsToTrace(recorded, level).map((lap) =>
    sampledLap(
      lap,
      entrants,
      samplesOf(lap, telemetry.of(lap.carNumber), positions?.of(lap.carNumber) ?? null),
    ),
  );
  const [, ...lines] = tracesCsv({ season, grandPrix, session: kind }, sampled);
  return lines.join('');
}

function noRows(...warnings: string[]): LiveRows {
  return { kind: null, laps: [], messages: [], entrants: [], grandPrix: {}, traces: '', warnings };
}

function startWarnings({ unreadStart, startMs }: LiveEvent): string[] {
  if (unreadStart === undefined) return [];
  return [
    `SessionInfo's StartDate, "${shorten(unreadStart, 40)}", is not written as 2023-03-05T18:00:00, so the start is taken from the messages: ${isoDateTime(startMs)} UTC`,
  ];
}

export function rowsOf(session: LiveSession, traces: TraceLevel): LiveRows {
  const { event, feed, zeroUtcMs } = session;
  const { kind, name, place } = event;
  const { laps, warnings } = session.laps();
  if (laps.length === 0) return noRows();
  if (kind === null && name !== null)
    return noRows(`${titleOf(event)} is no session of a Grand Prix, so its laps are not loaded.`);

  const carNumbers = unique(laps.map(({ carNumber }) => carNumber));
  const entrants = entrantsOf(carNumbers, feed.drivers ?? new Map(), [], []);
  const records = sessionRecords(
    {
      ...event,
      round: place?.round ?? null,
      place: place ?? {},
      totalLaps: feed.totalLaps?.at(-1)?.value ?? null,
      zeroUtcMs,
      source: 'live',
      isProvisional: true,
      laps,
      entrants,
    },
    pitExit,
  );
  return {
    ...records,
    messages: feed.raceControl?.messages ?? [],
    traces: tracesOf(session, laps, entrants, traces),
    warnings: [...startWarnings(event), ...warnings].map(
      (warning) => `${titleOf(event)}: ${warning}.`,
    ),
  };
}

export function tablesOf(sessions: readonly LiveRows[]): LiveFiles {
  const [header] = tracesCsv({ season: 0, grandPrix: '', session: 'race' }, []);
  return {
    ...sessionFiles(sessions),
    ...eventFiles(sessions),
    'traces.csv': [header, ...sessions.map(({ traces }) => traces)].join(''),
  };
}
