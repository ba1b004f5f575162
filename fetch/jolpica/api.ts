import { DAY_MS } from '../../common/time.ts';
import { asList, asNumber, asObject, type JsonObject } from '../../common/json.ts';
import { readJson } from '../upstream/checks.ts';
import { UpstreamError, type Upstream } from '../upstream/upstream.ts';

/** Jolpica gives at most this many rows a page, whatever is asked. */
const PAGE_ROWS = 100;
const MOST_PAGES = 50;

/** This long after a race, the stewards' decisions and Jolpica's corrections are taken as final. */
export const RESULTS_SETTLE_MS = 7 * DAY_MS;

const TABLES = { Races: 'RaceTable', Drivers: 'DriverTable', StandingsLists: 'StandingsTable' };

export type ListName = keyof typeof TABLES;

async function readPage(file: string): Promise<JsonObject> {
  const page = asObject((await readJson(file)).MRData);
  if (!page) throw new UpstreamError('final', "it is not one of Jolpica's replies");
  // An empty reply must not be cached: the results will come.
  if (!asNumber(page.total)) throw new UpstreamError('absent', 'it has no results yet');
  return page;
}

/**
 * The entries of a list, from every page. A race that is split across pages appears more than once.
 */
export async function jolpicaList(
  upstream: Upstream,
  route: string,
  list: ListName,
  settledMs: number,
): Promise<JsonObject[]> {
  const entries: JsonObject[] = [];
  for (let [offset, total, pages] = [0, 1, 0]; offset < total && pages < MOST_PAGES; pages++) {
    // A first page has 30 rows unless it is asked for more. That is enough for results, but not for laps.
    const isPaged = offset > 0 || /\/(laps|pitstops)$/.test(route);
    const path = `ergast/f1/${route}.json${isPaged ? `?limit=${PAGE_ROWS}&offset=${offset}` : ''}`;
    const { content: page } = await upstream.get({
      service: 'jolpica',
      path,
      settledMs,
      read: readPage,
    });
    entries.push(...asList(asObject(page[TABLES[list]])?.[list]));
    total = asNumber(page.total) ?? 0;
    offset += Math.max(1, asNumber(page.limit) ?? PAGE_ROWS);
  }
  return entries;
}
