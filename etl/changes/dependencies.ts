// Which other files the rows of a file depend on.
import { dirname } from 'node:path';
import { groupBy, unique } from '../../common/collections.ts';
import type { InputRole } from '../../schema/fact.ts';
import { folderOf, holdsResults, subjectOf } from '../facts/layouts.ts';
import type { InputFile } from '../read/input-file.ts';
import { digest, type StoredFacts } from './known.ts';

export interface TrackedFile {
  file: InputFile;
  sha256: string;
  role: InputRole;
  /** Of laps and traces: those that it held when it was last read. */
  sessionKeys: number[];
  faults: number;
}

const hashOf = (files: readonly TrackedFile[]): string =>
  digest(files.map(({ file, sha256 }) => [file.absolutePath, sha256]).sort());

export class Dependencies {
  /** A dump and a release each belong together. One weekend's results stand alone. */
  private readonly dumps: Map<InputRole, TrackedFile[]>;
  readonly lapsByFolder: Map<string, TrackedFile[]>;
  private readonly sidesByFolder: Map<string, TrackedFile[]>;
  private readonly companionsByFolder: Map<string, TrackedFile[]>;
  /** Side files in folders without laps. */
  private readonly apart: TrackedFile[];
  private readonly bySession = new Map<number, TrackedFile[]>();
  private readonly traces: TrackedFile[];
  private readonly hashes = new Map<readonly TrackedFile[], string>();
  private readonly subjects = new Map<TrackedFile, string>();

  constructor(files: readonly TrackedFile[]) {
    const byFolder = (some: readonly TrackedFile[]): Map<string, TrackedFile[]> =>
      groupBy(some, ({ file }) => folderOf(file));
    const having = (...roles: InputRole[]): TrackedFile[] =>
      files.filter(({ role }) => roles.includes(role));
    this.dumps = groupBy(having('history', 'f1db'), ({ role }) => role);
    this.traces = having('traces');
    this.lapsByFolder = byFolder(having('laps'));
    this.apart = having('side', 'calendar', 'companion').filter(
      ({ file }) => !this.lapsByFolder.has(folderOf(file)),
    );
    this.sidesByFolder = byFolder(having('side', 'calendar'));
    this.companionsByFolder = byFolder(having('companion'));
    for (const laps of having('laps'))
      for (const key of laps.sessionKeys) this.bySession.set(key, [...this.holdersOf(key), laps]);
  }

  holdersOf(sessionKey: number): TrackedFile[] {
    return this.bySession.get(sessionKey) ?? [];
  }

  tracesOf(sessionKeys: readonly number[]): TrackedFile[] {
    return this.traces.filter((one) => one.sessionKeys.some((key) => sessionKeys.includes(key)));
  }

  /** The files of results that must be read with one. */
  dumpOf(results: TrackedFile): TrackedFile[] {
    return this.dumps.get(results.role) ?? [results];
  }

  /** The side files that are about a lap file. */
  sidesOf(laps: TrackedFile): TrackedFile[] {
    return [...this.groupsAbout(laps).flat(), ...this.companionsOf(laps)];
  }

  /** The lap files that must be read with one: they share a session, or a companion must choose between them. */
  partnersOf(laps: TrackedFile): TrackedFile[] {
    const companions = this.companionsOf(laps);
    const beside = companions.length > 0 ? (this.lapsByFolder.get(folderOf(laps.file)) ?? []) : [];
    return unique([
      ...laps.sessionKeys.flatMap((key) => this.holdersOf(key)),
      ...beside.filter((other) => companions.some((companion) => this.goesWith(companion, other))),
    ]);
  }

  /** The same for as long as reading the file again would give what is stored. */
  contextOf(tracked: TrackedFile, settings: string, stored: StoredFacts): string | null {
    if (holdsResults(tracked.role))
      return digest(settings, this.hashOfGroup(this.dumpOf(tracked)), stored.history);
    if (tracked.role === 'traces')
      return digest(
        settings,
        tracked.file.depth,
        tracked.sessionKeys.map((key) => [stored.laps.get(key), stored.traces.get(key)]),
      );
    if (tracked.role !== 'laps') return null;
    return digest(
      settings,
      tracked.file.isNamed,
      tracked.file.depth,
      this.groupsAbout(tracked).map((group) => this.hashOfGroup(group)),
      hashOf([...this.companionsOf(tracked), ...this.partnersOf(tracked)]),
      tracked.sessionKeys.map((key) => stored.laps.get(key) ?? null),
    );
  }

  private groupsAbout({ file }: TrackedFile): TrackedFile[][] {
    const groups = [this.apart];
    for (
      let [folder, below] = [folderOf(file), ''];
      folder !== below;
      [folder, below] = [dirname(folder), folder]
    ) {
      if (!this.lapsByFolder.has(folder)) continue;
      const companions = below === '' ? undefined : this.companionsByFolder.get(folder);
      groups.push(
        ...[this.sidesByFolder.get(folder), companions].filter((group) => group !== undefined),
      );
    }
    return groups;
  }

  private companionsOf(laps: TrackedFile): TrackedFile[] {
    return (this.companionsByFolder.get(folderOf(laps.file)) ?? []).filter((companion) =>
      this.goesWith(companion, laps),
    );
  }

  /** Weather and results go with the laps that they are named after; failing those, with any beside them. */
  private goesWith(companion: TrackedFile, laps: TrackedFile): boolean {
    const isNamesake = (other: TrackedFile): boolean =>
      this.subject(other) === this.subject(companion);
    return isNamesake(laps) || !this.lapsByFolder.get(folderOf(companion.file))?.some(isNamesake);
  }

  private subject(tracked: TrackedFile): string {
    if (!this.subjects.has(tracked)) this.subjects.set(tracked, subjectOf(tracked.file));
    return this.subjects.get(tracked) ?? '';
  }

  private hashOfGroup(group: readonly TrackedFile[]): string {
    if (!this.hashes.has(group)) this.hashes.set(group, hashOf(group));
    return this.hashes.get(group) ?? '';
  }
}
