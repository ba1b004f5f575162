import type { CellStyle, CellType } from './cells.ts';

/** A field of a layout, at its place in a file. */
export interface Placed {
  index: number;
  column: string;
  type: CellType<unknown>;
  isRequired: boolean;
}

interface Slot {
  field: Placed;
  plain: CellType<unknown>['plain'];
  /** The last cell that had to be parsed, and its value. A name or a date mostly repeats the one above. */
  lastCell: string | null;
  lastValue: unknown;
}

/** The short way through a line that has no quotes and nothing wrong with it. It reports nothing: what it declines, RowReader reads. */
export class PlainRowReader {
  private readonly slots: Slot[];
  private readonly delimiter: string;
  private readonly parse: (field: Placed, cell: string) => unknown;
  /** Where each cell of the line starts, and where one more would. */
  private readonly starts: Int32Array;

  constructor(
    fields: readonly Placed[],
    { width, delimiter, decimalMark }: CellStyle & { width: number; delimiter: string },
    parse: (field: Placed, cell: string) => unknown,
  ) {
    this.slots = fields.map((field) => ({
      field,
      plain: decimalMark === '.' ? field.type.plain : undefined,
      lastCell: null,
      lastValue: null,
    }));
    [this.delimiter, this.parse, this.starts] = [delimiter, parse, new Int32Array(width + 1)];
  }

  /** Puts each field's value in `values`. False if the line needs a closer look. */
  read(line: string, values: unknown[]): boolean {
    const { slots, starts } = this;
    if (!this.findCells(line)) return false;
    let isBlank = true;
    for (let at = 0; at < slots.length; at++) {
      const slot = slots[at]!;
      const { index, isRequired } = slot.field;
      const value = this.valueOf(slot, line, starts[index]!, starts[index + 1]! - 1);
      if (value === undefined || (value === null && isRequired)) return false;
      isBlank &&= value === null;
      values[at] = value;
    }
    return !isBlank;
  }

  private findCells(line: string): boolean {
    const { starts, delimiter } = this;
    const width = starts.length - 1;
    for (let cell = 1; cell < width; cell++) {
      const start = line.indexOf(delimiter, starts[cell - 1]) + 1;
      if (start === 0) return false;
      starts[cell] = start;
    }
    starts[width] = line.length + 1;
    return !line.includes(delimiter, starts[width - 1]);
  }

  private valueOf(slot: Slot, line: string, from: number, to: number): unknown {
    const { plain, lastCell, field } = slot;
    if (plain) {
      const value = plain.read(line, from, to);
      if (value >= plain.min && value <= plain.max) return value;
    }
    if (lastCell?.length !== to - from || !line.startsWith(lastCell, from)) {
      slot.lastCell = line.slice(from, to);
      const cell = slot.lastCell.trim();
      // It may be the header again.
      slot.lastValue = cell === field.column ? undefined : this.parse(field, cell);
    }
    return slot.lastValue;
  }
}
