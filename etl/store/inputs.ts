import { existsSync } from 'node:fs';
import { loadInput } from '../../schema/tables/load-log.ts';
import type { Writer } from '../../warehouse/warehouse.ts';
import type { InputRecord, KnownFiles } from '../changes/known.ts';

const COMPARED = ['stamp', 'sha256', 'role', 'session_keys', 'context_hash', 'faults'] as const;

/** Writes the records that differ from those `known`, and forgets the files that are gone. */
export async function writeInputs(
  db: Writer,
  records: readonly InputRecord[],
  known: KnownFiles,
): Promise<void> {
  const changed = records.filter((record) =>
    COMPARED.some((name) => record[name] !== known.get(record.path)?.[name]),
  );
  const paths = new Set(records.map(({ path }) => path));
  const gone = [...known.values()].filter(({ path }) => !paths.has(path) && !existsSync(path));
  await db.delete(loadInput, { file_id: [...changed, ...gone].map(({ file_id }) => file_id) });
  await db.insert(loadInput, changed);
}
