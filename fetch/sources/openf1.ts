import { isKnown } from '../../common/collections.ts';
import { listedDrivers, openf1Laps } from '../../timing/openf1/openf1-laps.ts';
import {
  SIDE_TABLES,
  type Endpoint,
  type SessionTables,
  type SideTable,
} from '../../timing/openf1/tables.ts';
import { prefetchTable, sessionTable, type ListedSession } from '../openf1/api.ts';
import { findSessions } from '../openf1/sessions.ts';
import { attempt, UpstreamError, type Copy } from '../upstream/upstream.ts';
import { addTelemetry } from './openf1-samples.ts';
import type { LapFetcher, SessionRequest } from './source.ts';

async function readTables(
  { upstream, onMissing }: SessionRequest,
  own: ListedSession,
  batch: readonly ListedSession[],
): Promise<{ tables: SessionTables; isProvisional: boolean }> {
  async function get(name: Endpoint): Promise<Copy<unknown[]>> {
    await prefetchTable(upstream, name, batch);
    return upstream.get(sessionTable(name, own));
  }
  const laps = await get('laps');
  if (laps.content.length === 0) throw new UpstreamError('absent', 'it has no laps of it');
  const tables: Record<string, unknown[]> = { laps: laps.content };
  for (const name of Object.keys(SIDE_TABLES) as SideTable[]) {
    const copy = await attempt(get(name));
    // A refusal fails the whole session, so that none is half written. The next run gets all of it.
    if (copy instanceof UpstreamError && copy.kind === 'refused') throw copy;
    tables[name] = copy instanceof UpstreamError ? [] : copy.content;
    if (tables[name].length === 0)
      onMissing(
        SIDE_TABLES[name],
        copy instanceof UpstreamError ? copy.message : 'OpenF1 has none',
      );
  }
  return { tables: tables as unknown as SessionTables, isProvisional: laps.isProvisional };
}

export const fromOpenf1: LapFetcher = async (request, results) => {
  const { kind } = request.session;
  const [own, ...batch] = await findSessions(request.upstream, [request, ...request.batch]);
  if (!own) throw new UpstreamError('absent', 'it does not list this session');
  const { tables, isProvisional } = await readTables(request, own, batch.filter(isKnown));

  const official = await results.official();
  const entries = await results.entries();
  let converted = openf1Laps(tables, kind, official);
  // All the official laps take a dozen requests, so they are asked for only where they can mend something.
  if (converted.isDoubtful && kind === 'race' && entries.length > 0)
    converted = openf1Laps(tables, kind, official, await results.jolpica.laps(entries));
  return {
    ...converted,
    listed: listedDrivers(tables.drivers),
    messages: tables.race_control.flatMap(({ atMs, lapNumber, message }) =>
      message === null ? [] : { utcMs: atMs, lapNumber, text: message },
    ),
    totalLaps: null,
    isProvisional,
    addTelemetry: (onCar) => addTelemetry(request, own, converted, onCar),
  };
};
