// A race's flags, penalties, retirements and changes of lead, in order.
import type { Row, Value } from '../../schema/table.ts';
import type { MemberInfo } from '../model/describe.ts';
import type { RaceFacts } from './facts.ts';
import { capitalised, causeText, FLAG_NAMES, hasRetired, nameOf, penaltyName } from './words.ts';

export const TIMELINE_COLUMNS: MemberInfo[] = [
  {
    name: 'lap_number',
    title: 'Lap',
    description: 'The lap. 0 is the grid, and NULL is unknown or after the race.',
    type: 'number',
  },
  {
    name: 'event',
    title: 'Event',
    description: 'safety_car, vsc, red_flag, penalty, retirement or lead.',
    type: 'text',
  },
  { name: 'driver', title: 'Driver', description: 'Whom it concerns.', type: 'text' },
  { name: 'text', title: 'What happened', description: 'The same in words.', type: 'text' },
];

function entry(
  lap: Value | undefined,
  event: string,
  driver: Value | undefined,
  text: string,
): Row {
  return { lap_number: lap ?? null, event, driver: driver ?? null, text };
}

export function timelineOf(facts: RaceFacts): Row[] {
  const { flags, leaders, penalties, results } = facts;
  const entries = [
    ...results.filter(hasRetired).map((row) => {
      const lap = row.laps_completed === null ? null : Number(row.laps_completed) + 1;
      return entry(
        lap,
        'retirement',
        row.driver,
        `${nameOf(facts, row.driver)} retires${causeText(row)}`,
      );
    }),
    ...(flags ?? []).map((row) => {
      const kind = String(row.neutralisation);
      const laps =
        row.first_lap === row.last_lap || kind === 'red_flag' ? '' : `, until lap ${row.last_lap}`;
      return entry(row.first_lap, kind, null, `${capitalised(FLAG_NAMES[kind] ?? kind)}${laps}`);
    }),
    ...leaders.flatMap((driver, before) =>
      driver === leaders[before - 1]
        ? []
        : [entry(before + 1, 'lead', driver, `${nameOf(facts, driver)} leads`)],
    ),
    ...penalties.map((row) => {
      const lap = row.penalty_kind === 'grid' ? 0 : row.lap_number;
      return entry(
        lap,
        'penalty',
        row.driver,
        `${nameOf(facts, row.driver)}: ${penaltyName(row)}${row.offence ? ` (${row.offence})` : ''}`,
      );
    }),
  ];
  const lapOf = ({ lap_number }: Row): number => Number(lap_number ?? Number.MAX_SAFE_INTEGER);
  return entries.sort((a, b) => lapOf(a) - lapOf(b));
}
