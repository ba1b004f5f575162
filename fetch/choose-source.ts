import { hasAsMany, type TraceLevel } from '../racing/channels.ts';
import { richness, SOURCES, type Source } from '../racing/sources.ts';
import type { Planned } from './calendar/meeting.ts';
import { beyondReach } from './fetch-session.ts';
import type { Held } from './output/held.ts';

export interface Choice {
  /** By default `auto`: the richest that answers. */
  source?: Source | 'auto';
  withTelemetry: boolean;
  /** By default none. */
  traces?: TraceLevel;
  /** Leave alone what a source has already given for good. */
  onlyNew?: boolean;
}

/** The sources to try for a session, in order. A poorer one never replaces a richer, unless it is named. */
export function sourcesFor(
  planned: Planned,
  held: Held | null,
  { source = 'auto', withTelemetry, traces = 'none', onlyNew }: Choice,
): Source[] {
  const candidates =
    source === 'auto'
      ? SOURCES.filter(
          (one) => !beyondReach(one, planned) && (!held || richness(one) >= richness(held.source)),
        )
      : [source];
  const hasSamples =
    held && (!withTelemetry || held.telemetry === 'all') && hasAsMany(held.traces, traces);
  const isDone = held?.isFinal && (hasSamples || held.source === 'jolpica');
  return candidates.filter((one) => !(onlyNew && isDone && one === held.source));
}
