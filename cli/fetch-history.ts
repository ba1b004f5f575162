// The history has two sources, and either is of use without the other.
import { join } from 'node:path';
import { UserError } from '../common/errors.ts';
import { counted } from '../common/text.ts';
import { F1DB_CREDIT } from '../racing/f1db-tables.ts';
import { withUpstream, type FetchOptions } from './fetching.ts';
import { note, print } from './output.ts';

async function writeDump(options: FetchOptions, folder: string): Promise<void> {
  const { downloadDump } = await import('../fetch/history/jolpica-dump.ts');
  const { writeClassicDump } = await import('../fetch/history/classic-dump.ts');
  const tables = await writeClassicDump(
    options.dump ?? (await withUpstream(options, downloadDump)),
    folder,
  );
  print(`Wrote ${counted(tables.length, 'table')} to ${folder}.`);
  note("The data is Jolpica's, under CC BY-NC-SA 4.0.");
}

async function writeF1db(options: FetchOptions, folder: string): Promise<void> {
  const { downloadRelease, readRelease, writeRelease } =
    await import('../fetch/history/f1db-release.ts');
  const release = await (options.f1db === undefined
    ? withUpstream(options, downloadRelease)
    : readRelease(options.f1db));
  print(`Wrote ${counted((await writeRelease(release, folder)).length, 'table')} to ${folder}.`);
  note(`The records are from ${F1DB_CREDIT}.`);
}

export async function failureOf(work: Promise<void>): Promise<UserError | undefined> {
  try {
    await work;
  } catch (error) {
    if (error instanceof UserError) return error;
    throw error;
  }
  return undefined;
}

export async function fetchHistory(
  options: FetchOptions,
  afterWriting: () => Promise<void> | void,
  // In data/, which also holds the seasons, the history gets a folder of its own.
  folder = options.out === 'data' ? join('data', 'history') : options.out,
): Promise<void> {
  if (options.round !== undefined || options.session)
    throw new UserError('The history comes whole: --round and --session go with seasons.');
  // A user who gives a local copy of one source does not expect the other to be downloaded.
  const mayDownload = options.mirror !== undefined || (options.dump ?? options.f1db) === undefined;
  const [wantsDump, wantsF1db] = [options.dump, options.f1db].map(
    (copy) => mayDownload || copy !== undefined,
  );
  const ofDump = wantsDump ? await failureOf(writeDump(options, folder)) : undefined;
  const ofF1db = wantsF1db ? await failureOf(writeF1db(options, join(folder, 'f1db'))) : undefined;

  // A failure to get F1DB is only a warning unless --f1db was given, so that scripts that want only
  // the dump keep working.
  const failure = ofDump ?? (options.f1db === undefined ? undefined : ofF1db);
  if (ofF1db && ofF1db !== failure)
    note(
      `Warning: F1DB was not fetched, so honours and early records are missing or as they were: ${ofF1db.message.replace(/\.$/, '')}.`,
    );
  if ((wantsDump && !ofDump) || (wantsF1db && !ofF1db)) await afterWriting();
  if (failure) throw failure;
}
