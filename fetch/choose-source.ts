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

/** The sources to try for a session, in order. A poorer one never replaces a richer, unless it is named. */
export function sourcesFor(
  planned: Planned,
  onDisk: SessionOnDisk | null,
  { source = 'auto', withTelemetry, traces = 'none', onlyNew }: SourceChoice,
): LapSource[] {
  const candidates =
    source === 'auto'
      ? LAP_SOURCES.filter(
          (one) =>
            !beyondReach(one, planned) &&
            (!onDisk || lapSourceRank(one) >= lapSourceRank(onDisk.source)),
        )
      : [source];
  const hasSamples =
    onDisk && (!withTelemetry || onDisk.telemetry === 'all') && hasAsMany(onDisk.traces, traces);
  const isDone = onDisk?.isFinal && (hasSamples || onDisk.source === 'jolpica');
  return candidates.filter((one) => !(onlyNew && isDone && one === onDisk.source));
}
