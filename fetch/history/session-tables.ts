// Ergast's tables of what happened on track (results, qualifying, laps, stops), from Jolpica's
// dump.
import { groupBy, indexBy, unique } from '../../common/collections.ts';
import { sum } from '../../common/statistics.ts';
import { clockTime } from '../../common/time.ts';
import { asDurationMs } from '../../common/json.ts';
import { classicCsv, type ClassicRow } from './classic-table.ts';
import type { DumpLap, DumpEntry } from './entries.ts';
import type { DumpTables } from './jolpica-dump.ts';

/** Ergast's letter for each of Jolpica's statuses, for a car that is not classified. Any other has retired. */
const LETTERS: Record<string, string> = { 0: 'N', 1: 'N', 20: 'D', 30: 'W', 40: 'F', 41: 'F' };
const FINISHED = '0';
const DISQUALIFIED = '20';

/**
 * Ergast's column for each part of qualifying. A later part's position overrules an earlier one's.
 * QA, QO and QB are the single sessions from before 2006.
 */
const QUALIFYING_PARTS: Record<string, string> = {
  QB: 'q1',
  QO: 'q1',
  QA: 'q1',
  Q1: 'q1',
  Q2: 'q2',
  Q3: 'q3',
};

function lapTime(duration?: string): string | null {
  const ms = asDurationMs(duration);
  return ms ? clockTime(ms / 1000) : null;
}

const fastestLapOf = ({ laps }: DumpEntry): DumpLap | undefined =>
  laps.find((lap) => lap.is_entry_fastest_lap === 't');

function resultRows(entries: readonly DumpEntry[], statuses: readonly string[]): ClassicRow[] {
  const winnersMs = new Map(
    entries
      .filter(({ own }) => own.position === '1')
      .map(({ ids, own }) => [ids.raceId, asDurationMs(own.time)]),
  );
  return entries.map((entry) => {
    const { ids, own } = entry;
    // The dump calls a few disqualified cars classified.
    const position = own.is_classified === 't' && own.status !== DISQUALIFIED ? own.position : null;
    const fastest = fastestLapOf(entry);
    // Ergast has a time only for those who went the whole distance.
    const ms = own.status === FINISHED ? asDurationMs(own.time) : null;
    const behindMs = ms && ms - (winnersMs.get(ids.raceId) ?? 0);
    return {
      ...ids,
      grid: own.grid,
      position,
      positionText: position ?? (own.detail === 'Excluded' ? 'E' : (LETTERS[own.status] ?? 'R')),
      positionOrder: own.position,
      points: own.points || 0,
      laps: own.laps_completed,
      time:
        behindMs && behindMs !== ms ? `+${clockTime(behindMs / 1000)}` : ms && clockTime(ms / 1000),
      milliseconds: ms,
      fastestLap: fastest?.number,
      rank: own.fastest_lap_rank,
      fastestLapTime: lapTime(fastest?.time),
      fastestLapSpeed: fastest?.average_speed,
      statusId: statuses.indexOf(own.detail) + 1 || null,
    };
  });
}

function qualifyingRows(entries: readonly DumpEntry[]): ClassicRow[] {
  const parts = Object.keys(QUALIFYING_PARTS);
  const inQualifying = entries
    .filter(({ type }) => parts.includes(type))
    .sort((a, b) => parts.indexOf(a.type) - parts.indexOf(b.type));
  const rows = new Map<string, ClassicRow>();
  for (const entry of inQualifying) {
    const key = `${entry.ids.raceId} ${entry.ids.driverId}`;
    const row = rows.get(key) ?? { ...entry.ids };
    rows.set(key, row);
    row.position = entry.own.position || row.position;
    row[QUALIFYING_PARTS[entry.type] ?? ''] ??= lapTime(fastestLapOf(entry)?.time);
  }
  return [...rows.values()].sort(
    (a, b) => Number(a.raceId) - Number(b.raceId) || Number(a.position) - Number(b.position),
  );
}

/**
 * A stop refers to its lap by id. If that lap is missing, the stop is kept without a lap number.
 */
function pitStopRows(tables: DumpTables, races: readonly DumpEntry[]): ClassicRow[] {
  const entryOf = indexBy(races, ({ own }) => own.id);
  return tables(
    'pitstop',
    'session_entry_id',
    'lap_id',
    'number',
    'local_timestamp',
    'duration',
  ).flatMap((stop) => {
    const entry = entryOf.get(stop.session_entry_id);
    const lap = entry?.laps.find(({ id }) => id === stop.lap_id)?.number;
    return entry
      ? {
          ...entry.ids,
          stop: stop.number,
          lap,
          time: stop.local_timestamp,
          duration: lapTime(stop.duration),
          milliseconds: asDurationMs(stop.duration),
        }
      : [];
  });
}

export function sessionTables(
  tables: DumpTables,
  entries: readonly DumpEntry[],
): Record<string, string> {
  // A race that is yet to be run has entries, but no positions.
  const [races = [], sprints = []] = ['R', 'SR'].map((wanted) =>
    entries.filter(({ type, own }) => type === wanted && (own.position || own.status)),
  );
  const statuses = unique([...races, ...sprints].map(({ own }) => own.detail))
    .filter(Boolean)
    .sort();
  const laps = races.flatMap(({ ids: { raceId, driverId }, laps }) =>
    laps
      .filter(({ number }) => number)
      .map(({ number, position, time }) => ({
        raceId,
        driverId,
        lap: number,
        position,
        time: lapTime(time),
        milliseconds: asDurationMs(time),
      })),
  );
  const teamResults = [
    ...groupBy([...races, ...sprints], ({ ids }) => `${ids.raceId} ${ids.constructorId}`).values(),
  ].map((cars) => ({
    ...cars[0].ids,
    points: Math.round(sum(cars.map(({ own }) => Number(own.points))) * 100) / 100,
  }));
  const RESULT =
    'resultId,raceId,driverId,constructorId,number,grid,position,positionText,positionOrder,points,laps,time,milliseconds,fastestLap';
  return {
    status: classicCsv(
      'statusId,status',
      statuses.map((status) => ({ status })),
      'statusId',
    ),
    results: classicCsv(
      `${RESULT},rank,fastestLapTime,fastestLapSpeed,statusId`,
      resultRows(races, statuses),
      'resultId',
    ),
    sprint_results: classicCsv(
      `${RESULT},fastestLapTime,statusId`,
      resultRows(sprints, statuses),
      'resultId',
    ),
    constructor_results: classicCsv(
      'constructorResultsId,raceId,constructorId,points,status',
      teamResults,
      'constructorResultsId',
    ),
    qualifying: classicCsv(
      'qualifyId,raceId,driverId,constructorId,number,position,q1,q2,q3',
      qualifyingRows(entries),
      'qualifyId',
    ),
    lap_times: classicCsv('raceId,driverId,lap,position,time,milliseconds', laps),
    pit_stops: classicCsv(
      'raceId,driverId,stop,lap,time,duration,milliseconds',
      pitStopRows(tables, races),
    ),
  };
}
