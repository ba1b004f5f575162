import { existsSync } from 'node:fs';
import { join, resolve, win32 } from 'node:path';
import { environment } from '../../common/environment.ts';
import { UserError } from '../../common/errors.ts';
import type { Source } from '../../cube/export/power-bi/power-query.ts';
import { writeProject } from '../../cube/export/power-bi/write.ts';
import { parseAddress } from '../../warehouse/mysql/address.ts';
import { note } from '../output.ts';

export interface PowerBiOptions {
  db?: string;
  out?: string;
  source?: Source['kind'];
  tables?: string;
  force?: boolean;
}

/** Takes only the host, port and database from the URL, and connects to nothing. */
function mysqlSource(location = ''): { source: Source; advice: string } {
  const isMysql = /^(mysql|mariadb):\//i.test(location);
  const { database, options } = parseAddress(isMysql ? location : 'mysql://127.0.0.1');
  const server = `${options.host?.includes(':') ? `[${options.host}]` : options.host}:${options.port}`;
  const reads = `It reads the MySQL database ${database} at ${server}.`;
  return {
    source: { kind: 'mysql', server, database },
    advice: isMysql
      ? reads
      : `${reads} Name another with --db. For a DuckDB warehouse, use --source parquet.`,
  };
}

function parquetSource(path: string): { source: Source; advice: string } {
  // The project may be written here for a Windows machine, whose path must stay as it is.
  const folder = win32.isAbsolute(path) ? path.replace(/(?<=.)[\\/]+$/, '') : resolve(path);
  const reads = `It reads the Parquet files in ${folder}.`;
  return {
    source: { kind: 'parquet', folder },
    advice: existsSync(join(folder, 'dim_session.parquet'))
      ? reads
      : `${reads} There are none yet: "f1dw export parquet" writes them.`,
  };
}

export async function exportPowerBi({
  db,
  out,
  source: kind,
  tables,
  force,
}: PowerBiOptions): Promise<void> {
  if (!out) throw new UserError('Name a folder for the project with --out.');
  if (tables !== undefined && kind !== 'parquet')
    throw new UserError('--tables names a Parquet export. Add --source parquet.');
  const { source, advice } =
    kind === 'parquet'
      ? parquetSource(tables || out)
      : mysqlSource(db || environment('DATABASE_URL'));
  note(
    `Wrote ${await writeProject(source, out, force)}. Open it in Power BI Desktop, and refresh.`,
  );
  note(advice);
}
