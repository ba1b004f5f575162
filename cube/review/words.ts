// The words in which a race is told.
import { counted } from '../../common/text.ts';
import type { Row, Value } from '../../schema/table.ts';
import type { RaceFacts } from './facts.ts';

export const FLAG_NAMES: Record<string, string> = {
  safety_car: 'safety car',
  vsc: 'virtual safety car',
  red_flag: 'red flag',
};

export function nameOf({ results, drives }: RaceFacts, driver: Value | undefined): string {
  return String(
    [...results, ...drives].find((row) => row.driver === driver)?.driver_name ?? driver,
  );
}

export function ordinal(place: Value | undefined): string {
  const suffixes: Partial<Record<Intl.LDMLPluralRule, string>> = {
    one: 'st',
    two: 'nd',
    few: 'rd',
  };
  const rule = new Intl.PluralRules('en', { type: 'ordinal' }).select(Number(place));
  return `${place}${suffixes[rule] ?? 'th'}`;
}

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

export function penaltyName({ penalty_kind, penalty_seconds, grid_places }: Row): string {
  const seconds = penalty_seconds ? `${penalty_seconds} s ` : '';
  const names: Record<string, string> = {
    drive_through: 'drive-through penalty',
    stop_and_go: `${seconds}stop-and-go penalty`,
    grid: grid_places
      ? `grid penalty of ${counted(Number(grid_places), 'place')}`
      : 'sent to the back of the grid',
  };
  return names[String(penalty_kind)] ?? `${seconds}penalty`;
}

export function hasRetired({ outcome }: Row): boolean {
  return !['finished', 'disqualified', 'did_not_start'].includes(String(outcome));
}

/** Such as " (gearbox)". Nothing where the source gives no cause. */
export function causeText({ outcome, status }: Row): string {
  return outcome === 'unknown_retirement' || !status ? '' : ` (${String(status).toLowerCase()})`;
}
