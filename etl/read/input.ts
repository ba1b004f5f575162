// The tables that a load has read, and which of them lie near each other.
import { basename, dirname, sep } from 'node:path';
import { fold } from '../../common/text.ts';
import type { InputRole } from '../../schema/fact.ts';
import type { InputFile } from './input-file.ts';
import type { Fields, Layout } from './layout.ts';
import type { CsvTable } from './table-body.ts';

export const folderOf = (file: InputFile): string => dirname(file.absolutePath);

/** The words of a name that tell a file's kind or format. */
const NO_SUBJECT =
  /^(laps?|laptimes|weather|results?|drivers|messages|details|rcm|data|session|csv|tsv|txt|gz|jsonl?|parquet)?$/;

/** "2023_monza_laps.csv" and "2023-monza.weather.csv" are both about "2023 monza". */
export function subjectOf(file: InputFile): string {
  const words = fold(basename(file.absolutePath))
    .replace(/race.?control/, ' ')
    .split(/[^\p{L}\p{N}]+/u);
  return words
    .filter((word) => !NO_SUBJECT.test(word))
    .sort()
    .join(' ');
}

/** What a load has read, or one season of it. */
export class Input {
  readonly tables: CsvTable[];
  /**
   * The folders that hold laps. A side file, such as weather, in one of them applies to the laps in
   * and below that folder. A side file anywhere else applies to all laps.
   */
  private readonly lapFolders: ReadonlySet<string>;

  /** `lapFolders` has the folders of the lap files that were not read, too. */
  constructor(tables: CsvTable[], lapFolders?: ReadonlySet<string>) {
    this.tables = tables;
    this.lapFolders = lapFolders ?? new Set(this.having('laps').map(({ file }) => folderOf(file)));
  }

  of<Declared extends Fields>(...layouts: Layout<Declared>[]): CsvTable<Declared>[] {
    const wanted: Layout[] = layouts;
    return this.tables.filter(({ layout }) => wanted.includes(layout)) as CsvTable<Declared>[];
  }

  having(role: InputRole): CsvTable[] {
    return this.tables.filter(({ layout }) => layout.role === role);
  }

  /** The tables of a layout that are about `file`, those in or nearest above its folder first. */
  nearest<Declared extends Fields>(
    layout: Layout<Declared>,
    file: InputFile,
  ): CsvTable<Declared>[] {
    const isInReach = (folder: string): boolean =>
      !this.lapFolders.has(folder) || file.absolutePath.startsWith(folder + sep);
    return this.of(layout)
      .filter((table) => isInReach(folderOf(table.file)))
      .map((table) => ({ table, steps: stepsBetween(file, table.file) }))
      .sort((a, b) => a.steps - b.steps)
      .map(({ table }) => table);
  }
}

function stepsBetween(from: InputFile, to: InputFile): number {
  const here = folderOf(from).split(sep);
  const there = folderOf(to).split(sep);
  let shared = 0;
  while (shared < here.length && here[shared] === there[shared]) shared++;
  // A step down leads into another session's folder, so it counts for more than any steps up.
  return here.length - shared + 100 * (there.length - shared);
}
