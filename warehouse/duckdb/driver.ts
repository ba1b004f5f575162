import { DuckDBInstance } from '@duckdb/node-api';

/** DuckDB would otherwise download extensions when a query seems to want one. */
export function openInstance(
  path: string,
  options: Record<string, string> = {},
): Promise<DuckDBInstance> {
  return DuckDBInstance.create(path, {
    autoinstall_known_extensions: 'false',
    autoload_known_extensions: 'false',
    ...options,
  });
}
