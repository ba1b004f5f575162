import { groupBy } from '../common/collections.ts';
import { compareText } from '../common/text.ts';
import type { Row, Value } from './api.ts';

const UNKNOWN_COLOUR = '#8a93a5';
const SPARE_COLOURS = [
  '#4e79a7',
  '#f28e2b',
  '#59a14f',
  '#b07aa1',
  '#e15759',
  '#76b7b2',
  '#c9a227',
  '#9c755f',
  '#ff9da7',
  '#2f4b7c',
  '#86bc25',
  '#7f7f7f',
  '#17becf',
];

/** The colours of the tyres' sidewalls. */
const COMPOUND_COLOURS = new Map<Value | undefined, string>(
  Object.entries({
    HYPERSOFT: '#feb1c1',
    ULTRASOFT: '#b24ba7',
    SUPERSOFT: '#ff6b5e',
    SOFT: '#e5332f',
    MEDIUM: '#ffd12e',
    HARD: '#eceae4',
    SUPERHARD: '#ff8a30',
    INTERMEDIATE: '#43b02a',
    WET: '#2f7de1',
  }),
);

const STATUS_COLOURS = new Map<Value | undefined, string>(
  Object.entries({
    Clear: '#2fb673',
    Yellow: '#ffd12e',
    'Safety car': '#ff8a1e',
    VSC: '#b98cf2',
    'VSC ending': '#d5bdf5',
    Red: '#e5332f',
  }),
);

/** The track status that each kind of neutralisation is drawn as. */
export const STATUS_OF_FLAG: Record<string, string> = {
  safety_car: 'Safety car',
  vsc: 'VSC',
  red_flag: 'Red',
};

export const compoundColour = (compound?: Value): string =>
  COMPOUND_COLOURS.get(compound) ?? UNKNOWN_COLOUR;
/**
 * A compound's colour for a mark without an outline. Hard is grey, as white would not show on a
 * card.
 */
export const compoundInk = (compound?: Value): string =>
  compound === 'HARD' ? '#a9a7a0' : compoundColour(compound);
export const statusColour = (status?: Value): string =>
  STATUS_COLOURS.get(status) ?? UNKNOWN_COLOUR;

/** The same spare colour for a name wherever it appears. */
function spareColour(name?: Value): string {
  const hash = [...String(name)].reduce(
    (total, char) => (total * 31 + (char.codePointAt(0) ?? 0)) % 9973,
    7,
  );
  return SPARE_COLOURS[hash % SPARE_COLOURS.length] ?? UNKNOWN_COLOUR;
}

/** How a car is drawn. */
export interface Livery {
  colour: string;
  /** The second of two teammates, who is drawn hollow or dashed. */
  isSecond?: boolean;
  /** Whether others are chosen, and this one is not. */
  isFaded?: boolean;
  isDisqualified?: boolean;
}

export const opacityOf = ({ isFaded }: Livery): number => (isFaded ? 0.2 : 1);

export interface Liveries {
  team: (name?: Value) => Livery;
  driver: (code?: Value) => Livery;
}

const wasDisqualified = ({ outcome, unclassified_as: mark }: Row): boolean =>
  outcome === 'disqualified' || mark === 'DSQ' || mark === 'EX';

/** From rows of team, team_colour and driver, and of the outcome if that is known. */
export function liveriesOf(entrants: readonly Row[], isChosen?: (row: Row) => boolean): Liveries {
  const teams = new Map<Value | undefined, Livery>();
  const drivers = new Map<Value | undefined, Livery>();
  const isFaded = (rows: readonly Row[]): boolean => Boolean(isChosen && !rows.some(isChosen));
  // By name, so that a driver's line stays solid or dashed whoever is ahead.
  const nameOf = ({ team, driver }: Row): string => `${team}\n${driver}`;
  const byName = entrants.toSorted((a, b) => compareText(nameOf(a), nameOf(b)));
  const ofDriver = groupBy(entrants, ({ driver }) => driver);
  for (const [team, rows] of groupBy(byName, (row) => row.team)) {
    const colour = String(rows[0].team_colour ?? SPARE_COLOURS[teams.size % SPARE_COLOURS.length]);
    teams.set(team, { colour, isFaded: isFaded(rows) });
    rows.forEach(({ driver }, seat) => {
      const own = ofDriver.get(driver) ?? [];
      drivers.set(driver, {
        // Drivers whose team is unknown are no teammates.
        ...(team === 'Unknown' ? { colour: spareColour(driver) } : { colour, isSecond: seat > 0 }),
        isFaded: isFaded(own),
        isDisqualified: own.every(wasDisqualified),
      });
    });
  }
  const spare = (name?: Value): Livery => ({ colour: spareColour(name), isFaded: isFaded([]) });
  return {
    team: (name) => teams.get(name) ?? spare(name),
    driver: (code) => drivers.get(code) ?? spare(code),
  };
}

/** For series that have no colour of their own, in turn. */
export const seriesColour = (index: number): string =>
  SPARE_COLOURS[index % SPARE_COLOURS.length] ?? UNKNOWN_COLOUR;
