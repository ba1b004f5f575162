// Tracks which other files a file's rows depend on. If any of them changes, the file is read again.
import { dirname } from 'node:path';
import { groupBy, isKnown, unique } from '../../common/collections.ts';
import type { InputRole } from '../../schema/fact.ts';
import { contentOf, factsLoadedFrom } from '../../schema/lifetimes.ts';
import { batchId } from '../facts/batch.ts';
import type { InputFile } from '../read/input-file.ts';
import { folderOf, subjectOf } from '../read/input.ts';
import { digest, type StoredFacts } from './known.ts';

export interface TrackedFile {
  file: InputFile;
  sha256: string;
  role: InputRole;
  /** The timed sessions that the file held when it was last read. */
  sessionKeys: number[];
  faults: number;
}

/** The tables of a dump refer to each other by id. One weekend's results stand alone. */
export const DUMP_ROLES: InputRole[] = ['history', 'f1db'];

const hashOf = (files: readonly TrackedFile[]): string =>
  digest(files.map(({ file, sha256 }) => [file.absolutePath, sha256]).sort());

const byFolder = (files: readonly TrackedFile[]): Map<string, TrackedFile[]> =>
  groupBy(files, ({ file }) => folderOf(file));

export class Dependencies {
  readonly lapsByFolder: Map<string, TrackedFile[]>;
  private readonly dumps: Map<InputRole, TrackedFile[]>;
  private readonly sidesByFolder: Map<string, TrackedFile[]>;
  private readonly companionsByFolder: Map<string, TrackedFile[]>;
  /** Side files in folders without laps. They apply to every lap file. */
  private readonly sidesOfAll: TrackedFile[];
  private readonly bySession = new Map<number, TrackedFile[]>();
  private readonly tied: TrackedFile[];
  private readonly hashes = new Map<readonly TrackedFile[], string>();
  private readonly subjects = new Map<TrackedFile, string>();

  constructor(files: readonly TrackedFile[]) {
    const having = (...roles: InputRole[]): TrackedFile[] =>
      files.filter(({ role }) => roles.includes(role));
    this.dumps = groupBy(having(...DUMP_ROLES), ({ role }) => role);
    this.tied = files.filter(({ role }) => contentOf(role) === 'tied');
    this.lapsByFolder = byFolder(having('laps'));
    this.sidesOfAll = having('side', 'calendar', 'companion').filter(
      ({ file }) => !this.lapsByFolder.has(folderOf(file)),
    );
    this.sidesByFolder = byFolder(having('side', 'calendar'));
    this.companionsByFolder = byFolder(having('companion'));
    for (const one of files.filter(({ role }) => contentOf(role) === 'sessions'))
      for (const key of one.sessionKeys)
        this.bySession.set(key, [...this.filesOfSession(key), one]);
  }

  /** The files that hold a timed session's laps. Files that are only tied to it are left out. */
  filesOfSession(sessionKey: number): TrackedFile[] {
    return this.bySession.get(sessionKey) ?? [];
  }

  /** The files, such as traces, whose rows are deleted when these sessions are replaced. */
  filesTiedTo(sessionKeys: readonly number[]): TrackedFile[] {
    return this.tied.filter((one) => one.sessionKeys.some((key) => sessionKeys.includes(key)));
  }

  /** The files of results that must be read with this one. */
  dumpOf(results: TrackedFile): TrackedFile[] {
    return this.dumps.get(results.role) ?? [results];
  }

  /** The side files and companions that apply to a lap file. */
  sidesOf(laps: TrackedFile): TrackedFile[] {
    return [...this.sideGroupsOf(laps).flat(), ...this.companionsOf(laps)];
  }

  /** The lap files that must be read with `laps`, because they share a session or a companion. */
  partnersOf(laps: TrackedFile): TrackedFile[] {
    const companions = this.companionsOf(laps);
    const beside = companions.length > 0 ? (this.lapsByFolder.get(folderOf(laps.file)) ?? []) : [];
    return unique([
      ...laps.sessionKeys.flatMap((key) => this.filesOfSession(key)),
      ...beside.filter((other) => companions.some((companion) => this.goesWith(companion, other))),
    ]);
  }

  /**
   * A hash of everything but a file's own bytes that decides what reading it would change. While both
   * stay the same, the file need not be read. Null for a file that holds no facts.
   */
  contextOf(tracked: TrackedFile, settings: string, stored: StoredFacts): string | null {
    const { file, role, sessionKeys } = tracked;
    const facts = factsLoadedFrom(role).flatMap((fact) =>
      [fact.lifetime.tiedTo ?? [], fact].flat(),
    );
    const storedHashes = (key: number): (string | null)[] =>
      facts.map(({ name }) => stored.timed.get(batchId(name, key)) ?? null);
    switch (contentOf(role)) {
      case 'official':
        return digest(settings, this.hashOfGroup(this.dumpOf(tracked)), stored.official);
      case 'tied':
        return digest(settings, file.depth, sessionKeys.map(storedHashes));
      case 'sessions':
        return digest(
          settings,
          file.isNamed,
          file.depth,
          this.sideGroupsOf(tracked).map((group) => this.hashOfGroup(group)),
          hashOf([...this.companionsOf(tracked), ...this.partnersOf(tracked)]),
          sessionKeys.flatMap(storedHashes),
        );
      case null:
        return null;
    }
  }

  /**
   * The side files that apply to a file, grouped by folder: those that apply to all laps, then
   * those of each folder with laps from the file's own upwards.
   */
  private sideGroupsOf({ file }: TrackedFile): TrackedFile[][] {
    const groups = [this.sidesOfAll];
    for (const folder of foldersUpFrom(folderOf(file))) {
      if (!this.lapsByFolder.has(folder)) continue;
      // Companions in the file's own folder are left to `companionsOf`, which matches them by name.
      const companions =
        folder === folderOf(file) ? undefined : this.companionsByFolder.get(folder);
      groups.push(...[this.sidesByFolder.get(folder), companions].filter(isKnown));
    }
    return groups;
  }

  private companionsOf(laps: TrackedFile): TrackedFile[] {
    return (this.companionsByFolder.get(folderOf(laps.file)) ?? []).filter((companion) =>
      this.goesWith(companion, laps),
    );
  }

  /**
   * A companion, such as weather or results, goes with the lap file that it is named after. If
   * there is none, it goes with every lap file in its folder.
   */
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

function foldersUpFrom(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...foldersUpFrom(dirname(folder))];
}
