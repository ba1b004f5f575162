// F1DB's CSV release, from its page or from disk. Its tables are kept as they come.
import { join } from 'node:path';
import { messageOf, UserError } from '../../common/errors.ts';
import { writeWhole } from '../../common/files.ts';
import { F1DB_GRID_TABLES, F1DB_TABLES, f1dbFileName } from '../../racing/f1db-tables.ts';
import { UpstreamError, type Upstream } from '../upstream/upstream.ts';
import { readCsvFiles } from './csv-files.ts';

export type Release = Map<string, Buffer>;

/** Reads the tables that a load needs, and throws if any is missing. */
export async function readRelease(path: string): Promise<Release> {
  const files = await readCsvFiles(path, '--f1db');
  const grids = F1DB_GRID_TABLES.map(f1dbFileName).filter((name) => files.has(name));
  return new Map(
    [...F1DB_TABLES.map(f1dbFileName), ...grids].map((name) => {
      const bytes = files.get(name);
      if (bytes) return [name, bytes];
      throw new UserError(
        `${join(path, name)}: the file is missing. Use F1DB's CSV release as it comes.`,
      );
    }),
  );
}

export async function downloadRelease(upstream: Upstream): Promise<Release> {
  const { content } = await upstream.get({
    service: 'f1db',
    path: 'f1db-csv.zip',
    // There is a new release after every race, so a cached copy is never final.
    settledMs: Infinity,
    read: (file) =>
      readRelease(file).catch((error: unknown) => {
        throw new UpstreamError(
          'passing',
          `it is no whole release (${messageOf(error).replace(file, 'the zip')})`,
        );
      }),
  });
  return content;
}

/** Writes the release unpacked, so that a load need not inflate it to see that it is unchanged. */
export async function writeRelease(release: Release, folder: string): Promise<string[]> {
  for (const [name, bytes] of release) await writeWhole(join(folder, name), bytes);
  return [...release.keys()];
}
