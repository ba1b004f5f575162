// The filters that the pages share.
import { useQuery, type Answer, type Filter, type Loaded, type Row, type Value } from './api.ts';
import { liveriesOf, type Liveries } from './colours.ts';
import type { Choice, SessionInfo } from './events.ts';

export interface PageFilters extends Choice {
  teams: string[];
  drivers: string[];
  isCleanOnly: boolean;
}

export type FilterName = 'season' | 'grand_prix' | 'session' | 'team' | 'driver' | 'laps';

export interface PageProps {
  selection: PageFilters;
  /** Rows of team, team_colour and driver. */
  entrants: Row[];
  liveries: Liveries;
  params: URLSearchParams;
  /** Every loaded session, in order. */
  sessions: readonly SessionInfo[];
}

/** A filter that a page does not show does not apply to it. */
export function pageFiltersOf(
  params: URLSearchParams,
  choice: Choice,
  shown: readonly FilterName[],
): PageFilters {
  return {
    ...choice,
    teams: shown.includes('team') ? params.getAll('team') : [],
    drivers: shown.includes('driver') ? params.getAll('driver') : [],
    isCleanOnly: params.get('laps') !== 'all',
  };
}

/** A filter for any of the values. If none is known, there is no filter at all. */
export function oneOf(member: string, ...values: (Value | undefined)[]): Filter[] {
  const known = values.filter((value) => value !== null && value !== undefined);
  return known.length > 0 ? [{ member, op: 'is', values: known }] : [];
}

export const inSeason = ({ season, session }: PageFilters): Filter[] => [
  ...oneOf('season', season),
  ...oneOf('session', session),
];
export const atEvent = (selection: PageFilters): Filter[] => [
  ...inSeason(selection),
  ...oneOf('grand_prix', selection.grandPrix),
];
export const ofChosen = ({ teams, drivers }: PageFilters): Filter[] => [
  ...oneOf('team', ...teams),
  ...oneOf('driver', ...drivers),
];
export const chosenAt = (selection: PageFilters): Filter[] => [
  ...atEvent(selection),
  ...ofChosen(selection),
];
export const ofLapKind = ({ isCleanOnly }: PageFilters): Filter[] =>
  isCleanOnly ? oneOf('lap_kind', 'clean') : [];

/** Every one of the shared filters. */
export const selected = (selection: PageFilters): Filter[] => [
  ...chosenAt(selection),
  ...ofLapKind(selection),
];

export const lapsInWords = ({ isCleanOnly }: PageFilters): string =>
  isCleanOnly ? 'clean laps' : 'all laps';

/** What a page is given, and the request for the session's field that this waits for. */
export function usePageProps(
  params: URLSearchParams,
  choice: Choice,
  shown: readonly FilterName[],
  sessions: readonly SessionInfo[],
): { props: PageProps; field: Loaded<Answer> } {
  const selection = pageFiltersOf(params, choice, shown);
  const { session, isTimed, isOfficial, isTraced } = selection;
  const field = useQuery(
    isTimed || isOfficial || isTraced
      ? {
          by: ['team', 'team_colour', 'driver'],
          where: atEvent(selection),
          order: ['team', 'driver'],
        }
      : null,
    isTimed ? 'laps' : !isOfficial ? 'traces' : session === 'qualifying' ? 'qualifying' : 'results',
  );
  const entrants = field.reply?.data ?? [];
  return {
    props: { selection, entrants, liveries: liveriesOf(entrants), params, sessions },
    field,
  };
}

export const NEEDS_ONE_RACE = 'Choose a Grand Prix to see this lap by lap.';

export const isRacing = ({ session }: PageFilters): boolean =>
  session === 'race' || session === 'sprint';
