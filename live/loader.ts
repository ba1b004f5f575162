// Keeps the warehouse up with the sessions that are being heard. Each load has all of a session so far.
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf, UserError } from '../common/errors.ts';
import { loadLive } from '../etl/load-live.ts';
import type { KeptSession, LoadedSession } from '../etl/summary.ts';
import type { TraceLevel } from '../racing/channels.ts';
import type { LiveSession } from '../timing/live/session.ts';
import { rowsOf, tablesOf } from '../timing/live/tables.ts';
import { WarehouseError, type Warehouse } from '../warehouse/warehouse.ts';
import type { Reporter } from './source.ts';

/** Another load tries for the lock every 100 ms. Loads that follow each other leave it a gap this often. */
const PAUSE = { ms: 150, everyMs: 5000 };
const RETRY_MS = 2000;

/** A session, and how far the warehouse is with it. */
export class Followed {
  readonly session: LiveSession;
  path = '';
  /** Whether no more of it will be heard. */
  isLeft = false;
  /** Whether this run, and not only an earlier one, has heard it under way. */
  wasHeardRunning = false;
  stored: LoadedSession | null = null;
  /** The session, while the warehouse keeps laps of its own in place of those that are heard. */
  kept: KeptSession | null = null;
  /** What is amiss with its laps, as of the last load. */
  warnings: string[] = [];
  /** The state of which the warehouse has the rows. */
  loaded = { revision: 0, wasFinal: false, laps: '' };

  constructor(session: LiveSession) {
    this.session = session;
  }

  get isFinal(): boolean {
    return this.isLeft || this.session.isOver;
  }

  get isDue(): boolean {
    return this.session.revision !== this.loaded.revision || this.isFinal !== this.loaded.wasFinal;
  }
}

export interface LoaderSettings extends Reporter {
  warehouse: Warehouse;
  traces: TraceLevel;
  isDemo: boolean;
  onLoaded(followed: Followed): void;
}

export class Loader {
  private readonly settings: LoaderSettings;
  private readonly due = new Set<Followed>();
  private running: Promise<void> | undefined;
  private isClosing = false;
  private pausedMs = 0;
  /** Why the last load of a session failed. */
  private readonly failures = new Map<Followed, unknown>();

  constructor(settings: LoaderSettings) {
    this.settings = settings;
  }

  /** What changes during a load is taken up by the next. */
  consider(followed: Followed): void {
    if (!followed.isDue) return;
    this.due.add(followed);
    this.running ??= this.loadAll();
  }

  /** Throws if laps remain that could not be stored. */
  async close(): Promise<void> {
    this.isClosing = true;
    await this.running;
    for (const failure of this.failures.values()) throw failure;
  }

  private async loadAll(): Promise<void> {
    // One frame of the feed can hold several messages. Yielding once puts them all in this load.
    await sleep(0);
    this.pausedMs = performance.now();
    for (const followed of this.due) {
      this.due.delete(followed);
      const waitMs = await this.load(followed).catch((error: unknown) =>
        this.fail(error, followed),
      );
      if (!this.isClosing) await sleep(waitMs);
    }
    this.running = undefined;
  }

  /** Resolves to how long to wait before the next. */
  private async load(followed: Followed): Promise<number> {
    const { warehouse, traces, isDemo } = this.settings;
    const { session, isFinal, path } = followed;
    const { revision } = session;
    // Traces go with the laps that they are tied to, so they are written once those are final.
    const rows = rowsOf(session, isFinal ? traces : 'none');
    const tables = tablesOf([rows]);
    const laps = JSON.stringify(tables);
    const isNews = rows.laps.length > 0 && laps !== followed.loaded.laps;
    followed.warnings = rows.warnings;
    if (isNews) {
      const summary = await loadLive(warehouse, tables, { path, isDemo });
      followed.stored = summary.timedSessions[0] ?? null;
      followed.kept = summary.keptSessions[0] ?? null;
      // A load's advice on replacing what is stored is no help to someone who only wants to watch.
      if (!isDemo && !followed.kept)
        for (const warning of summary.warnings) this.settings.warn(warning);
    }
    this.failures.delete(followed);
    followed.loaded = { revision, wasFinal: isFinal, laps };
    this.settings.onLoaded(followed);
    if (performance.now() - this.pausedMs < PAUSE.everyMs) return 0;
    this.pausedMs = performance.now();
    return PAUSE.ms;
  }

  /** The recording goes on whatever becomes of a load. */
  private fail(error: unknown, followed: Followed): number {
    const again = `The laps are in ${followed.path}, which "f1dw etl" loads.`;
    const failure = error instanceof UserError ? new UserError(`${error.message} ${again}`) : error;
    this.failures.set(followed, failure);
    if (this.isClosing) return 0;
    // Any other failure would only repeat itself, until the session brings something new.
    const mayPass = error instanceof WarehouseError;
    if (mayPass) this.due.add(followed);
    this.settings.warn(
      mayPass
        ? `A load failed, and will be tried again: ${error.message}`
        : `A load failed: ${messageOf(failure)}`,
    );
    return RETRY_MS;
  }
}
