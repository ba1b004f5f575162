import { hasAsMany, type TraceLevel } from '../racing/channels.ts';
import { lapSourceRank } from '../racing/precedence.ts';
import { LAP_SOURCES, type LapSource } from '../racing/sources.ts';
import type { Planned } from './calendar/meeting.ts';
import { beyondReach } from './fetch-session.ts';
import type { SessionOnDisk } from './output/on-disk.ts';

export interface SourceChoice {
  /** By default `auto`: the richest that answers. */
  source?: LapSource | 'auto';
  withTelemetry: boolean;
  /** By default none. */
  traces?: TraceLevel;
  /** Skips the source of a session on disk if its files are final and have the wanted samples. */
  onlyNew?: boolean;
}

/** Whether a session's laps and samples on disk are to stay as they are. */
export function isSettled(
  onDisk: SessionOnDisk | null,
  { withTelemetry, traces = 'none', onlyNew }: SourceChoice,
): boolean {
  if (!onlyNew || !onDisk?.isFinal) return false;
  const hasSamples =
    (!withTelemetry || onDisk.telemetry === 'all') && hasAsMany(onDisk.traces, traces);
  return hasSamples || onDisk.source === 'jolpica';
}

/** The sources to try for a session, in order. A poorer one never replaces a richer, unless it is named. */
export function sourcesFor(
  planned: Planned,
  onDisk: SessionOnDisk | null,
  choice: SourceChoice,
): LapSource[] {
  const { source = 'auto' } = choice;
  const candidates =
    source === 'auto'
      ? LAP_SOURCES.filter(
          (one) =>
            !beyondReach(one, planned) &&
            (!onDisk || lapSourceRank(one) >= lapSourceRank(onDisk.source)),
        )
      : [source];
  const isDone = isSettled(onDisk, choice) && !onDisk?.lacksEvents;
  return candidates.filter((one) => !(isDone && one === onDisk?.source));
}
