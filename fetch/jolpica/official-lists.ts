// A weekend's qualifying, results and standings, as the rows of its file.
import {
  asDurationMs,
  asList,
  asNumber,
  asObject,
  asText,
  type JsonObject,
} from '../../common/json.ts';
import type { SessionKind } from '../../racing/sessions.ts';
import type { CsvRecord } from '../../timing/csv-layout.ts';
import type { RESULT_HEADERS, WeekendList } from '../../timing/results-layout.ts';
import type { Meeting } from '../calendar/meeting.ts';
import { personOf, RESULT_LISTS, type WeekendResults } from './results.ts';

export type ListedRow = CsvRecord<typeof RESULT_HEADERS>;

const SESSION_ROUTES = { qualifying: 'qualifying', sprint: 'sprint', race: 'results' } as const;

const STANDINGS = [
  ['drivers', 'driverstandings', 'DriverStandings'],
  ['constructors', 'constructorstandings', 'ConstructorStandings'],
] as const;

function weekendIn(race: JsonObject): ListedRow {
  const circuit = asObject(race.Circuit);
  const place = asObject(circuit?.Location);
  return {
    date: asText(race.date),
    timeMs: asDurationMs(asText(race.time)?.replace('Z', '')),
    circuitId: asText(circuit?.circuitId),
    circuit: asText(circuit?.circuitName),
    location: asText(place?.locality),
    country: asText(place?.country),
    longitude: asNumber(place?.long),
  };
}

function rowOf(list: WeekendList, entry: JsonObject, before: number): ListedRow {
  const { ergastId, ...person } = personOf(asObject(entry.Driver));
  // A driver's standing has each team that he has driven for.
  const team = asObject(entry.Constructor) ?? asList(entry.Constructors).at(-1);
  const fastest = asObject(entry.FastestLap);
  return {
    list,
    positionOrder: before + 1,
    positionText: asText(entry.positionText) ?? asText(entry.position),
    driverId: ergastId,
    ...person,
    teamId: asText(team?.constructorId),
    team: asText(team?.name),
    teamNationality: asText(team?.nationality),
    carNumber: asNumber(entry.number),
    grid: asNumber(entry.grid),
    points: asNumber(entry.points),
    wins: asNumber(entry.wins),
    laps: asNumber(entry.laps),
    raceTimeMs: asNumber(asObject(entry.Time)?.millis),
    status: asText(entry.status),
    fastestLap: asNumber(fastest?.lap),
    fastestLapRank: asNumber(fastest?.rank),
    fastestLapMs: asDurationMs(asObject(fastest?.Time)?.time) || null,
    fastestLapKph: asNumber(asObject(fastest?.AverageSpeed)?.speed),
    q1Ms: asDurationMs(entry.Q1) || null,
    q2Ms: asDurationMs(entry.Q2) || null,
    q3Ms: asDurationMs(entry.Q3) || null,
  };
}

/**
 * The official lists of the sessions that have been `run`, and the standings. It stops asking at
 * the first failure other than a list's absence.
 */
export async function officialLists(
  jolpica: WeekendResults,
  { season, round, name }: Meeting,
  run: readonly SessionKind[],
): Promise<ListedRow[]> {
  const rows: ListedRow[] = [];
  let weekend: ListedRow | undefined;
  for (const kind of ['race', 'qualifying', 'sprint'] as const) {
    if (!run.includes(kind) || jolpica.hasMishap) continue;
    const route = SESSION_ROUTES[kind];
    const races = await jolpica.races(`${round}/${route}`);
    weekend ??= races[0] && weekendIn(races[0]);
    const entries = races.flatMap((race) => asList(race[RESULT_LISTS[route]]));
    rows.push(...entries.map((entry, before) => rowOf(kind, entry, before)));
  }
  // Before the race, a round's standings are those after its sprint.
  for (const [list, route, key] of rows.some((row) => row.list === 'race') ? STANDINGS : []) {
    const pages = jolpica.hasMishap
      ? []
      : await jolpica.list(`${round}/${route}`, 'StandingsLists');
    const entries = pages
      .filter((page) => asNumber(page.round) === round)
      .flatMap((page) => asList(page[key]));
    rows.push(...entries.map((entry, before) => rowOf(list, entry, before)));
  }
  return rows.map((row) => ({ season, round, name, ...weekend, ...row }));
}
