// Cells whose meaning is Formula 1's.
import { fold } from '../../common/text.ts';
import type { WeekendFormat } from '../../racing/calendar.ts';
import { LAP_ORIGINS } from '../../racing/sources.ts';
import { NAME_LENGTH } from '../../schema/table.ts';
import { sessionClockMs, text, textAs, truth, whole, type CellType } from './cells.ts';
import { field } from './layout.ts';

/** Matches the label of a spreadsheet's total or subtotal row, which is no driver. */
export const SUMMARY_ROW = /(^|\s)(sub-?)?totals?:?$|^(average|gesamt(ergebnis)?|summe|totale)$/i;

/** "ver" and "VER*" are VER; a car number that a float column wrote as "44.0" is 44. */
export const driverCode = textAs('a driver code', (cell) => {
  if (SUMMARY_ROW.test(cell)) return undefined;
  const [, code] = /^([a-z]{3})[\s.,;:*†‡]*$/i.exec(cell) ?? [];
  return code?.toUpperCase() ?? cell.replace(/^(\d+)[.,]0$/, '$1');
});

export const compound = textAs('a tyre compound', (cell) => {
  const name = cell
    .normalize('NFKC')
    .toUpperCase()
    .replace(/(?<=\w)[.,;:*†‡]$/, '');
  if (name.length > NAME_LENGTH) return undefined;
  return name === 'UNKNOWN' ? null : name;
});

/** Every code that a lap met, such as "2671". A float column writes "12.0", a spreadsheet "2,671". */
export const statusCodes = textAs('a list of track status codes, such as 1 or 2671', (cell) => {
  const codes = cell.replace(/[.,]0+$/, '').replace(/[.,\s](?=\d{3})/g, '');
  if (codes === '0') return null;
  return /^[1-7]+$/.test(codes) ? codes : undefined;
});

export const qualifyingPart = textAs('a part of qualifying, such as 2 or Q2', (cell) => {
  const [, part] = /^(?:S?Q)?([123])(?:[.,]0+)?$/i.exec(cell) ?? [];
  return part === undefined ? undefined : Number(part);
});

const YES_OR_NO = truth();

/**
 * When the car entered or left the pits. In a yes-or-no column every visit gets the same
 * placeholder moment, so no pit time results.
 */
export const pitMoment: CellType<number> = {
  ...sessionClockMs,
  parse(cell, style) {
    const ms = sessionClockMs.parse(cell, style);
    // A 0 is a lap without a visit, in a table that had its gaps filled.
    if (ms !== undefined) return ms || null;
    const isVisit = YES_OR_NO.parse(cell, style);
    return isVisit === undefined ? undefined : isVisit ? 1000 : null;
  },
};

export const colour = textAs('a colour such as #3671C6', (cell) =>
  /^#?[\da-f]{6}$/i.test(cell) ? `#${cell.replace('#', '').toUpperCase()}` : undefined,
);

/** Users' own files use a Source column for other things, so an unrecognised value is no fault. */
export const source = textAs('the name of a source', (cell) => {
  const name = fold(cell);
  return LAP_ORIGINS.find((origin) => origin === name) ?? null;
});

export const weekendFormat = textAs<WeekendFormat>('conventional, sprint or testing', (cell) => {
  const name = fold(cell);
  if (name === 'conventional' || name === 'testing') return name;
  return /^sprint([_ ](shootout|qualifying))?$/.test(name) ? 'sprint' : undefined;
});

/** The columns, under their usual names, by which a row says which session it belongs to. */
export const EVENT_FIELDS = {
  season: field(whole(0), 'Season', 'Year', 'EventYear'),
  round: field(whole(0, 99), 'Round', 'RoundNumber', 'RaceRound', 'RoundNo'),
  grandPrix: field(
    text,
    'Grand_Prix',
    'EventName',
    'RaceName',
    'GPName',
    'GrandPrixName',
    'Event',
    'Race',
    'GP',
    'Meeting_Name',
  ),
  place: field(
    text,
    'Location',
    'Circuit',
    'CircuitName',
    'Track',
    'TrackName',
    'Venue',
    'VenueName',
    'RaceTrack',
    'RaceLocation',
    'EventLocation',
    'City',
    'CircuitId',
    'Country',
    'CountryName',
  ),
  session: field(text, 'Session', 'SessionName', 'SessionType'),
};
