// Jolpica's CSV dump, from its server or from disk.
import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { messageOf, UserError } from '../../common/errors.ts';
import { asObject, asText } from '../../common/json.ts';
import { readJson } from '../upstream/checks.ts';
import { UpstreamError, type Upstream } from '../upstream/upstream.ts';
import { readCsvFiles } from './csv-files.ts';

/** An empty cell is unknown. */
export type DumpRow<Column extends string> = Record<Column | 'id', string>;

/** Reads a table, and refuses it if it lacks one of `columns`. */
export type DumpTables = <Column extends string>(
  table: string,
  ...columns: Column[]
) => DumpRow<Column>[];

/**
 * Downloads the free dump, which is 14 days behind. Resolves to its file, once that matches the
 * hash in Jolpica's index.
 */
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

export async function openDump(path: string): Promise<DumpTables> {
  const files = await readCsvFiles(path, '--dump');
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
