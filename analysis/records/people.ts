// Fills in drivers' ages and teammates in the official lists.
import { DAY_MS, epochMsOf } from '../../common/time.ts';
import { teammatesOf } from '../../racing/teammates.ts';
import type { RowOf } from '../../schema/table.ts';
import type { factResult } from '../../schema/tables/history-facts.ts';
import type { dimDriver } from '../../schema/tables/shared-dimensions.ts';
import type { OfficialList } from './official-list.ts';

export type DriverOf = (key: number) => RowOf<typeof dimDriver> | undefined;

export function writeAges(
  { session, rows }: OfficialList<RowOf<typeof factResult>>,
  driverOf: DriverOf,
): void {
  const day = String(session.schedule_key).replace(/(\d{4})(\d\d)(\d\d)/, '$1-$2-$3');
  for (const row of rows) {
    const born = (session.schedule_key > 0 && driverOf(row.driver_key)?.date_of_birth) || null;
    row.age_days = born === null ? null : (epochMsOf(day) - epochMsOf(born)) / DAY_MS;
    row.age_years =
      born === null ? null : parseInt(day) - parseInt(born) - Number(day.slice(5) < born.slice(5));
  }
}

export function writeTeammates(
  rows: readonly { driver_key: number; team_key: number; teammate: string | null }[],
  driverOf: DriverOf,
): void {
  const teammates = teammatesOf(rows, ({ team_key }) => team_key || null);
  for (const row of rows) {
    const { driver_key = row.driver_key } = teammates.get(row) ?? {};
    const other = driver_key === row.driver_key ? undefined : driverOf(driver_key);
    row.teammate = other ? (other.full_name ?? other.code) : null;
  }
}
