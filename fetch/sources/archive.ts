import { isRace } from '../../racing/sessions.ts';
import { sessionLaps } from '../../timing/feed-laps/session-laps.ts';
import type { Topic } from '../../timing/feed/feed.ts';
import { readArchive } from '../archive/read-archive.ts';
import { UpstreamError } from '../upstream/upstream.ts';
import type { LapSource } from './source.ts';

export const fromArchive: LapSource = async (request, results) => {
  const racing = isRace(request.session.kind);
  const without: Topic[] = [
    ...(request.withTelemetry ? [] : (['telemetry'] as const)),
    ...(racing ? [] : (['totalLaps'] as const)),
  ];
  const { feed, isProvisional } = await readArchive(request.upstream, { ...request, without });
  if (feed.sessionStatuses?.at(-1)?.value === 'Started') {
    throw new UpstreamError(
      'final',
      'its feed ends while it is still running. Fetch it again when it is over, with --refresh',
    );
  }
  return {
    ...sessionLaps(feed, racing, await results.official()),
    listed: feed.drivers ?? new Map(),
    totalLaps: feed.totalLaps?.at(-1)?.value ?? null,
    isProvisional,
  };
};
