// A large input's rows wait on disk, sorted into parts such as seasons, so that only one part's are in memory at a time.
import { closeSync, mkdtempSync, openSync, readSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { groupBy } from '../../common/collections.ts';
import { messageOf, UserError } from '../../common/errors.ts';
import { sum } from '../../common/statistics.ts';
import type { CsvRecord } from './records.ts';

export type SpilledRecord = Omit<CsvRecord, 'cells'>;

interface Piece<Owner> {
  owner: Owner;
  lineCount: number;
  offset: number;
  bytes: number;
}

/**
 * A part with fewer rows is taken for mistyped cells. Its rows join another part of the same
 * file, where the rows around them can expose the mistake.
 */
const FEWEST_ROWS = 20;

export class SpillFile<Owner> {
  private readonly pieces = new Map<number, Piece<Owner>[]>();
  private folder: string | undefined;
  private handle: number | undefined;
  private bytes = 0;

  put(owner: Owner, part: number, records: readonly CsvRecord[]): void {
    const buffer = Buffer.from(JSON.stringify(records.map(({ line, text }) => ({ line, text }))));
    try {
      this.handle ??= this.open();
      writeFileSync(this.handle, buffer);
    } catch (error) {
      throw new UserError(
        `A large load needs room in ${tmpdir()}: ${messageOf(error)}. Make room, or set TMPDIR.`,
      );
    }
    if (!this.pieces.has(part)) this.pieces.set(part, []);
    this.pieces
      .get(part)
      ?.push({ owner, lineCount: records.length, offset: this.bytes, bytes: buffer.length });
    this.bytes += buffer.length;
  }

  /** Part by part, each owner's rows in the order of its lines. */
  *parts(): Generator<Map<Owner, () => Generator<SpilledRecord[]>>> {
    const all = [...this.pieces].sort(([a], [b]) => a - b).map(([, pieces]) => pieces);
    const isStray = (pieces: Piece<Owner>[]): boolean =>
      sum(pieces.map(({ lineCount }) => lineCount)) < FEWEST_ROWS;
    const parts = all.filter((pieces) => !isStray(pieces));
    for (const stray of all.filter(isStray).flat()) {
      const home = parts.find((pieces) => pieces.some(({ owner }) => owner === stray.owner));
      if (home) home.push(stray);
      else parts.push([stray]);
    }
    for (const part of parts)
      yield new Map(
        [...groupBy(part, ({ owner }) => owner)].map(([owner, pieces]) => [
          owner,
          () => this.read(pieces),
        ]),
      );
  }

  close(): void {
    if (this.handle !== undefined) closeSync(this.handle);
    if (this.folder) rmSync(this.folder, { recursive: true, force: true });
  }

  private *read(pieces: readonly Piece<Owner>[]): Generator<SpilledRecord[]> {
    for (const { offset, bytes } of pieces) {
      const buffer = Buffer.alloc(bytes);
      readSync(this.handle ?? -1, buffer, 0, bytes, offset);
      yield JSON.parse(buffer.toString()) as SpilledRecord[];
    }
  }

  private open(): number {
    this.folder = mkdtempSync(join(tmpdir(), 'f1dw-'));
    const handle = openSync(join(this.folder, 'rows'), 'a+');
    // Outside Windows an open file can be unlinked, so even a killed load leaves nothing behind.
    if (process.platform !== 'win32') rmSync(this.folder, { recursive: true });
    return handle;
  }
}
