import { join } from 'node:path';
import { environment } from '../../common/environment.ts';
import { folderUpstream } from './folder.ts';
import { liveHosts, mirrorHosts } from './hosts.ts';
import type { Upstream } from './upstream.ts';

export interface UpstreamOptions {
  /** A URL or a folder laid out like the cache. With one, nothing else is contacted. */
  mirror?: string;
  /** By default `.cache` in the output folder, where `etl` does not look. */
  cache?: string;
  /** Download again what the cache has, for revised results. */
  refresh?: boolean;
  timeoutSeconds?: number;
}

export async function openUpstream(
  { mirror, cache, refresh, timeoutSeconds }: UpstreamOptions,
  out: string,
  warn: (message: string) => void,
): Promise<Upstream> {
  if (mirror !== undefined && !/^https?:/i.test(mirror)) return folderUpstream(mirror);
  const { CachedHttp } = await import('./cached-http.ts');
  const hosts = mirror === undefined ? liveHosts(environment('F1TV_TOKEN')) : mirrorHosts(mirror);
  return new CachedHttp({
    hosts,
    mayLeave: mirror === undefined,
    cache: cache ?? join(out, '.cache'),
    refresh,
    timeoutMs: timeoutSeconds && Math.ceil(timeoutSeconds * 1000),
    warn,
  });
}
