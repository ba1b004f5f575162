import type { TraceLevel } from '../../racing/channels.ts';
import type { KnownFiles } from '../changes/known.ts';
import { openArchives } from '../read/archives.ts';
import type { InputFile } from '../read/input-file.ts';

const TABLE_NAME = /\.(csv|tsv|tab|parquet|pq)(\.gz)?$/i;

/** The files of a load with their hashes, each zip and each recording replaced by the tables in it. */
export async function openFiles(
  found: ReadonlyMap<InputFile, string>,
  known: KnownFiles,
  traces: TraceLevel = 'best',
): Promise<Map<InputFile, string>> {
  const isTable = (file: InputFile, sha256: string): boolean => {
    const record = known.get(file.absolutePath);
    return record?.sha256 === sha256 && record.role !== 'other';
  };
  const hashes = await openArchives(found, isTable);
  const others = [...hashes]
    .filter(
      ([file, hash]) => !TABLE_NAME.test(file.absolutePath) && !file.table && !isTable(file, hash),
    )
    .map(([file]) => file);
  if (others.length === 0) return hashes;
  const { openRecordings } = await import('../recordings/as-files.ts');
  return openRecordings(hashes, others, traces);
}
