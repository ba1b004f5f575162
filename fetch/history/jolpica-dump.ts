// Jolpica's CSV dump, from its server or from disk.
import { createHash } from 'node:crypto';
import { readdir, readFile, stat } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { codeOf, messageOf, UserError } from '../../common/errors.ts';
import { unzip } from '../../common/zip.ts';
import { asObject, asText } from '../../common/json.ts';
import { readJson } from '../upstream/checks.ts';
import { UpstreamError, type Upstream } from '../upstream/upstream.ts';

/** The real dump inflates to about a tenth of this. */
const MOST_INFLATED_BYTES = 1024 ** 3;

/** An empty cell is unknown. */
export type DumpRow<Column extends string> = Record<Column | 'id', string>;

/** Reads a table, and refuses it if it lacks one of `columns`. */
export type DumpTables = <Column extends string>(
  table: string,
  ...columns: Column[]
) => DumpRow<Column>[];

/** The free dump, which is 14 days behind. Resolves to the file, once it has the hash that the index gives. */
export async function downloadDump(upstream: Upstream): Promise<string> {
  const { content: index } = await upstream.get({
    service: 'jolpica',
    path: 'data/dumps/download/',
    settledMs: Infinity,
    read: readJson,
  });
  const expected = asText(asObject(asObject(index.delayed_dumps)?.csv)?.file_hash)?.toLowerCase();
  if (!expected)
    throw new UserError(
      "Jolpica's index of dumps names no CSV dump. Download one yourself, and give it with --dump.",
    );
  const dump = await upstream.get({
    service: 'jolpica',
    path: 'data/dumps/download/delayed/?dump_type=csv',
    async read(file) {
      const actual = createHash('sha256')
        .update(await readFile(file))
        .digest('hex');
      if (actual !== expected)
        throw new UpstreamError('passing', "its SHA-256 hash is not the one in Jolpica's index");
    },
  });
  return dump.file;
}

async function readFiles(path: string): Promise<Map<string, Buffer>> {
  try {
    if (!(await stat(path)).isDirectory()) {
      return unzip(path, await readFile(path), (bytes) => {
        if (bytes > MOST_INFLATED_BYTES)
          throw new UserError(
            `${path} inflates to more than the limit of 1 GiB, so it is not Jolpica's dump.`,
          );
      });
    }
    const names = (await readdir(path)).filter((name) => name.endsWith('.csv'));
    return new Map(
      await Promise.all(
        names.map(async (name) => [name, await readFile(join(path, name))] as const),
      ),
    );
  } catch (error) {
    throw codeOf(error)
      ? new UserError(`Cannot read ${path}: ${messageOf(error)}. Give --dump a zip or a folder.`)
      : error;
  }
}

export async function openDump(path: string): Promise<DumpTables> {
  const files = new Map(
    [...(await readFiles(path))].map(([name, bytes]) => [basename(name), bytes]),
  );
  return <Column extends string>(table: string, ...columns: Column[]) => {
    const name = `formula_one_${table}.csv`;
    const refusal = (problem: string): UserError =>
      new UserError(`${join(path, name)}: ${problem}. Use Jolpica's CSV dump as it comes.`);
    const bytes = files.get(name);
    if (!bytes) throw refusal('the file is missing');
    // Only the wanted columns are kept: the laps alone are 700,000 rows.
    const wanted = ['id', ...columns];
    const keep = (header: string[]): (string | false)[] => {
      const missing = wanted.find((column) => !header.includes(column));
      if (missing) throw refusal(`line 1 has no column ${missing}`);
      return header.map((column) => wanted.includes(column) && column);
    };
    try {
      return parse<DumpRow<Column>>(bytes, {
        bom: true,
        skip_empty_lines: true,
        columns: keep as never,
      });
    } catch (error) {
      throw error instanceof UserError ? error : refusal(messageOf(error));
    }
  };
}
