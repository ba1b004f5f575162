// The latest table of a championship, and what a reader must be told about it.
import { indexBy } from '../../../common/collections.ts';
import { listed } from '../../../common/text.ts';
import { useQuery, type Answer, type Loaded, type Row } from '../../api.ts';
import type { Livery } from '../../colours.ts';
import type { Weekend } from '../../events.ts';
import { oneOf, type PageProps } from '../../page-filters.ts';

const LAST_SEASON_OF_DROPPED_SCORES = 1990;
const LAST_SEASON_OF_ONE_SCORING_CAR = 1978;
/** The sources round a shared point differently. */
const ROUNDING_POINTS = 0.05;

export const CHAMPIONSHIPS = {
  driver: {
    whose: "Drivers'",
    filter: 'championship=drivers',
    titles: 'driver_titles',
    by: ['driver', 'driver_name', 'team'],
  },
  team: {
    whose: "Constructors'",
    filter: 'championship=constructors',
    titles: 'constructor_titles',
    by: ['team'],
  },
};

export type Competitor = keyof typeof CHAMPIONSHIPS;

export interface Championship {
  of: Competitor;
  /** In the official order. Each row also has all the points that were `scored`. */
  table: Loaded<Answer>;
  rows: Row[];
  liveryOf: (row: Row) => Livery;
}

export const nameOf = (row: Row): string => String(row.driver_name ?? row.driver ?? row.team);

/** Whoever scored has a position, unless the stewards took it away. */
export const isExcluded = (row: Row): boolean =>
  row.position === null && Number(row.points_to_date_max) + Number(row.scored) > 0;

export const hasLostPoints = (row: Row): boolean =>
  Number(row.scored) > Number(row.points_to_date_max) + ROUNDING_POINTS;

export function useChampionship(of: Competitor, { selection, liveries }: PageProps): Championship {
  const { filter, titles, by } = CHAMPIONSHIPS[of];
  const season = oneOf('season', selection.season);
  const latest = useQuery(
    {
      by: ['position', ...by, 'round', 'grand_prix'],
      measures: ['points_to_date_max', 'wins_to_date_max', titles],
      where: [...season, filter, 'is_latest=true'],
    },
    'standings',
  );
  // A sprint's points are in the results a day before they are in a table.
  const round = latest.reply?.data[0]?.round;
  const results = useQuery(
    round ? { by: [of], measures: ['points'], where: [...season, `round<=${round}`] } : null,
    'results',
  );
  // While another season loads, the two replies may be of different ones.
  const isPaired = !latest.isLoading && !results.isLoading;
  const scored = indexBy((isPaired && results.reply?.data) || [], (row) => row[of]);
  const rows = (latest.reply?.data ?? []).map((row): Row => ({
    ...row,
    scored: scored.get(row[of])?.points ?? null,
  }));
  return {
    of,
    table: { ...latest, isLoading: !isPaired, error: latest.error ?? results.error },
    rows,
    // A driver who changed teams has the colour of the last one.
    liveryOf: (row) => ({
      colour: liveries.team(row.team).colour,
      isFaded: liveries[of](row[of]).isFaded,
      isSecond: rows.find(({ team }) => team === row.team)?.[of] !== row[of],
      isDisqualified: isExcluded(row),
    }),
  };
}

function whyPointsDiffer(of: Competitor, season: number): string {
  if (of === 'driver' && season <= LAST_SEASON_OF_DROPPED_SCORES)
    return "Only each driver's best results counted, so some scores were dropped.";
  if (of === 'team' && season <= LAST_SEASON_OF_ONE_SCORING_CAR)
    return "Only a team's best car in a race counted, and only its best results, so some scores were dropped.";
  return 'Not all the points that were scored counted for the title.';
}

/** Why the table differs from the sum of the results, if it does. */
export function remarksOn({ of, rows }: Championship, season: number): string[] {
  const excluded = rows.filter(isExcluded).map(nameOf);
  return [
    ...(rows.some((row) => hasLostPoints(row) && !isExcluded(row))
      ? [whyPointsDiffer(of, season)]
      : []),
    ...(excluded.length > 0
      ? [
          `${listed(excluded)} ${excluded.length > 1 ? 'were' : 'was'} excluded from the championship (DSQ).`,
        ]
      : []),
  ];
}

/** How far a season had run at its latest table, and whether it has run further since. */
export function progressOf(
  { round, grand_prix, driver_titles }: Row,
  calendar: readonly Weekend[],
  today: string,
): { isFinal: boolean; text: string } {
  const at = calendar.findIndex((weekend) => weekend.grand_prix === grand_prix);
  const later = calendar.slice(at + 1);
  const rounds = calendar.at(-1)?.round ?? calendar.length;
  const after = `round ${round ?? at + 1} of ${rounds}, the ${grand_prix}`;
  // Without a champion, the calendar may just end with what is loaded.
  if (later.length === 0)
    return {
      isFinal: true,
      text: `After ${driver_titles ? 'the last round, ' : ''}the ${grand_prix}.`,
    };
  const run = later.filter(({ date }) => date !== null && date < today);
  const state = run.length === later.length ? 'The season is over' : 'More races have been run';
  return {
    isFinal: false,
    text:
      run.length === 0
        ? `After ${after}.`
        : `${state}, but the standings are loaded only up to ${after}.`,
  };
}
