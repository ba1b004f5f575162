// Writes the raw feed to files, from which a session can always be loaded again.
import { closeSync, mkdirSync, openSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf, UserError } from '../common/errors.ts';
import { HOUR_MS } from '../common/time.ts';

const NAME = /^\d{4}-\d\d-\d\dT[\d.]{10}Z\.txt$/;

/**
 * A recording this recent may be of a running session: none has lasted longer, with all its delays.
 */
const RESUMABLE_MS = 6 * HOUR_MS;

export class Recorder {
  /** The file that is being written, or was last. */
  path = '';
  private readonly folder: string;
  private handle: number | undefined;

  constructor(folder: string) {
    this.folder = folder;
    this.guarded(() => mkdirSync(folder, { recursive: true }));
  }

  /** What earlier runs have written of a session that may still be running. */
  recentFiles(): string[] {
    return readdirSync(this.folder)
      .filter((name) => NAME.test(name))
      .map((name) => join(this.folder, name))
      .filter((path) => statSync(path).mtimeMs > Date.now() - RESUMABLE_MS);
  }

  /** Unbuffered, so that a kill loses nothing that was heard. */
  write(line: string): void {
    this.guarded(() => {
      if (this.handle === undefined) {
        this.path = join(this.folder, `${new Date().toISOString().replaceAll(':', '')}.txt`);
        this.handle = openSync(this.path, 'a');
      }
      writeFileSync(this.handle, `${line}\n`);
    });
  }

  /** The next line, if there is one, begins a new file. */
  close(): void {
    if (this.handle !== undefined) closeSync(this.handle);
    this.handle = undefined;
  }

  private guarded(work: () => void): void {
    try {
      work();
    } catch (error) {
      throw new UserError(
        `Cannot write the recording in ${this.folder}: ${messageOf(error)}. Make room, or name another folder with --recordings.`,
      );
    }
  }
}
