import type { Input } from '../../../read/input.ts';
import type { Fields, Layout, RecordOf } from '../../../read/layout.ts';
import { refuse } from '../../../read/limits.ts';

/** Returns the rows of the one table with this layout. A second means two dumps, and is refused. */
export function onlyTable<Declared extends Fields>(
  input: Input,
  layout: Layout<Declared>,
): RecordOf<Declared>[] {
  const [table, another] = input.of(layout);
  if (table && another) {
    refuse(
      another.file.path,
      null,
      `${table.file.path} holds ${layout.name} too, and two dumps do not share their ids. Load one at a time.`,
    );
  }
  return table?.rows ?? [];
}

/** Refuses a dump that lacks any of `layouts`. The error names `anyFile`, any file of the dump. */
export function requireTables(input: Input, layouts: readonly Layout[], anyFile: string): void {
  const missing = layouts.filter((layout) => input.of(layout).length === 0);
  if (missing.length === 0) return;
  refuse(
    anyFile,
    null,
    `its ids mean nothing without the ${missing.map(({ name }) => name).join(' and ')}. Load the whole folder or zip.`,
  );
}
