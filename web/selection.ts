// The filters that the pages share.
import { unique } from '../common/collections.ts';
import type { Filter, Row, Value } from './api.ts';
import type { Liveries } from './colours.ts';

/** In the URL, in place of a Grand Prix. */
export const WHOLE_SEASON = 'all';

export interface Selection {
  season: number;
  /** Null for the whole season. */
  grandPrix: string | null;
  session: string;
  teams: string[];
  drivers: string[];
  isCleanOnly: boolean;
  /** What each picker can offer, given the ones before it. */
  choices: { seasons: string[]; grandsPrix: string[]; sessions: string[] };
}

export interface PageProps {
  selection: Selection;
  /** Rows of team, team_colour, driver and driver_name. */
  entrants: Row[];
  liveries: Liveries;
  params: URLSearchParams;
}

const namesIn = (rows: readonly Row[], name: string): string[] =>
  unique(rows.map((row) => String(row[name])));

/** What the URL asks for, as far as it exists; otherwise the latest race. `events` come in order. */
export function selectionOf(params: URLSearchParams, events: readonly Row[]): Selection {
  function narrow(rows: readonly Row[], name: string): readonly Row[] {
    const asked = rows.filter((row) => String(row[name]) === params.get(name));
    const latest = rows.findLast(({ session }) => session === 'race') ?? rows.at(-1);
    return asked.length > 0 ? asked : rows.filter((row) => row[name] === latest?.[name]);
  }
  const ofSeason = narrow(events, 'season');
  const isWholeSeason = params.get('grand_prix') === WHOLE_SEASON;
  const ofWeekend = isWholeSeason ? ofSeason : narrow(ofSeason, 'grand_prix');
  const [event] = narrow(ofWeekend, 'session');
  return {
    season: Number(event?.season),
    grandPrix: isWholeSeason ? null : String(event?.grand_prix),
    session: String(event?.session),
    teams: params.getAll('team'),
    drivers: params.getAll('driver'),
    isCleanOnly: params.get('laps') !== 'all',
    choices: {
      seasons: namesIn(events, 'season'),
      grandsPrix: namesIn(ofSeason, 'grand_prix'),
      sessions: namesIn(ofWeekend, 'session'),
    },
  };
}

/** No filter at all for no values. */
export function oneOf(member: string, ...values: (Value | undefined)[]): Filter[] {
  const known = values.filter((value) => value !== null && value !== undefined);
  return known.length > 0 ? [{ member, op: 'is', values: known }] : [];
}

export const inSeason = ({ season, session }: Selection): Filter[] => [
  ...oneOf('season', season),
  ...oneOf('session', session),
];
export const atEvent = (selection: Selection): Filter[] => [
  ...inSeason(selection),
  ...oneOf('grand_prix', selection.grandPrix),
];
export const ofChosen = ({ teams, drivers }: Selection): Filter[] => [
  ...oneOf('team', ...teams),
  ...oneOf('driver', ...drivers),
];
export const ofLapKind = ({ isCleanOnly }: Selection): Filter[] =>
  isCleanOnly ? oneOf('lap_kind', 'clean') : [];

/** Every one of the shared filters. */
export const selected = (selection: Selection): Filter[] => [
  ...atEvent(selection),
  ...ofChosen(selection),
  ...ofLapKind(selection),
];

export const lapsInWords = ({ isCleanOnly }: Selection): string =>
  isCleanOnly ? 'clean laps' : 'all laps';

export const NEEDS_ONE_RACE = 'Choose a Grand Prix to see this lap by lap.';

export function sessionTitle(kind: string): string {
  return kind.charAt(0).toUpperCase() + kind.slice(1).replace('_', ' ');
}
