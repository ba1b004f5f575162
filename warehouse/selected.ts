// The answer to a user's own SELECT, in one form whichever database gave it.
import { UserError } from '../common/errors.ts';
import type { Row, Value } from '../schema/table.ts';
import type { ParquetType } from './parquet.ts';

export interface SelectedColumn {
  name: string;
  type: 'text' | 'number' | 'boolean' | 'date';
  /** It follows from the database's own type, and never from the values. */
  parquetType: ParquetType;
}

export interface Selected {
  columns: SelectedColumn[];
  data: Row[];
  /** Whether there are more rows than the limit let through. */
  truncated: boolean;
}

/** A column with its values as the database writes them, so that no driver has rounded any. */
export interface WrittenColumn extends SelectedColumn {
  /** Whether it holds integers or decimals, which may have more digits than a double. */
  isExact: boolean;
  texts: (string | null)[];
}

export class NotASelectError extends UserError {
  constructor(reason = 'Give one statement: a SELECT, WITH, SHOW or DESCRIBE.') {
    super(`"f1dw sql" only reads the warehouse. ${reason}`);
  }
}

function valueOf(text: string | null, type: SelectedColumn['type']): Value {
  if (text === null) return null;
  if (type === 'boolean') return text !== '0' && text !== 'false';
  if (type !== 'number') return text;
  // JSON has no NaN or infinity. Adding 0 turns -0 into 0.
  return Number.isFinite(Number(text)) ? Number(text) + 0 : null;
}

/** A column is text if a double would change the whole part of one of its numbers. */
function typeOf({ type, isExact, texts }: WrittenColumn): SelectedColumn['type'] {
  const isTooLarge = (text: string | null): boolean =>
    Math.abs(Number(text)) > Number.MAX_SAFE_INTEGER;
  return isExact && texts.some(isTooLarge) ? 'text' : type;
}

/** A row has one value to a name, so the second `driver` of a join becomes `driver_2`. */
function distinctNames(names: readonly string[]): string[] {
  const taken = new Set(names);
  return names.map((name, index) => {
    if (names.indexOf(name) === index) return name;
    let count = 2;
    while (taken.has(`${name}_${count}`)) count++;
    taken.add(`${name}_${count}`);
    return `${name}_${count}`;
  });
}

export function selectedOf(written: readonly WrittenColumn[], limit: number): Selected {
  const names = distinctNames(written.map(({ name }) => name));
  const columns = written.map((column, at) => ({
    name: names[at] ?? '',
    type: typeOf(column),
    parquetType: column.parquetType,
  }));
  const count = written[0]?.texts.length ?? 0;
  const data = Array.from({ length: Math.min(count, limit) }, (_, row) =>
    Object.fromEntries(
      columns.map(({ name, type }, at) => [name, valueOf(written[at]?.texts[row] ?? null, type)]),
    ),
  );
  return { columns, data, truncated: count > limit };
}
