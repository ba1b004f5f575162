// The filters that the pages share.
import { useMemo } from 'preact/hooks';
import { indexBy } from '../common/collections.ts';
import { isRace } from '../racing/sessions.ts';
import { useQuery, type Filter, type Loaded, type Query, type Row, type Value } from './api.ts';
import { liveriesOf, type Liveries } from './colours.ts';
import type { Choice, Weekend } from './events.ts';
import type { SHARED_PARAMS } from './url-state.ts';

export interface PageFilters extends Choice {
  /** The chosen teams and drivers that took part. A car is chosen if it is in either list. */
  teams: string[];
  drivers: string[];
  isCleanOnly: boolean;
}

export type FilterName = (typeof SHARED_PARAMS)[number];

export interface PageProps {
  selection: PageFilters;
  /**
   * Rows of team, team_colour and driver. Of one session, they are in the official order with its
   * `position` and a race's `outcome`, or else in the order of the laps, with its `place`.
   */
  entrants: Row[];
  liveries: Liveries;
  params: URLSearchParams;
  weekends: readonly Weekend[];
}

/** A filter for any of the values. If none is known, there is no filter at all. */
export function oneOf(member: string, ...values: (Value | undefined)[]): Filter[] {
  const known = values.filter((value) => value !== null && value !== undefined);
  return known.length > 0 ? [{ member, op: 'is', values: known }] : [];
}

export const inSeason = ({ season, session }: Choice): Filter[] => [
  ...oneOf('season', season),
  ...oneOf('session', session),
];

/** The whole field. What ranks cars asks for that, and fades those not chosen, so that no rank changes. */
export const atEvent = (choice: Choice): Filter[] => [
  ...inSeason(choice),
  ...oneOf('grand_prix', choice.grandPrix),
];

/** The session as a route takes it, with any other parameters. */
export const sessionParams = (
  { season, grandPrix, session }: Choice,
  more: Record<string, string> = {},
): URLSearchParams =>
  new URLSearchParams({ season: String(season), grand_prix: grandPrix ?? '', session, ...more });

/** The chosen cars alone, for a figure that is made of several. */
export function ofChosen({ teams, drivers }: PageFilters): Filter[] {
  const either = [...oneOf('team', ...teams), ...oneOf('driver', ...drivers)];
  return either.length > 1 ? [{ or: either }] : either;
}

export const chosenAt = (selection: PageFilters): Filter[] => [
  ...atEvent(selection),
  ...ofChosen(selection),
];

export const ofLapKind = ({ isCleanOnly }: PageFilters): Filter[] =>
  isCleanOnly ? oneOf('lap_kind', 'clean') : [];

export const isNarrowed = (selection: PageFilters): boolean => ofChosen(selection).length > 0;

export const lapsInWords = ({ isCleanOnly }: PageFilters): string =>
  isCleanOnly ? 'clean laps' : 'all laps';

export const isRacing = ({ session }: Choice): boolean => isRace(session);

/** The cube that has a session's official result. */
export const officialCube = (choice: Choice): string =>
  isRacing(choice) ? 'results' : 'qualifying';

/** Everyone in the official result, which has those who never did a lap, and everyone with a lap. */
function useEntrants(choice: Choice): { entrants: Row[]; needs: Loaded<unknown>[] } {
  const { grandPrix, isOfficial, isTimed, isTraced } = choice;
  const field = (...order: string[]): Query => ({
    by: [...(grandPrix === null ? [] : order), 'team', 'team_colour', 'driver'],
    where: atEvent(choice),
  });
  const result = ['position_order', 'position', isRacing(choice) ? 'outcome' : 'unclassified_as'];
  const official = useQuery(isOfficial ? field(...result) : null, officialCube(choice));
  const timed = useQuery(
    isTimed ? field('laps_behind', 'place') : isTraced ? field() : null,
    isTimed ? 'drives' : 'traces',
  );
  const entrants = useMemo(() => {
    const listed = official.reply?.data ?? [];
    const drivers = indexBy(listed, ({ driver }) => driver);
    return [...listed, ...(timed.reply?.data ?? []).filter(({ driver }) => !drivers.has(driver))];
  }, [official.reply, timed.reply]);
  return { entrants, needs: [official, timed] };
}

/**
 * What a page is given, the requests for the field that this waits for, and the chosen names that
 * are not in that field. A filter that a page does not show does not apply to it.
 */
export function usePageProps(
  params: URLSearchParams,
  choice: Choice,
  shown: readonly FilterName[],
  weekends: readonly Weekend[],
): { props: PageProps; needs: Loaded<unknown>[]; absent: string[] } {
  const { entrants, needs } = useEntrants(choice);
  const asked = (name: FilterName): string[] => (shown.includes(name) ? params.getAll(name) : []);
  const present = (name: FilterName): string[] =>
    asked(name).filter((value) => entrants.some((row) => row[name] === value));
  const teams = present('team');
  const drivers = present('driver');
  const chosen = [...teams, ...drivers];
  const isChosen = (row: Row): boolean =>
    teams.includes(String(row.team)) || drivers.includes(String(row.driver));
  return {
    props: {
      selection: { ...choice, teams, drivers, isCleanOnly: params.get('laps') !== 'all' },
      entrants,
      liveries: liveriesOf(entrants, chosen.length > 0 ? isChosen : undefined),
      params,
      weekends,
    },
    needs,
    absent: [...asked('team'), ...asked('driver')].filter((name) => !chosen.includes(name)),
  };
}
