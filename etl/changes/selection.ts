// The files that a load must read: those that changed, and what depends on them.
import { indexBy, unique } from '../../common/collections.ts';
import { sum } from '../../common/statistics.ts';
import { PATH_LENGTH, SESSIONS_LENGTH } from '../../schema/tables/load-log.ts';
import { folderOf, holdsResults, roleOf, roleOfFile } from '../facts/layouts.ts';
import type { InputFile } from '../read/input-file.ts';
import { isFault, type Issue } from '../read/issues.ts';
import type { CsvTable } from '../read/read-table.ts';
import { Dependencies, type TrackedFile } from './dependencies.ts';
import { digest, type InputRecord, type KnownFiles, type StoredFacts } from './known.ts';

export interface Before {
  files: KnownFiles;
  stored: StoredFacts;
  isStrict: boolean;
}

const holdsFacts = ({ role }: TrackedFile): boolean =>
  role === 'laps' || role === 'traces' || holdsResults(role);

export class FileSelection {
  private readonly tracked: Map<InputFile, TrackedFile>;
  private readonly settings: string;
  private readonly dependencies: Dependencies;
  /** What was stored when the files were chosen. */
  private readonly stored: StoredFacts | undefined;
  /** Those whose stored rows are as good as new ones. */
  private readonly unchanged = new Set<TrackedFile>();
  private readonly sessionsFound = new Map<InputFile, Set<number>>();

  /** `settings` stands for the rules and options. Without `before`, all is read. */
  static async of(
    hashes: ReadonlyMap<InputFile, string>,
    settings: string,
    needsRoles: boolean,
    before?: Before,
  ): Promise<FileSelection> {
    const files: TrackedFile[] = [];
    const isAnyKnown = [...hashes.keys()].some(({ absolutePath }) =>
      before?.files.has(absolutePath),
    );
    for (const [file, sha256] of hashes) {
      const record = before?.files.get(file.absolutePath);
      const role =
        record?.sha256 === sha256 && record.role !== 'other'
          ? record.role
          : isAnyKnown || needsRoles
            ? await roleOfFile(file)
            : 'other';
      files.push({
        file,
        sha256,
        role,
        faults: record?.faults ?? 0,
        sessionKeys: record?.session_keys?.split(' ').map(Number) ?? [],
      });
    }
    return new FileSelection(files, settings, isAnyKnown ? before : undefined);
  }

  private constructor(files: readonly TrackedFile[], settings: string, before?: Before) {
    this.tracked = indexBy(files, ({ file }) => file);
    this.settings = settings;
    this.dependencies = new Dependencies(files);
    this.stored = before?.stored;
    if (!before) return;
    const facts = files.filter(holdsFacts);
    for (const one of facts) this.unchanged.add(one);
    for (const one of facts) {
      const record = before.files.get(one.file.absolutePath);
      const isAsStored =
        record?.sha256 === one.sha256 &&
        record.context_hash === this.dependencies.contextOf(one, settings, before.stored);
      if (!isAsStored || (before.isStrict && one.faults > 0)) this.take(one);
    }
  }

  get isPartial(): boolean {
    return this.unchanged.size > 0;
  }

  /** Undefined while the files' roles are unknown. */
  get lapFolders(): ReadonlySet<string> | undefined {
    return this.dependencies.lapsByFolder.size > 0
      ? new Set(this.dependencies.lapsByFolder.keys())
      : undefined;
  }

  files(): InputFile[] {
    const all = [...this.tracked.values()];
    if (!this.isPartial) return all.map(({ file }) => file);
    const laps = all.filter((one) => one.role === 'laps' && !this.unchanged.has(one));
    const wanted = this.sidesOf(laps.map(({ file }) => file));
    // Any calendar may tell a new file's weekend. A fetched weekend has the same one in each session's folder.
    const calendars = indexBy(
      all.filter(({ role }) => role === 'calendar'),
      ({ sha256 }) => sha256,
    );
    return all
      .filter((one) =>
        holdsFacts(one)
          ? !this.unchanged.has(one)
          : one.role === 'other' || wanted.has(one.file) || calendars.get(one.sha256) === one,
      )
      .map(({ file }) => file);
  }

  sidesOf(laps: readonly InputFile[]): Set<InputFile> {
    return new Set(
      laps
        .flatMap((file) => this.dependencies.sidesOf(this.tracked.get(file) as TrackedFile))
        .map(({ file }) => file),
    );
  }

  /** Notes that `files` hold a session. False if others that hold it were unchanged: they no longer are. */
  holds(files: readonly InputFile[], sessionKey: number): boolean {
    for (const file of files) this.found(file, sessionKey);
    const { dependencies } = this;
    return !this.takeAll([
      ...dependencies.holdersOf(sessionKey),
      ...dependencies.tracesOf([sessionKey]),
    ]);
  }

  /** Notes that a file has something of a session. */
  found(file: InputFile, sessionKey: number): void {
    this.sessionsFound.set(
      file,
      (this.sessionsFound.get(file) ?? new Set<number>()).add(sessionKey),
    );
  }

  /** False while the files' roles are unknown. */
  isTelemetry(file: InputFile): boolean {
    return this.tracked.get(file)?.role === 'traces';
  }

  /** For another try: files beside a failed one may settle its dates. False if that adds none. */
  widen(): boolean {
    const folders = unique(
      [...this.tracked.values()]
        .filter((one) => one.role === 'laps' && !this.unchanged.has(one))
        .map(({ file }) => folderOf(file)),
    );
    return this.takeAll(
      folders.flatMap((folder) => this.dependencies.lapsByFolder.get(folder) ?? []),
    );
  }

  /** Whether another load has left alone all that the unchanged files stand for, as live laps do. */
  holdsDespite(now: StoredFacts): boolean {
    const contextOf = (one: TrackedFile, stored: StoredFacts): string | null =>
      this.dependencies.contextOf(one, this.settings, stored);
    const before = this.stored ?? now;
    return [...this.unchanged].every((one) => contextOf(one, before) === contextOf(one, now));
  }

  takeEverything(): void {
    this.unchanged.clear();
  }

  /** Of the files that were not read. */
  leftOut({ historySessions }: StoredFacts): { sessionKeys: number[]; faults: number } {
    const unchanged = [...this.unchanged];
    return {
      sessionKeys: [
        ...unchanged.flatMap(({ sessionKeys }) => sessionKeys),
        ...(unchanged.some(({ role }) => holdsResults(role)) ? historySessions : []),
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
      Object.assign(this.tracked.get(file) as TrackedFile, {
        role: roleOf(layout),
        sessionKeys,
        faults: 0,
      });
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

  /** A recording's faults are those of the laps that were made from it. */
  private trackerOf(file: InputFile): TrackedFile {
    const isMade = (one: TrackedFile): boolean =>
      one.role === 'laps' && one.file.madeFrom?.includes(file.absolutePath) === true;
    return (this.tracked.get(file) ?? [...this.tracked.values()].find(isMade)) as TrackedFile;
  }

  private takeAll(files: readonly TrackedFile[]): boolean {
    const before = this.unchanged.size;
    for (const one of files) this.take(one);
    return this.unchanged.size < before;
  }

  private take(one: TrackedFile): void {
    if (!this.unchanged.delete(one)) return;
    const { dependencies } = this;
    if (holdsResults(one.role)) this.takeAll(dependencies.dumpOf(one));
    if (one.role === 'laps') this.takeAll(dependencies.partnersOf(one));
    // Traces go with the laps that they were tied to.
    this.takeAll(dependencies.tracesOf(one.sessionKeys));
  }
}
