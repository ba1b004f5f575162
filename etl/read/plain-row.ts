import type { CellStyle, CellType } from './cells.ts';
import { decodeBytes } from './decode.ts';
import { LIMITS } from './limits.ts';
import { CR, LF } from './lines.ts';
import { standsAt } from './plain-cells.ts';

const QUOTE = 34;

/** Longer than any name or date. */
const LONGEST_CELL_BYTES = 255;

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
  lastCell: Buffer;
  lastLength: number;
  lastValue: unknown;
}

/**
 * The short way through a line that has nothing wrong with it, and no quotes but those around a
 * whole cell. It reports nothing: what it declines, RowReader reads.
 */
export class PlainRowReader {
  /** Where the text of the line that was last read ends. */
  end = 0;
  private readonly slots: Slot[];
  private readonly delimiter: number;
  private readonly mark: number;
  private readonly parse: (field: Placed, cell: string) => unknown;
  /** Where each cell of the line starts, and where it ends. */
  private readonly bounds: Int32Array;

  constructor(
    fields: readonly Placed[],
    { width, delimiter, decimalMark }: CellStyle & { width: number; delimiter: string },
    parse: (field: Placed, cell: string) => unknown,
  ) {
    this.slots = fields.map((field) => ({
      field,
      plain: field.type.plain,
      lastCell: Buffer.allocUnsafe(LONGEST_CELL_BYTES),
      lastLength: -1,
      lastValue: null,
    }));
    this.delimiter = delimiter.charCodeAt(0);
    this.mark = decimalMark.charCodeAt(0);
    this.parse = parse;
    this.bounds = new Int32Array(2 * width);
  }

  /** Puts each field's value in `values`. False if the line needs a closer look. `bytes` must end in a line end. */
  read(bytes: Buffer, from: number, values: unknown[]): boolean {
    const { slots, bounds } = this;
    if (!this.findCells(bytes, from)) return false;
    let isBlank = true;
    for (let at = 0; at < slots.length; at++) {
      const slot = slots[at]!;
      const { index, isRequired } = slot.field;
      const value = this.valueOf(slot, bytes, bounds[2 * index]!, bounds[2 * index + 1]!);
      if (value === undefined || (value === null && isRequired)) return false;
      isBlank &&= value === null;
      values[at] = value;
    }
    return !isBlank;
  }

  private findCells(bytes: Buffer, from: number): boolean {
    const { bounds, delimiter } = this;
    let at = from;
    for (let cell = 0; cell < bounds.length; cell += 2, at++) {
      const isQuoted = bytes[at] === QUOTE;
      const closing = isQuoted ? QUOTE : delimiter;
      bounds[cell] = isQuoted ? ++at : at;
      let byte = bytes[at]!;
      while (byte !== closing && (byte > QUOTE || (byte !== QUOTE && byte !== LF && byte !== CR)))
        byte = bytes[++at]!;
      bounds[cell + 1] = at;
      if (isQuoted && byte !== QUOTE) return false;
      if (isQuoted) byte = bytes[++at]!;
      if (cell + 2 < bounds.length ? byte !== delimiter : byte !== LF && byte !== CR) return false;
    }
    this.end = at - 1;
    return this.end - from <= LIMITS.rowChars;
  }

  private valueOf(slot: Slot, bytes: Buffer, from: number, to: number): unknown {
    const { plain } = slot;
    if (plain) {
      const value = plain.read(bytes, from, to, this.mark);
      if (value >= plain.min && value <= plain.max) return value;
    }
    return slot.lastLength === to - from && standsAt(bytes, from, slot.lastCell, to - from)
      ? slot.lastValue
      : this.parsed(slot, bytes.subarray(from, to));
  }

  private parsed(slot: Slot, bytes: Buffer): unknown {
    if (bytes.length > LONGEST_CELL_BYTES) return undefined;
    const cell = decodeBytes(bytes).trim();
    slot.lastCell.set(bytes);
    slot.lastLength = bytes.length;
    // It may be the header again.
    slot.lastValue = cell === slot.field.column ? undefined : this.parse(slot.field, cell);
    return slot.lastValue;
  }
}
