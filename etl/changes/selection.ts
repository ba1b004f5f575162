// The files that a load must read: those that changed, and what depends on them.
import { indexBy, unique } from '../../common/collections.ts';
import { sum } from '../../common/statistics.ts';
import { PATH_LENGTH, SESSIONS_LENGTH } from '../../schema/tables/load-log.ts';
import { folderOf, holdsResults, roleOf, roleOfFile } from '../layouts/input.ts';
import type { InputFile } from '../read/input-file.ts';
import { isFault, type Issue } from '../read/issues.ts';
import type { CsvTable } from '../read/read-table.ts';
import { Dependencies, type Tracked } from './dependencies.ts';
import { digest, type InputRecord, type KnownFiles, type StoredFacts } from './known.ts';

export interface Before {
  files: KnownFiles;
  stored: StoredFacts;
  isStrict: boolean;
}

const holdsFacts = ({ role }: Tracked): boolean =>
  role === 'laps' || role === 'traces' || holdsResults(role);

export class Selection {
  private readonly tracked: Map<InputFile, Tracked>;
  private readonly settings: string;
  private readonly dependencies: Dependencies;
  /** What was stored when the files were chosen. */
  private readonly stored: StoredFacts | undefined;
  /** Those whose stored rows are as good as new ones. */
  private readonly spared = new Set<Tracked>();
  private readonly sessionsFound = new Map<InputFile, Set<number>>();

  /** `settings` stands for the rules and options. Without `before`, all is read. */
  static async of(
    hashes: ReadonlyMap<InputFile, string>,
    settings: string,
    needsRoles: boolean,
    before?: Before,
  ): Promise<Selection> {
    const files: Tracked[] = [];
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
    return new Selection(files, settings, isAnyKnown ? before : undefined);
  }

  private constructor(files: readonly Tracked[], settings: string, before?: Before) {
    this.tracked = indexBy(files, ({ file }) => file);
    this.settings = settings;
    this.dependencies = new Dependencies(files);
    this.stored = before?.stored;
    if (!before) return;
    const facts = files.filter(holdsFacts);
    for (const one of facts) this.spared.add(one);
    for (const one of facts) {
      const record = before.files.get(one.file.absolutePath);
      const isAsStored =
        record?.sha256 === one.sha256 &&
        record.context_hash === this.dependencies.contextOf(one, settings, before.stored);
      if (!isAsStored || (before.isStrict && one.faults > 0)) this.take(one);
    }
  }

  get isPartial(): boolean {
    return this.spared.size > 0;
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
    const laps = all.filter((one) => one.role === 'laps' && !this.spared.has(one));
    const wanted = this.sidesOf(laps.map(({ file }) => file));
    // Any calendar may tell a new file's weekend. A fetched weekend has the same one in each session's folder.
    const calendars = indexBy(
      all.filter(({ role }) => role === 'calendar'),
      ({ sha256 }) => sha256,
    );
    return all
      .filter((one) =>
        holdsFacts(one)
          ? !this.spared.has(one)
          : one.role === 'other' || wanted.has(one.file) || calendars.get(one.sha256) === one,
      )
      .map(({ file }) => file);
  }

  sidesOf(laps: readonly InputFile[]): Set<InputFile> {
    return new Set(
      laps
        .flatMap((file) => this.dependencies.sidesOf(this.tracked.get(file) as Tracked))
        .map(({ file }) => file),
    );
  }

  /** Notes that `files` hold a session. False if others that hold it were spared: they no longer are. */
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
        .filter((one) => one.role === 'laps' && !this.spared.has(one))
        .map(({ file }) => folderOf(file)),
    );
    return this.takeAll(
      folders.flatMap((folder) => this.dependencies.lapsByFolder.get(folder) ?? []),
    );
  }

  /** Whether another load has left alone all that the spared files stand for, as live laps do. */
  holdsDespite(now: StoredFacts): boolean {
    const contextOf = (one: Tracked, stored: StoredFacts): string | null =>
      this.dependencies.contextOf(one, this.settings, stored);
    const before = this.stored ?? now;
    return [...this.spared].every((one) => contextOf(one, before) === contextOf(one, now));
  }

  takeEverything(): void {
    this.spared.clear();
  }

  /** Of the files that were not read. */
  leftOut({ historySessions }: StoredFacts): { sessionKeys: number[]; faults: number } {
    const spared = [...this.spared];
    return {
      sessionKeys: [
        ...spared.flatMap(({ sessionKeys }) => sessionKeys),
        ...(spared.some(({ role }) => holdsResults(role)) ? historySessions : []),
      ],
      faults: sum(spared.map(({ faults }) => faults)),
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
      Object.assign(this.tracked.get(file) as Tracked, {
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
  private trackerOf(file: InputFile): Tracked {
    const isMade = (one: Tracked): boolean =>
      one.role === 'laps' && one.file.madeFrom?.includes(file.absolutePath) === true;
    return (this.tracked.get(file) ?? [...this.tracked.values()].find(isMade)) as Tracked;
  }

  private takeAll(files: readonly Tracked[]): boolean {
    const before = this.spared.size;
    for (const one of files) this.take(one);
    return this.spared.size < before;
  }

  private take(one: Tracked): void {
    if (!this.spared.delete(one)) return;
    const { dependencies } = this;
    if (holdsResults(one.role)) this.takeAll(dependencies.bookOf(one));
    if (one.role === 'laps') this.takeAll(dependencies.partnersOf(one));
    // Traces go with the laps that they were tied to.
    this.takeAll(dependencies.tracesOf(one.sessionKeys));
  }
}
