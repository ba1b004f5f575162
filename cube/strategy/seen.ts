// A timed race, read from the cubes as the simulator takes it.
import type { SeenCar, SeenPenalty } from '../../analysis/simulation/seen.ts';
import { groupBy, unique } from '../../common/collections.ts';
import { listed } from '../../common/text.ts';
import { RACE_KINDS } from '../../racing/sessions.ts';
import { STATUS, STATUS_NAMES } from '../../racing/track-status.ts';
import type { Row } from '../../schema/table.ts';
import type { CubeReader } from '../cube-reader.ts';
import { QueryError } from '../query/errors.ts';
import type { Filter, Reason } from '../query/query.ts';
import { numberIn } from '../query/rows.ts';

export interface RaceQuery {
  season: number;
  grandPrix: string;
  /** `race`, the default, or `sprint`. */
  session?: string;
}

/** A race or sprint whose laps are loaded. */
export interface TimedRace {
  season: number;
  round: number | null;
  grandPrix: string;
  circuit: string | null;
  isSprint: boolean;
  /** Whether more of its laps may yet come. */
  isProvisional: boolean;
  where: Filter[];
}

export const is = (member: string, value: Row[string]): Filter => ({
  member,
  op: 'is',
  values: [value],
});

export function msIn(row: Row | undefined, name: string): number | null {
  const seconds = numberIn(row, name);
  return seconds === null ? null : Math.round(seconds * 10_000) / 10;
}

/** The race that a question names, or the cube's reason why it has no laps. */
export async function findRace(reader: CubeReader, query: RaceQuery): Promise<TimedRace | Reason> {
  const { season, grandPrix, session = 'race' } = query;
  if (!Number.isInteger(season) || typeof grandPrix !== 'string')
    throw new QueryError('Name a season and a Grand Prix.');
  if (!RACE_KINDS.some((kind) => kind === session))
    throw new QueryError(`The session must be ${RACE_KINDS.join(' or ')}.`);
  const event = [is('season', season), is('session', session)];
  const { data, reason } = await reader.query('laps', {
    by: ['grand_prix', 'round', 'circuit', 'is_provisional'],
    where: [...event, { member: 'grand_prix', values: [grandPrix] }],
  });
  if (reason) return reason;
  const names = unique(data.map((row) => String(row.grand_prix)));
  if (names.length > 1)
    throw new QueryError(`"${grandPrix}" fits the ${listed(names)}. Name one of them.`);
  const [row] = data;
  return {
    season,
    round: numberIn(row, 'round'),
    grandPrix: String(row?.grand_prix),
    circuit: (row?.circuit as string | null) ?? null,
    isSprint: session === 'sprint',
    isProvisional: row?.is_provisional === true,
    where: [...event, is('grand_prix', String(row?.grand_prix))],
  };
}

const STATUS_OF_NAME = new Map(
  Object.entries(STATUS_NAMES).map(([code, name]) => [name, Number(code)]),
);

/** Only what each lap told by itself. Its kind, say, is judged against the whole race. */
export async function readCars(reader: CubeReader, { where }: TimedRace): Promise<SeenCar[]> {
  const rows = await reader.data('laps', {
    by: [
      'driver',
      'lap_number',
      'team',
      'position',
      'tyre',
      'tyre_life',
      'track_status',
      'pit_stop',
    ],
    measures: ['lap_time_max', 'gap_to_leader', 'pit_time_max'],
    where,
  });
  return [...groupBy(rows, ({ driver }) => String(driver))].map(([driver, own]) => ({
    driver,
    team: String(own[0].team),
    laps: own.map((row) => ({
      lapNumber: Number(row.lap_number),
      timeMs: msIn(row, 'lap_time_max'),
      gapMs: msIn(row, 'gap_to_leader'),
      position: numberIn(row, 'position'),
      tyre: row.tyre === 'Unknown' ? null : String(row.tyre),
      ageLaps: numberIn(row, 'tyre_life'),
      status: STATUS_OF_NAME.get(String(row.track_status)) ?? STATUS.unknown,
      isPitIn: row.pit_stop === true,
      pitTimeMs: msIn(row, 'pit_time_max'),
    })),
  }));
}

export async function readPenalties(
  reader: CubeReader,
  { where }: TimedRace,
): Promise<SeenPenalty[]> {
  const rows = await reader.data('penalties', {
    by: ['penalty_number', 'driver', 'lap_number'],
    measures: ['penalty_seconds'],
    where: [...where, 'penalty_kind=time'],
  });
  return rows.map((row) => ({
    driver: String(row.driver),
    lapNumber: numberIn(row, 'lap_number'),
    ms: msIn(row, 'penalty_seconds') ?? 0,
  }));
}

/** The filter for the weekends before this one. */
export function before({ season, round }: TimedRace): Filter {
  return { or: [`season<${season}`, { and: [`season=${season}`, `round<${round ?? 0}`] }] };
}

/** What a stop cost in the last Grand Prix at this circuit that showed it. */
export async function earlierPitLossMs(
  reader: CubeReader,
  race: TimedRace,
): Promise<number | null> {
  const [last] = await reader.data('race_models', {
    by: ['season', 'round'],
    measures: ['pit_loss'],
    where: [before(race), is('circuit', race.circuit ?? ''), 'pit_loss!=null'],
    order: ['-season', '-round'],
  });
  return msIn(last, 'pit_loss');
}
