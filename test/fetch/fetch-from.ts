import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fetchSeasons } from '../../fetch/fetch-seasons.ts';
import { CachedHttp } from '../../fetch/upstream/cached-http.ts';
import { newFolder } from '../support/index.ts';
import { MADE_UP_SERVICES } from '../support/made-up-openf1.ts';
import { startStandIn, unpaced } from '../support/stand-in.ts';

export const standIn = (changes = {}) => startStandIn({ ...MADE_UP_SERVICES, ...changes });
export const sourcesOf = ({ written }) => written.map(({ source }) => source);
export const filesUnder = (folder) =>
  readdirSync(folder, { recursive: true })
    .map((name) => join(folder, name))
    .filter((path) => statSync(path).isFile());

export async function fetchFrom(
  server,
  { out = newFolder(), hosts = unpaced(server.url), refresh, stopsEarly, ...request } = {},
) {
  const said = [];
  const warn = (message) => said.push(message);
  const upstream = new CachedHttp({
    hosts,
    cache: join(out, '.cache'),
    refresh,
    mayLeave: true,
    backOffMs: 1,
    warn,
  });
  try {
    const summary = await fetchSeasons(upstream, {
      seasons: [2023],
      kinds: ['race'],
      out,
      withTelemetry: true,
      ...request,
    });
    const later = stopsEarly ? null : await summary.telemetry?.fetch();
    return { ...summary, later, out, said };
  } finally {
    await upstream.close();
  }
}
