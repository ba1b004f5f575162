// A season's races and sprints, run or not, with what is loaded of each.
import type { PastRace } from '../../analysis/title/strengths.ts';
import { groupBy, indexBy } from '../../common/collections.ts';
import { RACES_BEFORE_TIMING } from '../../racing/calendar.ts';
import { PLAIN_SCALE, scaleOf, type Scale } from '../../racing/points.ts';
import { FIRST_SEASON } from '../../racing/sessions.ts';
import type { Row } from '../../schema/table.ts';
import { sessionsOf } from '../coverage/holdings.ts';
import type { CubeReader } from '../cube-reader.ts';
import { keyOf, numberIn } from '../query/rows.ts';

export type Competitor = 'driver' | 'team';

export interface Race {
  round: number;
  kind: 'race' | 'sprint';
  grandPrix: string | null;
  scale: Scale;
  results: Row[];
  /** The official table after it. A sprint has none. */
  table: Row[];
}

const RACE = ['season', 'round', 'session'];
const NAMES = ['driver', 'driver_name', 'team'];

/** The results of a season's races and sprints, each in the official order. */
export async function readResults(reader: CubeReader, season: number): Promise<Row[][]> {
  const rows = await reader.data('results', {
    by: [...RACE, 'position_order', ...NAMES, 'team_lineage', 'grid', 'position', 'outcome'],
    measures: ['points'],
    where: [`season=${season}`, 'round!=null'],
  });
  const orderOf = ([row]: Row[]): number =>
    2 * Number(row?.round) + Number(row?.session === 'race');
  return [...groupBy(rows, (row) => keyOf(row, RACE)).values()].sort(
    (a, b) => orderOf(a) - orderOf(b),
  );
}

export function pastRaceOf(results: readonly Row[]): PastRace {
  return {
    season: Number(results[0]?.season),
    isGrandPrix: results[0]?.session === 'race',
    cars: [...indexBy(results, ({ driver }) => driver).values()].map((row) => ({
      driver: String(row.driver),
      team: String(row.team),
      lineage: String(row.team_lineage ?? row.team),
      grid: numberIn(row, 'grid'),
      place: row.outcome === 'finished' ? numberIn(row, 'position') : null,
    })),
  };
}

export async function readRaces(
  reader: CubeReader,
  season: number,
  of: Competitor,
): Promise<Race[]> {
  const { snapshot } = reader;
  const isDemo = snapshot.load.is_demo;
  const results = indexBy(
    await readResults(reader, season),
    ([row]) => `${row?.round} ${row?.session}`,
  );
  const standings = await reader.data('standings', {
    by: ['round', 'position', ...(of === 'driver' ? NAMES : ['team'])],
    measures: ['points_to_date_max', `${of === 'driver' ? of : 'constructor'}_titles`],
    where: { season, championship: of === 'driver' ? 'drivers' : 'constructors' },
  });
  const tables = groupBy(standings, ({ round }) => round);
  const weekends = groupBy(await sessionsOf(snapshot, [season]), ({ members }) =>
    Number(members.round ?? 0),
  );
  // The built-in calendar has only the length of the earlier seasons.
  const length = Math.max(
    ...weekends.keys(),
    isDemo ? 0 : (RACES_BEFORE_TIMING[season - FIRST_SEASON] ?? 0),
  );
  return Array.from({ length }, (_, before) => before + 1).flatMap((round) => {
    const sessions = weekends.get(round) ?? [];
    const hasSprint = sessions.some(
      ({ kind, members }) => kind === 'sprint' || members.format === 'sprint',
    );
    const kinds: Race['kind'][] = hasSprint ? ['sprint', 'race'] : ['race'];
    return kinds.map((kind) => ({
      round,
      kind,
      grandPrix: (sessions[0]?.members.grand_prix as string | undefined) ?? null,
      // The made-up championship has no point for the fastest lap, whatever its year.
      scale: isDemo && kind === 'race' ? PLAIN_SCALE : scaleOf(season, round, kind),
      results: results.get(`${round} ${kind}`) ?? [],
      table: (kind === 'race' && tables.get(round)) || [],
    }));
  });
}
