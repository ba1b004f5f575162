import { readdir, readFile, stat } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { codeOf, messageOf, UserError } from '../../common/errors.ts';
import { unzip } from '../../common/zip.ts';

/** The largest real dump inflates to about a tenth of this. */
const MOST_INFLATED_BYTES = 1024 ** 3;

/** The files of a zip or a folder, by their bare names. `flag` is the option that gave the path. */
export async function readCsvFiles(path: string, flag: string): Promise<Map<string, Buffer>> {
  try {
    if (!(await stat(path)).isDirectory()) {
      const files = unzip(path, await readFile(path), (bytes) => {
        if (bytes > MOST_INFLATED_BYTES)
          throw new UserError(
            `${path} inflates to more than the limit of 1 GiB, which no dump of results does.`,
          );
      });
      return new Map([...files].map(([name, bytes]) => [basename(name), bytes]));
    }
    const names = (await readdir(path)).filter((name) => name.endsWith('.csv'));
    return new Map(
      await Promise.all(
        names.map(async (name) => [name, await readFile(join(path, name))] as const),
      ),
    );
  } catch (error) {
    throw codeOf(error)
      ? new UserError(`Cannot read ${path}: ${messageOf(error)}. Give ${flag} a zip or a folder.`)
      : error;
  }
}
