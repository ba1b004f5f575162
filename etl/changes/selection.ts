// The files that a load must read: those that changed, and those that depend on them.
import { indexBy, unique } from '../../common/collections.ts';
import { sum } from '../../common/statistics.ts';
import type { InputRole } from '../../schema/fact.ts';
import { contentOf } from '../../schema/lifetimes.ts';
import { PATH_LENGTH, SESSIONS_LENGTH } from '../../schema/tables/load-log.ts';
import { roleOfFile } from '../facts/layouts.ts';
import type { InputFile } from '../read/input-file.ts';
import { folderOf } from '../read/input.ts';
import { isFault, type Issue } from '../read/issues.ts';
import type { CsvTable } from '../read/table-body.ts';
import { Dependencies, DUMP_ROLES, type TrackedFile } from './dependencies.ts';
import { digest, type InputRecord, type KnownFiles, type StoredFacts } from './known.ts';

/** What the warehouse had when the load began. */
export interface Before {
  files: KnownFiles;
  stored: StoredFacts;
  /** Under --strict, a file with faults is read again, so that the load fails on them. */
  isStrict: boolean;
}

const holdsFacts = ({ role }: TrackedFile): boolean => contentOf(role) !== null;

export class FileSelection {
  private readonly tracked: Map<InputFile, TrackedFile>;
  private readonly settings: string;
  private readonly dependencies: Dependencies;
  /** The stored hashes at the time when the files were selected. */
  private readonly stored: StoredFacts | undefined;
  /** The files that need not be read, as the warehouse already has exactly their rows. */
  private readonly unchanged = new Set<TrackedFile>();
  private readonly sessionsFound = new Map<InputFile, Set<number>>();

  /**
   * `settings` identifies the rules and options. Without `before`, every file is selected, and the
   * files' roles stay unknown until they are read, unless `needsRoles` is set.
   */
  static async of(
    hashes: ReadonlyMap<InputFile, string>,
    settings: string,
    needsRoles: boolean,
    before?: Before,
  ): Promise<FileSelection> {
    const isAnyKnown = [...hashes.keys()].some((file) => before?.files.has(file.absolutePath));
    const files: TrackedFile[] = [];
    for (const [file, sha256] of hashes) {
      const record = before?.files.get(file.absolutePath);
      let role = record?.sha256 === sha256 ? record.role : 'other';
      if (role === 'other' && (isAnyKnown || needsRoles)) role = await roleOfFile(file);
      const sessionKeys = record?.session_keys?.split(' ').map(Number) ?? [];
      files.push({ file, sha256, role, sessionKeys, faults: record?.faults ?? 0 });
    }
    return new FileSelection(files, settings, isAnyKnown ? before : undefined);
  }

  private constructor(files: readonly TrackedFile[], settings: string, before?: Before) {
    this.tracked = indexBy(files, ({ file }) => file);
    this.settings = settings;
    this.dependencies = new Dependencies(files);
    this.stored = before?.stored;
    if (!before) return;
    const withFacts = files.filter(holdsFacts);
    for (const one of withFacts) this.unchanged.add(one);
    for (const one of withFacts) {
      const record = before.files.get(one.file.absolutePath);
      const isAsStored =
        record?.sha256 === one.sha256 &&
        record.context_hash === this.dependencies.contextOf(one, settings, before.stored);
      if (!isAsStored || (before.isStrict && one.faults > 0)) this.select(one);
      // What an edited dump withdraws, another source of results may have.
      if (record && record.sha256 !== one.sha256 && DUMP_ROLES.includes(one.role))
        this.selectAll(withFacts.filter(({ role }) => contentOf(role) === 'official'));
    }
  }

  get hashes(): Map<InputFile, string> {
    return new Map([...this.tracked].map(([file, { sha256 }]) => [file, sha256]));
  }

  /** Whether some files with facts are left unread. */
  get isPartial(): boolean {
    return this.unchanged.size > 0;
  }

  /** The folders with lap files, read or not. Undefined while the files' roles are unknown. */
  get lapFolders(): ReadonlySet<string> | undefined {
    const folders = new Set(this.dependencies.lapsByFolder.keys());
    return folders.size > 0 ? folders : undefined;
  }

  /** The files to read. */
  files(): InputFile[] {
    const all = [...this.tracked.values()];
    if (!this.isPartial) return all.map(({ file }) => file);
    const sides = this.sidesOf(this.selectedSessionFiles());
    // Any calendar may identify a new file's weekend. Identical copies, as in each session folder
    // of a fetched weekend, are read once.
    const calendars = indexBy(
      all.filter(({ role }) => role === 'calendar'),
      ({ sha256 }) => sha256,
    );
    const isNeeded = (one: TrackedFile): boolean =>
      holdsFacts(one)
        ? !this.unchanged.has(one)
        : one.role === 'other' || sides.has(one.file) || calendars.get(one.sha256) === one;
    return all.filter(isNeeded).map(({ file }) => file);
  }

  /** Returns `other` while the files' roles are unknown. */
  roleOf(file: InputFile): InputRole {
    return this.trackerOf(file).role;
  }

  sidesOf(files: readonly InputFile[]): Set<InputFile> {
    const sides = files.flatMap((file) => this.dependencies.sidesOf(this.trackerOf(file)));
    return new Set(sides.map(({ file }) => file));
  }

  /** Notes, for the next load, that a file has rows of a session. */
  noteSession(file: InputFile, sessionKey: number): void {
    const keys = this.sessionsFound.get(file) ?? new Set<number>();
    this.sessionsFound.set(file, keys.add(sessionKey));
  }

  /** Adds every file of a session, as a session is replaced whole. Returns whether any was new. */
  addFilesOfSession(sessionKey: number): boolean {
    return this.selectAll([
      ...this.dependencies.filesOfSession(sessionKey),
      ...this.dependencies.filesTiedTo([sessionKey]),
    ]);
  }

  /** Adds the lap files that share a folder with a selected one. Returns whether any was new. */
  addNeighbours(): boolean {
    const folders = unique(this.selectedSessionFiles().map(folderOf));
    return this.selectAll(
      folders.flatMap((folder) => this.dependencies.lapsByFolder.get(folder) ?? []),
    );
  }

  /**
   * Selects every file if another load has meanwhile changed the stored facts of any unread file.
   * Live laps of an unrelated session do not count. Returns whether it selected them.
   */
  addAllIfOutdated(now: StoredFacts): boolean {
    const contextOf = (one: TrackedFile, stored: StoredFacts): string | null =>
      this.dependencies.contextOf(one, this.settings, stored);
    const before = this.stored ?? now;
    const isOutdated = [...this.unchanged].some(
      (one) => contextOf(one, before) !== contextOf(one, now),
    );
    if (isOutdated) this.unchanged.clear();
    return isOutdated;
  }

  /** The sessions and the faults of the files that were not read. */
  unread({ officialSessions }: StoredFacts): { sessionKeys: number[]; faults: number } {
    const unchanged = [...this.unchanged];
    const hasResults = unchanged.some(({ role }) => contentOf(role) === 'official');
    return {
      sessionKeys: [
        ...unchanged.flatMap(({ sessionKeys }) => sessionKeys),
        ...(hasResults ? officialSessions : []),
      ],
      faults: sum(unchanged.map(({ faults }) => faults)),
    };
  }

  /** What to remember of every file, once the load has stored its facts. */
  records(
    tables: readonly Pick<CsvTable, 'file' | 'layout'>[],
    issues: readonly Issue[],
    stored: StoredFacts,
  ): InputRecord[] {
    for (const { file, layout } of tables) {
      const sessionKeys = [...(this.sessionsFound.get(file) ?? [])].sort((a, b) => a - b);
      Object.assign(this.trackerOf(file), { role: layout.role, sessionKeys, faults: 0 });
    }
    for (const { file } of issues.filter(isFault)) this.trackerOf(file).faults++;
    const dependencies = new Dependencies([...this.tracked.values()]);
    return [...this.tracked.values()]
      .map((one) => ({
        file_id: digest(one.file.absolutePath),
        path: one.file.absolutePath,
        stamp: one.file.stamp,
        sha256: one.sha256,
        role: one.role,
        session_keys: one.sessionKeys.join(' ') || null,
        context_hash: dependencies.contextOf(one, this.settings, stored),
        faults: one.faults,
      }))
      .filter(
        ({ path, session_keys }) =>
          path.length <= PATH_LENGTH && (session_keys ?? '').length <= SESSIONS_LENGTH,
      );
  }

  /** A recording is not tracked itself, so it maps to the lap file that was made from it. */
  private trackerOf(file: InputFile): TrackedFile {
    const isMade = (one: TrackedFile): boolean =>
      one.role === 'laps' && one.file.madeFrom?.includes(file.absolutePath) === true;
    return (this.tracked.get(file) ?? [...this.tracked.values()].find(isMade)) as TrackedFile;
  }

  private selectedSessionFiles(): InputFile[] {
    return [...this.tracked.values()]
      .filter((one) => contentOf(one.role) === 'sessions' && !this.unchanged.has(one))
      .map(({ file }) => file);
  }

  private selectAll(files: readonly TrackedFile[]): boolean {
    const before = this.unchanged.size;
    for (const one of files) this.select(one);
    return this.unchanged.size < before;
  }

  private select(one: TrackedFile): void {
    if (!this.unchanged.delete(one)) return;
    const { dependencies } = this;
    if (contentOf(one.role) === 'official') this.selectAll(dependencies.dumpOf(one));
    if (contentOf(one.role) === 'sessions') this.selectAll(dependencies.partnersOf(one));
    this.selectAll(dependencies.filesTiedTo(one.sessionKeys));
  }
}
