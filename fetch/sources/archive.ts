import { FIRST_SEASON_OF_STATIONARY_TIMES, isRace } from '../../racing/sessions.ts';
import { sessionLaps } from '../../timing/feed-laps/session-laps.ts';
import type { Feed, Topic } from '../../timing/feed/feed.ts';
import {
  lapsToTrace,
  samplesOf,
  type FlyingLap,
  type SamplesByLap,
} from '../../timing/traces/samples.ts';
import { readArchive } from '../archive/read-archive.ts';
import { UpstreamError } from '../upstream/upstream.ts';
import type { LapFetcher } from './source.ts';

function samplesIn(
  { telemetry, positions }: Feed,
  laps: readonly FlyingLap[],
): SamplesByLap | undefined {
  if (!telemetry) return undefined;
  const cut = (lap: FlyingLap) => () =>
    samplesOf(lap, telemetry.of(lap.carNumber), positions?.of(lap.carNumber) ?? null);
  return new Map(laps.map((lap) => [lap, cut(lap)]));
}

export const fromArchive: LapFetcher = async (request, results) => {
  const { traces } = request;
  const racing = isRace(request.session.kind);
  const without: Topic[] = [
    ...(request.withTelemetry || traces !== 'none' ? [] : (['telemetry'] as const)),
    ...(traces !== 'none' ? [] : (['positions'] as const)),
    ...(racing ? [] : (['totalLaps'] as const)),
    ...(racing && request.meeting.season >= FIRST_SEASON_OF_STATIONARY_TIMES
      ? []
      : (['stops'] as const)),
  ];
  const { feed, isProvisional } = await readArchive(request.upstream, { ...request, without });
  if (feed.sessionStatuses?.at(-1)?.value === 'Started') {
    throw new UpstreamError(
      'final',
      'its feed ends while it is still running. Fetch it again when it is over, with --refresh',
    );
  }
  const built = sessionLaps(feed, racing, await results.official());
  return {
    ...built,
    zeroUtcMs: feed.telemetry?.utcMs.length
      ? feed.telemetry.zeroUtcMs
      : (feed.raceControl?.zeroUtcMs ?? null),
    samples: samplesIn(feed, lapsToTrace(built.laps, traces)),
    listed: feed.drivers ?? new Map(),
    messages: feed.raceControl?.messages ?? [],
    totalLaps: feed.totalLaps?.at(-1)?.value ?? null,
    isProvisional,
  };
};
