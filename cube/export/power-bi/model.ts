// Which tables Power BI imports, and how they relate, sort and drill down.
import { indexBy } from '../../../common/collections.ts';
import { CORNER_CLASS_NAMES } from '../../../racing/corners.ts';
import { SESSION_KINDS } from '../../../racing/sessions.ts';
import { DIMENSIONS, FACTS, isFact } from '../../../schema/star.ts';
import { keyColumn, type Table } from '../../../schema/table.ts';
import { dimLapNumber, dimTrackStatus } from '../../../schema/tables/lap-dimensions.ts';
import { dimDriver, dimSchedule, dimSession } from '../../../schema/tables/shared-dimensions.ts';
import { factCorner } from '../../../schema/tables/trace-facts.ts';
import { CUBES } from '../../model/cubes.ts';
import { lookUp } from '../../query/errors.ts';
import type { Described, Dimension } from '../../model/model.ts';

/** A fact without a cube has no measure. The samples of traces are one, and the largest table. */
export const MODEL_TABLES: Table[] = [
  ...DIMENSIONS,
  ...FACTS.filter((fact) => Object.values(CUBES).some((cube) => cube.fact === fact)),
];

export interface Relationship {
  fact: Table;
  column: string;
  dimension: Table;
}

/** Each leads from a fact to a dimension and filters one way, so two tables never have two paths. */
export const RELATIONSHIPS: Relationship[] = MODEL_TABLES.filter(isFact).flatMap((fact) =>
  Object.entries(fact.columns).flatMap(([column, { references }]) => {
    // A plain lap number has no foreign key, but equals the dimension's key.
    const dimension = references ?? (column === 'lap_number' ? dimLapNumber : undefined);
    return dimension ? [{ fact, column, dimension }] : [];
  }),
);

export function isHidden(table: Table, column: string): boolean {
  return (
    column.endsWith('_key') ||
    RELATIONSHIPS.some((link) => link.fact === table && link.column === column) ||
    // Two people can share a code, and a slicer on it would merge them.
    (table === dimDriver && column === 'code')
  );
}

export interface SortOrder {
  table: Table;
  column: string;
  by: string;
  /** If set, the import adds the column `by`, with each value's place in this list. */
  values?: readonly string[];
}

export const SORT_ORDERS: SortOrder[] = [
  { table: dimSchedule, column: 'month_name', by: 'month' },
  { table: dimTrackStatus, column: 'name', by: keyColumn(dimTrackStatus) },
  { table: dimSession, column: 'kind', by: 'kind_order', values: SESSION_KINDS },
  {
    table: factCorner,
    column: 'corner_class',
    by: 'corner_class_order',
    values: CORNER_CLASS_NAMES,
  },
];

/** The cubes' hierarchies that lie in `table`. Power BI has none across tables. */
export function hierarchiesOf(table: Table): (Described & { levels: Dimension[] })[] {
  const all = Object.values(CUBES).flatMap(({ hierarchies, dimensions }) =>
    Object.values(hierarchies).map((hierarchy) => ({
      ...hierarchy,
      levels: hierarchy.levels.map((level) => lookUp(dimensions, level, 'dimension')),
    })),
  );
  const own = all.filter(({ levels }) => levels.every((level) => level.table === table));
  return [...indexBy(own, ({ title }) => title).values()];
}
