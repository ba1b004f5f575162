import { epochMsOf } from '../../common/time.ts';
import { jolpicaLaps } from '../../timing/jolpica/jolpica-laps.ts';
import { RESULTS_SETTLE_MS } from '../jolpica/api.ts';
import { UpstreamError } from '../upstream/upstream.ts';
import type { LapFetcher } from './source.ts';

const LACKS =
  'Jolpica has only lap times, positions and pit laps. Sectors, speed traps, tyres, track status, deletions, weather and telemetry are unknown, so laps under a safety car cannot be told';

export const fromJolpica: LapFetcher = async ({ meeting, onMissing }, results) => {
  const { jolpica } = results;
  const entries = await results.entries();
  const official = entries.length > 0 ? await jolpica.laps(entries) : [];
  if (official.length === 0)
    throw new UpstreamError('absent', jolpica.failures.at(-1) ?? 'it has no laps of it');
  const stops = await jolpica.stops(entries);
  if (stops.length === 0)
    onMissing('pit laps', `Jolpica: ${jolpica.failures.at(-1) ?? 'it has no stops'}`);
  return {
    laps: jolpicaLaps(official, stops),
    warnings: [LACKS],
    // Its laps all have their times, so gaps need no clock.
    zeroUtcMs: null,
    listed: new Map(),
    messages: [],
    totalLaps: null,
    isProvisional: Date.now() < epochMsOf(meeting.raceDate) + RESULTS_SETTLE_MS,
  };
};
