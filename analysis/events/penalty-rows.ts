// Race control's penalties and F1DB's, none of them twice.
import { sum } from '../../common/statistics.ts';
import { isRace } from '../../racing/sessions.ts';
import { rowOf, type RowOf } from '../../schema/table.ts';
import { factMessage, factPenalty, type PenaltyKind } from '../../schema/tables/event-facts.ts';
import { factResult } from '../../schema/tables/history-facts.ts';
import { UNKNOWN_KEY } from '../../schema/tables/shared-dimensions.ts';
import { sharedKeys, type Derived, type Lookups, type RowsOf } from '../rows/session.ts';
import { announcedPenalties, type Announced } from './announced-penalties.ts';

type Penalty = Partial<RowOf<typeof factPenalty>>;
type Result = RowOf<typeof factResult>;
type Message = RowOf<typeof factMessage>;
type Heard = Announced<Message>;

/** What is added to the result in place of a penalty that there was no time to serve. */
const IN_LIEU_MS: Partial<Record<PenaltyKind, number>> = {
  drive_through: 20_000,
  stop_and_go: 30_000,
};

/** F1DB has the sum of what was added to a result. Only what race control cannot account for is news. */
function unannouncedMs({ driver_key, time_penalty_ms }: Result, heard: readonly Heard[]): number {
  const open = heard.filter(({ told, isServed }) => told.driver_key === driver_key && !isServed);
  return (
    (time_penalty_ms ?? 0) - sum(open.map(({ kind, timeMs }) => IN_LIEU_MS[kind] ?? timeMs ?? 0))
  );
}

function onRecord(result: Result, heard: readonly Heard[]): Penalty[] {
  const own: Penalty = { ...sharedKeys(result), source: 'f1db' };
  const penalty_ms = unannouncedMs(result, heard);
  const penalties: Penalty[] = [];
  if (result.has_grid_penalty)
    penalties.push({ ...own, penalty_kind: 'grid', grid_places: result.grid_penalty_places });
  if (penalty_ms > 0) penalties.push({ ...own, penalty_kind: 'time', penalty_ms });
  return penalties;
}

/** A message knows only the cars that have timed laps. The result knows the rest, by their codes. */
function withDriver(message: Message, results: readonly Result[], lookups: Lookups): Message {
  if (message.driver_key !== UNKNOWN_KEY || message.drivers === null) return message;
  const result = results.find(({ driver_key }) => lookups.driverOf(driver_key) === message.drivers);
  return result ? { ...message, ...sharedKeys(result) } : message;
}

export function derivePenalties(rowsOf: RowsOf, lookups: Lookups): Derived {
  const messages = rowsOf(factMessage).toSorted((a, b) => a.message_number - b.message_number);
  const results = rowsOf(factResult)
    .filter(({ time_penalty_ms }) => time_penalty_ms !== null)
    .sort((a, b) => Number(a.position_order) - Number(b.position_order));
  if (!isRace(lookups.kind) || messages.length + results.length === 0) return [];
  const heard = announcedPenalties(
    messages.map((one) => withDriver(one, rowsOf(factResult), lookups)),
  );
  const penalties = [
    ...heard.map(({ told, kind, timeMs, offence }): Penalty => ({
      ...sharedKeys(told),
      penalty_kind: kind,
      offence,
      lap_number: told.lap_number,
      penalty_ms: timeMs,
      source: 'race_control',
    })),
    ...results.flatMap((result) => onRecord(result, heard)),
  ];
  const rows = penalties.map((penalty, before) =>
    rowOf(factPenalty, { ...penalty, penalty_number: before + 1 }),
  );
  return [[factPenalty, rows]];
}
