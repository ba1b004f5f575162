// A season's laps are all held until each has found its session. As objects they took over twice the
// memory, which V8 then copied twice. So they lie in columns, and a row only points there.
import type { InputFile } from './input-file.ts';
import type { Origin } from './issues.ts';
import type { Fields, RowForm } from './layout.ts';

/** Pages grow from about one driver's race to the whole field's, as a file may hold either. */
const FIRST_PAGE_ROWS = 64;
const PAGE_ROWS = 1024;

/** Every column is this one until it is given a value. */
const NO_NUMBERS = new Float64Array(PAGE_ROWS).fill(NaN);
const NO_PLACES = new Uint32Array(PAGE_ROWS);

class Page {
  rowCount = 0;
  readonly capacity: number;
  readonly file: InputFile;
  /** By field. NaN stands for null. */
  private readonly numbers: Float64Array[];
  /** For the fields that are no numbers, where each row's value is among `values`. */
  private readonly places: Uint32Array[];
  private readonly values: unknown[] = [null];

  constructor(file: InputFile, width: number, capacity: number) {
    this.file = file;
    this.capacity = capacity;
    this.numbers = Array.from({ length: width }, () => NO_NUMBERS);
    this.places = Array.from({ length: width }, () => NO_PLACES);
  }

  numberAt(column: number, at: number): number | null {
    const value = this.numbers[column]![at]!;
    // An integer needs no memory of its own.
    return (value | 0) === value ? value | 0 : Number.isNaN(value) ? null : value;
  }

  valueAt(column: number, at: number): unknown {
    return this.values[this.places[column]![at]!];
  }

  setNumber(column: number, at: number, value: unknown): void {
    let numbers = this.numbers[column]!;
    if (numbers === NO_NUMBERS) {
      if (value === null) return;
      numbers = this.numbers[column] = NO_NUMBERS.slice(0, this.capacity);
    }
    numbers[at] = (value as number | null) ?? NaN;
  }

  setValue(column: number, at: number, value: unknown): void {
    let places = this.places[column]!;
    if (places === NO_PLACES) {
      if (value === null) return;
      places = this.places[column] = NO_PLACES.slice(0, this.capacity);
    }
    const above = at > 0 ? places[at - 1]! : 0;
    places[at] = this.values[above] === value ? above : this.values.push(value) - 1;
  }
}

/** Its rows are read and written like any others, but cannot be copied by spreading them. */
export function asColumns(fields: Fields): RowForm {
  class PackedRow implements Origin {
    declare readonly page: Page;
    declare readonly at: number;
    declare readonly line: number;

    constructor(page: Page, at: number, line: number) {
      this.page = page;
      this.at = at;
      this.line = line;
    }

    get file(): InputFile {
      return this.page.file;
    }
  }
  const all = Object.keys(fields);
  const isNumber = Object.values(fields).map(({ type }) => type.plain !== undefined);
  all.forEach((name, column) => {
    Object.defineProperty(
      PackedRow.prototype,
      name,
      isNumber[column]
        ? {
            get(this: PackedRow) {
              return this.page.numberAt(column, this.at);
            },
            set(this: PackedRow, value: unknown) {
              this.page.setNumber(column, this.at, value);
            },
          }
        : {
            get(this: PackedRow) {
              return this.page.valueAt(column, this.at);
            },
            set(this: PackedRow, value: unknown) {
              this.page.setValue(column, this.at, value);
            },
          },
    );
  });
  return (file, names) => {
    const columns = names.map((name) => all.indexOf(name));
    let page = new Page(file, all.length, FIRST_PAGE_ROWS);
    return (values, line) => {
      if (page.rowCount === page.capacity)
        page = new Page(file, all.length, Math.min(4 * page.capacity, PAGE_ROWS));
      const at = page.rowCount++;
      for (let index = 0; index < columns.length; index++) {
        const column = columns[index]!;
        if (isNumber[column]) page.setNumber(column, at, values[index]);
        else page.setValue(column, at, values[index]);
      }
      return new PackedRow(page, at, line);
    };
  };
}
