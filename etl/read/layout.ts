import { squash } from '../../common/text.ts';
import type { InputRole } from '../../schema/fact.ts';
import type { CellType } from './cells.ts';
import type { Origin } from './issues.ts';

export interface Field<Value> {
  type: CellType<Value>;
  /**
   * The headers that the field goes by, best first. Case, accents, spaces and underscores are
   * ignored.
   */
  headers: string[];
  isRequired?: boolean;
}

export type Fields = Record<string, Field<unknown>>;

export function field<Value>(type: CellType<Value>, ...headers: string[]): Field<Value | null> {
  return { type, headers };
}

/** A row without this field is set aside, and a file without its column is not of this layout. */
export function required<Value>(type: CellType<Value>, ...headers: string[]): Field<Value> {
  return { type, headers, isRequired: true };
}

export type RecordOf<Declared extends Fields> = Origin & {
  [Name in keyof Declared]: Declared[Name] extends Field<infer Value> ? Value : never;
};

/** A kind of table that we can read, known by its header. */
export interface Layout<Declared extends Fields = Fields> {
  name: string;
  role: InputRole;
  fields: Declared;
  /** Headers that tell the layout from its look-alikes. A file must have one from each group. */
  marks?: string[][];
  /** Headers that only a look-alike has. */
  notWith?: string[];
  /** Set where tables share their header, and only the file's name tells them apart. `remedy` is for a file of that name with another header. */
  fileName?: { pattern: RegExp; remedy: string };
  /** Whether its rows are facts, each of which must be loaded or accounted for. */
  holdsFacts?: boolean;
  /** Columns that say nothing new, and are not named as unread. */
  redundant?: string[];
  /**
   * Whether the layout is recognised only to avoid a warning about an unknown file. No rows are
   * read.
   */
  isPassedOver?: boolean;
  /** The warning, if any, for a file whose layout is passed over. */
  warning?: (path: string) => string;
  /** Whether rows that name no session are of the race, with no need to warn. */
  isRaceByDefault?: boolean;
  /** Whether a row may end before its last cells. */
  allowsShortRows?: boolean;
}

export function isInMilliseconds(header: string): boolean {
  return /(ms|millis|milliseconds)$/.test(squash(header));
}

/** The names in a header, as they are compared. */
export class Header {
  readonly cells: string[];
  private readonly names: string[];

  constructor(cells: string[]) {
    this.cells = cells.map((cell) => cell.trim());
    this.names = cells.map(squash);
  }

  /** The column of the first of `headers` that is there, or -1. */
  indexOf(headers: readonly string[]): number {
    return (
      headers.map((name) => this.names.indexOf(squash(name))).find((index) => index >= 0) ?? -1
    );
  }

  has(headers: readonly string[]): boolean {
    return this.indexOf(headers) >= 0;
  }

  /** Another column with the same name, or -1. */
  twinOf(index: number): number {
    return this.names.indexOf(this.names[index] ?? '', index + 1);
  }

  isMarkedAs({ marks = [], notWith = [] }: Layout): boolean {
    return marks.every((group) => this.has(group)) && !this.has(notWith);
  }

  missingFields({ fields }: Layout): Field<unknown>[] {
    return Object.values(fields).filter(
      ({ isRequired, headers }) => isRequired && !this.has(headers),
    );
  }

  countFields({ fields }: Layout): number {
    return Object.values(fields).filter(({ headers }) => this.has(headers)).length;
  }
}
