import { statSync } from 'node:fs';
import { quoteText } from '../../schema/ddl.ts';
import type { Reader } from '../warehouse.ts';
import { acquireInstance, ONE_THREAD, type InstanceSettings } from './instance-pool.ts';

/** A smaller file is read on one thread, as waking a second costs more time than it saves. */
const SHARED_FROM_BYTES = 8_000_000;

const ALL_THREADS: InstanceSettings = { options: {} };

/** One state of a file, for reading. */
export interface OpenFile {
  read<Result>(work: (db: Reader) => Promise<Result>, signal?: AbortSignal): Promise<Result>;
  close(): Promise<void>;
}

export async function openFile(file: string): Promise<OpenFile> {
  const isSmall = statSync(file).size < SHARED_FROM_BYTES;
  const instance = await acquireInstance(isSmall ? ONE_THREAD : ALL_THREADS, `${file}.tmp`);
  try {
    await instance.use((db) =>
      db.query(`ATTACH ${quoteText(file)} AS warehouse (TYPE duckdb, READ_ONLY)`),
    );
  } catch (error) {
    await instance.release();
    throw error;
  }
  return {
    read: (work, signal) =>
      instance.use((db) => db.query('USE warehouse').then(() => work(db)), signal),
    close: () => instance.release(),
  };
}
