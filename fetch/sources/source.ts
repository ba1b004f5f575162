// What every source of laps is asked, and what it answers.
import type { TraceLevel } from '../../racing/channels.ts';
import type { Entry, ListedDriver } from '../../timing/laps/entrants.ts';
import type { SentMessage, SessionLaps } from '../../timing/laps/lap.ts';
import type { Official } from '../../timing/laps/official.ts';
import type { SamplesByLap } from '../../timing/traces/samples.ts';
import type { Planned } from '../calendar/meeting.ts';
import type { WeekendResults } from '../jolpica/results.ts';
import type { Upstream } from '../upstream/upstream.ts';

export interface SessionRequest extends Planned {
  upstream: Upstream;
  withTelemetry: boolean;
  traces: TraceLevel;
  /** This session and those that will be asked for with it, for a source that can get several at once. */
  batch: readonly Planned[];
  /** Called with what stays unknown, and why. */
  onMissing: (what: string, reason: string) => void;
}

/** Jolpica's data on a session, fetched lazily: only once there are laps to go with it. */
export interface Results {
  jolpica: WeekendResults;
  entries: () => Promise<Entry[]>;
  official: () => Promise<Official>;
}

export interface SourcedLaps extends SessionLaps {
  /** The source's own list of drivers, by car number. */
  listed: ReadonlyMap<string, ListedDriver>;
  messages: readonly SentMessage[];
  totalLaps: number | null;
  /** The moment at which the laps' clock read 0, if the source tells it. */
  zeroUtcMs: number | null;
  isProvisional: boolean;
  samples?: SamplesByLap;
  /**
   * Set if the telemetry has yet to be fetched. It adds the means to the laps, and calls `onCar`
   * after each car.
   */
  addTelemetry?: (onCar: () => void) => Promise<SamplesByLap>;
}

/** Throws an `UpstreamError` if it has no laps to give. */
export type LapFetcher = (request: SessionRequest, results: Results) => Promise<SourcedLaps>;
