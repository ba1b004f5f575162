// All that the cubes know of one race, for its story and its timeline.
import { unique } from '../../common/collections.ts';
import { listed } from '../../common/text.ts';
import type { Row } from '../../schema/table.ts';
import type { CubeReader } from '../cube-reader.ts';
import { QueryError } from '../query/errors.ts';
import type { Filter, Query } from '../query/query.ts';

export interface ReviewQuery {
  season: number;
  grandPrix: string;
  /** `race`, the default, or `sprint`. */
  session?: string;
}

export interface RaceFacts {
  grandPrix: string;
  /** The official result, in its order. */
  results: Row[];
  /** The timed cars, in their order on the road. */
  drives: Row[];
  /** The driver who led each lap, from lap 1. Empty unless every lap's leader is known. */
  leaders: string[];
  /** Null where the data cannot show them. */
  flags: Row[] | null;
  penalties: Row[];
  overtakes: Row[];
  /** The in-laps of pit stops. */
  stops: Row[];
}

const WHO = ['grand_prix', 'driver', 'driver_name', 'team'];

function leadersIn(laps: readonly Row[]): string[] {
  const isWhole = laps.every(({ lap_number }, before) => lap_number === before + 1);
  return isWhole ? laps.map(({ driver }) => String(driver)) : [];
}

export async function readFacts(
  reader: CubeReader,
  { season, grandPrix, session = 'race' }: ReviewQuery,
): Promise<RaceFacts> {
  const is = (member: string, value: string | number): Filter => ({
    member,
    values: [value],
  });
  const event = [is('season', season), is('session', session)];
  let where = [...event, is('grand_prix', grandPrix)];
  const ask = (cube: string, query: Omit<Query, 'where'> & { where?: string[] }): Promise<Row[]> =>
    reader.data(cube, { ...query, where: [...where, ...(query.where ?? [])] });

  const results = await ask('results', {
    by: ['position_order', ...WHO, 'position', 'grid', 'outcome', 'status'],
    measures: ['gap_to_winner', 'laps_completed'],
  });
  const drives = await ask('drives', {
    by: ['place', ...WHO, 'stops', 'red_flag_changes', 'conditions'],
    measures: ['gap_to_leader', 'corrected_pace', 'corrected_pace_error', 'clean_lap_count'],
  });
  const [name, ...others] = unique([...results, ...drives].map((row) => String(row.grand_prix)));
  if (name === undefined) {
    const { warnings } = await reader.query('results', { measures: ['result_count'], where });
    throw new QueryError(warnings.join(' '));
  }
  if (others.length > 0)
    throw new QueryError(`"${grandPrix}" fits the ${listed([name, ...others])}. Name one of them.`);
  where = [...event, is('grand_prix', name)];

  const leading = { by: ['lap_number', 'driver'], where: ['position=1'] };
  const official = await ask('race_laps', leading);
  const stops = { by: ['lap_number', 'driver'], where: ['stop_kind=stop'] };
  const flags = await reader.query('neutralisations', {
    by: ['neutralisation_number', 'neutralisation', 'first_lap', 'last_lap'],
    where,
  });
  return {
    grandPrix: name,
    results,
    drives,
    leaders: leadersIn(official.length > 0 ? official : await ask('laps', leading)),
    flags: flags.reason && flags.reason.code !== 'filters_exclude' ? null : flags.data,
    penalties: await ask('penalties', {
      by: ['penalty_number', 'driver', 'lap_number', 'penalty_kind', 'offence', 'source'],
      measures: ['penalty_seconds', 'grid_places'],
    }),
    overtakes: await ask('overtakes', {
      by: ['lap_number', 'driver', 'passed_driver'],
      where: ['is_on_lap_chart=true'],
    }),
    stops: await ask(drives.length > 0 ? 'laps' : 'pit_stops', stops),
  };
}
