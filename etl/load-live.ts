// The way into a load for a session that is being followed, whose laps are in memory.
import { createHash } from 'node:crypto';
import { resolve } from 'node:path';
import { UserError } from '../common/errors.ts';
import { loadLog } from '../schema/tables/load-log.ts';
import type { LiveFiles } from '../timing/live/tables.ts';
import { findLastLoad, newLoadRecord, readLastLoad, takesDemo } from '../warehouse/state.ts';
import type { Warehouse } from '../warehouse/warehouse.ts';
import { loadFound } from './load.ts';
import { recordingFiles } from './recordings/as-files.ts';
import type { LoadSummary } from './summary.ts';

/** Makes an empty warehouse if there is none, so that it can be served before the first lap. */
export async function prepareForLive(warehouse: Warehouse, isDemo: boolean): Promise<void> {
  const last = await findLastLoad(warehouse);
  if (isDemo && last && !takesDemo(last))
    throw new UserError(
      `${warehouse.label} holds real data, so the made-up race stays out. To see it, run: f1dw serve --live --demo --db demo.duckdb`,
    );
  if (last) return;
  const nothing = { input_hash: '', is_rebuild: false, sessions: 0, rows_read: 0, faults: 0 };
  await warehouse.write(async (db) => {
    if (!(await readLastLoad(db)))
      await db.insert(loadLog, [newLoadRecord(undefined, { ...nothing, is_demo: isDemo })]);
  });
}

/** `path` is that of the recording, from which the same tables can be had again. */
export async function loadLive(
  warehouse: Warehouse,
  tables: LiveFiles,
  { path, isDemo }: { path: string; isDemo: boolean },
): Promise<LoadSummary> {
  const hash = createHash('sha256').update(JSON.stringify(tables)).digest('hex');
  const files = recordingFiles([{ path, absolutePath: isDemo ? path : resolve(path) }], () =>
    Promise.resolve({ tables, warnings: [], damage: [] }),
  );
  const found = {
    paths: [path],
    hashes: new Map(files.map((file) => [file, hash])),
    skipped: [],
    settings: '',
    inputHash: hash,
    isDemo,
    isLive: true,
    last: undefined,
    known: new Map(),
  };
  // The made-up race begins afresh each time.
  const options = isDemo ? { keepRicher: false } : {};
  return loadFound({ warehouse, options, found });
}
