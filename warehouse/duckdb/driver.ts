import type * as NodeApi from '@duckdb/node-api';
import type * as Bindings from '@duckdb/node-bindings';
import { createRequire } from 'node:module';

// `import` would scan each of the package's hundred CommonJS files for exports before running it.
const require = createRequire(import.meta.url);
export const duckdb = require('@duckdb/node-api') as typeof NodeApi;
export const bindings = require('@duckdb/node-bindings') as typeof Bindings;

/** DuckDB would otherwise download extensions when a query seems to want one. */
export function openInstance(
  path: string,
  options: Record<string, string> = {},
): Promise<NodeApi.DuckDBInstance> {
  return duckdb.DuckDBInstance.create(path, {
    autoinstall_known_extensions: 'false',
    autoload_known_extensions: 'false',
    ...options,
  });
}
