// What only some sessions have on record. A member that reads one of these columns inherits the gap.
import { groupBy } from '../../common/collections.ts';
import {
  FIRST_SEASON_OF_STATIONARY_TIMES,
  LAST_DRS_SEASON,
  RACE_KINDS,
  type SessionKind,
} from '../../racing/sessions.ts';
import { above } from '../../schema/condition.ts';
import { foreignKeyTo } from '../../schema/table.ts';
import { PACE_BASES } from '../../schema/tables/fact-lap.ts';
import { UNKNOWN_KEY } from '../../schema/tables/shared-dimensions.ts';
import type { Cube, Recorded } from './model.ts';

export const column = (what: string, ...columns: Recorded['columns']): Recorded => ({
  what,
  columns,
});

/** For a foreign key, which is never NULL. */
export const keyed = (what: string, key: string): Recorded => ({
  ...column(what, key),
  known: above(key, UNKNOWN_KEY),
});

/** For what only the pace model gives. */
export const ofModel = (...columns: Recorded['columns']): Recorded => ({
  what: 'modelled pace',
  columns,
  isOfSomeRows: true,
  cause: { column: 'pace_basis', reasons: PACE_BASES },
});

/** For what takes the gaps between cars. */
export const ofGaps = (...columns: Recorded['columns']): Recorded => ({
  what: 'gap data',
  columns,
  isOfSomeRows: true,
  cause: { column: 'pace_basis', reasons: { no_gaps: PACE_BASES.no_gaps } },
});

/** For what only races and sprints have. */
export const ofRaces = (what: string, ...columns: Recorded['columns']): Recorded => ({
  what,
  columns,
  kinds: RACE_KINDS,
});

/** For the weather, which an update adds to a folder that lacks it. */
export const ofWeather = (what: string, ...columns: Recorded['columns']): Recorded => ({
  what,
  columns,
  isFetched: (source) => source === 'archive' || source === 'openf1',
});

export const COMPOUND: Recorded = {
  ...column('compound', 'pirelli_compound'),
  lacks: "It takes the laps' tyres and Pirelli's choice for the weekend, and one is unknown.",
};

export const STATIONARY_TIME: Recorded = {
  ...ofRaces('stationary time', 'stationary_time_ms'),
  isOfSomeRows: true,
  era: {
    first: FIRST_SEASON_OF_STATIONARY_TIMES,
    saying: 'Stationary times have been published only since late in 2024.',
  },
  lacks: 'The sources have it for only some races, from late in 2024.',
};

/** For means of car data, which an update adds unless it is told not to. */
export const ofTelemetry = (...columns: Recorded['columns']): Recorded => ({
  what: 'telemetry',
  columns,
  isFetched: (source) => source !== 'jolpica',
});

export const DRS: Recorded = {
  ...ofTelemetry('drs_pct'),
  what: 'telemetry of DRS',
  era: { last: LAST_DRS_SEASON, saying: `The cars had DRS only until ${LAST_DRS_SEASON}.` },
};

export function existedIn({ era }: Recorded, season: number): boolean {
  return (era?.first ?? season) <= season && season <= (era?.last ?? season);
}

export function canBeIn(
  recorded: Recorded,
  { season, kind }: { season: number; kind: SessionKind },
): boolean {
  return existedIn(recorded, season) && (recorded.kinds?.includes(kind) ?? true);
}

/** The columns of its fact that a member reads. */
function columnsOf({ fact, dimensions, measures }: Cube, member: string): string[] {
  const dimension = dimensions[member];
  if (dimension)
    return [dimension.table === fact ? dimension.column : foreignKeyTo(fact, dimension.table)];
  const measure = measures[member];
  if (!measure) return [];
  return [
    ...('column' in measure ? [measure.column] : []),
    ...('over' in measure ? [measure.over] : []),
    ...(measure.where ?? []).map(({ column }) => column),
  ];
}

/** What some members need on record, each with those that need it. */
export function recordsOf(cube: Cube, members: readonly string[]): Map<Recorded, string[]> {
  const needs = members.flatMap((member) => {
    const read = columnsOf(cube, member);
    const recorded = cube.recorded?.find(({ columns }) =>
      columns.some((one) => read.includes(one)),
    );
    return recorded ? [{ member, recorded }] : [];
  });
  const grouped = groupBy(needs, ({ recorded }) => recorded);
  return new Map(
    [...grouped].map(([recorded, own]) => [recorded, own.map(({ member }) => member)]),
  );
}
