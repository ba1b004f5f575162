// A loopback stand-in for the services. It filters OpenF1's rows and pages Jolpica's as they do.
import { groupBy } from '../../common/collections.ts';
import { clockTime } from '../../common/time.ts';
import { mirrorHosts } from '../../fetch/upstream/hosts.ts';
import { startMirror } from './mirror-server.ts';

const COMPARISONS = {
  '=': (a, b) => a === b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
};

export const reply = (response, status, json, headers = {}) =>
  response.writeHead(status, headers).end(JSON.stringify(json));

/** `rowsOf(endpoint, sessionKey)` gives the rows to filter. Repeated equalities mean "or". */
function openf1Rows(rowsOf, endpoint, query) {
  const filters = query.split('&').map((filter) => /^(\w+)([<>]=?|=)(.*)/.exec(filter).slice(1));
  const comparable = (field, value) =>
    field === 'date' ? Date.parse(/Z|\+/.test(value) ? value : `${value}Z`) : Number(value);
  const tests = [...groupBy(filters, ([field, sign]) => field + sign).values()];
  const keys = filters.filter(([field]) => field === 'session_key').map(([, , key]) => Number(key));
  return (keys.length > 0 ? keys : [null])
    .flatMap((key) => rowsOf(endpoint, key))
    .filter((row) =>
      tests.every((either) =>
        either.some(([field, sign, value]) =>
          COMPARISONS[sign](comparable(field, row[field]), comparable(field, value)),
        ),
      ),
    );
}

function jolpicaRows({ entries, laps, stops }, route) {
  if (route === 'results')
    return entries.map(({ number, positionText, laps, status, driver, team }) => ({
      number,
      positionText,
      laps,
      status,
      Driver: {
        driverId: driver.driverRef,
        code: driver.code,
        givenName: driver.forename,
        familyName: driver.surname,
        dateOfBirth: driver.dob,
        nationality: driver.nationality,
      },
      Constructor: {
        constructorId: team.constructorRef,
        name: team.name,
        nationality: team.nationality,
      },
    }));
  const timed = (ms) => clockTime(ms / 1000);
  if (route === 'pitstops')
    return stops.map((stop) => ({
      driverId: stop.ergastId,
      lap: `${stop.lap}`,
      duration: timed(stop.timeMs),
    }));
  if (!route.startsWith('laps')) return [];
  return laps
    .filter(({ number }) => route === 'laps' || route === `laps/${number}`)
    .sort((a, b) => a.number - b.number || a.position - b.position)
    .map((lap) => ({
      lap: `${lap.number}`,
      driverId: lap.ergastId,
      position: `${lap.position}`,
      time: timed(lap.timeMs),
    }));
}

function jolpicaPage(official, route, query) {
  const asked = new URLSearchParams(query);
  const [limit, offset] = [Math.min(100, asked.get('limit') ?? 30), Number(asked.get('offset'))];
  const all = official ? jolpicaRows(official, route) : [];
  const rows = all.slice(offset, offset + limit);
  const byLap = [...groupBy(rows, ({ lap }) => lap)].map(([number, Timings]) => ({
    number,
    Timings,
  }));
  const lists = { results: { Results: rows }, pitstops: { PitStops: rows } }[route] ?? {
    Laps: byLap,
  };
  const { circuitRef, name, location, country } = official?.circuit ?? {};
  const Circuit = {
    circuitId: circuitRef,
    circuitName: name,
    Location: { locality: location, country },
  };
  const Races = rows.length > 0 ? [{ date: official.race.date, Circuit, ...lists }] : [];
  return { MRData: { total: `${all.length}`, limit: `${limit}`, RaceTable: { Races } } };
}

/** The archive answers 401, unless `files` has some of it. `mostRows` is where OpenF1 says 422. */
export async function startStandIn({
  files,
  openf1,
  official = () => null,
  mostRows = Infinity,
  misbehave,
}) {
  const mirror = await startMirror(files, (request) => {
    const { path, response } = request;
    if (misbehave?.(request)) return true;
    if (
      path.startsWith('livetiming') &&
      !Object.keys(files).some((name) => name.startsWith('livetiming'))
    )
      return response.writeHead(401).end();
    const [, endpoint, filters] = /^openf1\/v1\/(\w+)@(.*)/.exec(path) ?? [];
    if (endpoint) {
      const rows = openf1Rows(openf1, endpoint, filters);
      if (rows.length > mostRows) return reply(response, 422, { detail: 'Too much data.' });
      return rows.length > 0
        ? reply(response, 200, rows)
        : reply(response, 404, { detail: 'No results found.' });
    }
    const [, season, round, route, query] =
      /^jolpica\/ergast\/f1\/(\d+)\/(\d+)\/(.*)\.json@?(.*)/.exec(path) ?? [];
    return (
      route &&
      !(path in files) &&
      reply(response, 200, jolpicaPage(official(season, round), route, query))
    );
  });
  const asked = (pattern) => mirror.requests.filter(({ path }) => pattern.test(path));
  return { ...mirror, asked };
}

/** The hosts of a mirror without the services' pace, for tests that are not about it. */
export function unpaced(url) {
  const hosts = mirrorHosts(url);
  for (const host of Object.values(hosts).flat())
    Object.assign(host, { spacingMs: 0, quota: undefined, pauseMs: 20 });
  return hosts;
}
