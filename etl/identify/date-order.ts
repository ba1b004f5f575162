// 05/11/2023 is in November or in May. Evidence settles it, or the user does; we never guess.
import { dirname } from 'node:path';
import { distinctKeys, isKnown, unique } from '../../common/collections.ts';
import { isoDate } from '../../common/time.ts';
import {
  certainDate,
  dependsOnOrder,
  epochMsUnder,
  possibleOrders,
  writtenDate,
  type DateOrder,
  type WrittenDate,
} from '../read/dates.ts';
import { refuse } from '../read/limits.ts';
import type { CsvTable } from '../read/table-body.ts';

/** Settles the order of day and month in a load's tables. Both readings then hold the true date. */
export class DateSettler {
  private readonly tables: readonly CsvTable[];
  private readonly stated: DateOrder | undefined;
  private readonly open = new Map<CsvTable, WrittenDate[]>();
  private readonly evident = new Map<CsvTable, DateOrder>();

  constructor(tables: readonly CsvTable[], stated?: DateOrder) {
    this.tables = tables;
    this.stated = stated;
    for (const table of tables) {
      const dates = datesOf(table).filter(dependsOnOrder);
      const [order, another] = possibleOrders(dates);
      if (!order)
        this.refuse(
          table,
          'some dates have the day first and some the month. Write them all as 2023-11-05.',
        );
      if (dates.length > 0) this.open.set(table, dates);
      if (!another) this.evident.set(table, order);
    }
  }

  /** `fits` says whether a date is borne out by what else is known, such as the calendar. */
  settle(table: CsvTable, fits: (epochMs: number) => boolean = () => false): void {
    const dates = this.open.get(table);
    if (!dates) return;
    const fitting = possibleOrders(dates).filter((order) =>
      dates.every((date) => fits(epochMsUnder(order, date))),
    );
    const order =
      this.evident.get(table) ?? this.stated ?? only(fitting) ?? only(this.ordersBeside(table));
    if (!order) {
      const { dmyMs = 0, mdyMs = 0 } = dates[0] ?? {};
      this.refuse(
        table,
        `a date could be ${isoDate(dmyMs)} or ${isoDate(mdyMs)}. Add --date-order dmy or --date-order mdy.`,
      );
    }
    // A date may be shared with other files, so it is replaced rather than changed.
    const settled = new Map(dates.map((date) => [date, certainDate(epochMsUnder(order, date))]));
    for (const name of dateFields(table)) {
      for (const row of table.rows) row[name] = settled.get(row[name] as WrittenDate) ?? row[name];
    }
    this.open.delete(table);
  }

  /** The date orders evident in the table's folder, whose files one program probably saved. */
  private ordersBeside(table: CsvTable): DateOrder[] {
    const folder = dirname(table.file.absolutePath);
    return unique(
      this.tables.flatMap(
        (other) => (dirname(other.file.absolutePath) === folder && this.evident.get(other)) || [],
      ),
    );
  }

  private refuse(table: CsvTable, problem: string): never {
    const row = table.rows.find((row) =>
      dateFields(table).some((name) => row[name] && dependsOnOrder(row[name] as WrittenDate)),
    );
    refuse(table.file.path, row?.line ?? null, problem);
  }
}

function only<Item>(items: readonly Item[]): Item | undefined {
  return items.length === 1 ? items[0] : undefined;
}

function dateFields({ layout, columns }: CsvTable): string[] {
  return [...columns].filter((name) => layout.fields[name]?.type === writtenDate);
}

export function datesOf(table: CsvTable): WrittenDate[] {
  const dates = dateFields(table).flatMap((name) => distinctKeys(table.rows, (row) => row[name]));
  return unique(dates).filter(isKnown) as WrittenDate[];
}
