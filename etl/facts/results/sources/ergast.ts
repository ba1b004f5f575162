// Reads the calendar and the official lists from a dump in Ergast's layout.
import { groupBy, indexBy } from '../../../../common/collections.ts';
import {
  factPitStop,
  factQualifying,
  factRaceLap,
  factResult,
  factStanding,
} from '../../../../schema/tables/history-facts.ts';
import { UNKNOWN_KEY } from '../../../../schema/tables/shared-dimensions.ts';
import type { Star } from '../../../dimensions/star.ts';
import type { Input } from '../../../read/input.ts';
import type { IssueLog } from '../../../read/issues.ts';
import * as ergast from '../layouts/ergast.ts';
import type { EntryKeys } from '../rules/keys.ts';
import { inOrder, raceLapRows, withLapTotals } from '../rules/race-laps.ts';
import { pitStopRow, qualifyingRow, resultRows, standingRow } from '../rules/rows.ts';
import type { SourceList, SourceResults } from '../source-results.ts';
import { ErgastDump, type Race } from './ergast-dump.ts';
import { listingOf } from './listing.ts';

/** No lap or stop number reaches this, so a driver and a number make one key. */
const NUMBERS_PER_DRIVER = 1024;

function resultsOf(dump: ErgastDump): SourceResults {
  const statuses = new Map<number | null, string>(
    dump.rows(ergast.ergastStatuses).map(({ statusId, status }) => [statusId, status]),
  );
  const all = {
    results: dump.byRace(ergast.ergastResults),
    sprints: dump.byRace(ergast.ergastSprints),
    qualifying: dump.byRace(ergast.ergastQualifying, ({ driverId }) => driverId),
    laps: dump.byRace(
      ergast.ergastLaps,
      ({ driverId, lap }) => driverId * NUMBERS_PER_DRIVER + lap,
    ),
    stops: dump.byRace(
      ergast.ergastPitStops,
      ({ driverId, stop }) => driverId * NUMBERS_PER_DRIVER + stop,
    ),
    drivers: dump.byRace(ergast.ergastDriverStandings, ({ driverId }) => driverId),
    teams: dump.byRace(ergast.ergastConstructorStandings, ({ constructorId }) => constructorId),
  };
  const races = [...dump.races.values()].sort((a, b) => a.round - b.round);
  const finales = indexBy(races, ({ season }) => season);
  /** Each driver's latest team, by season. Laps, pit stops and driver standings name no team. */
  const latestTeams = new Map(
    [...groupBy(races, ({ season }) => season).keys()].map((season) => [
      season,
      new Map<number, number>(),
    ]),
  );

  function listsOf(race: Race): SourceList[] {
    const of = <Item>(byRace: ReadonlyMap<number, Item[]>): Item[] => byRace.get(race.raceId) ?? [];
    const results = of(all.results);
    const sprints = of(all.sprints);
    const qualifying = of(all.qualifying);
    const laps = inOrder(of(all.laps));
    const stops = of(all.stops);
    const standings = [...of(all.drivers), ...of(all.teams)];
    for (const entry of [...qualifying, ...sprints, ...results.toReversed(), ...of(all.teams)]) {
      const teamKey = dump.teamKey(entry.constructorId, race.season);
      if ('driverId' in entry) latestTeams.get(race.season)?.set(entry.driverId, teamKey);
    }
    const teams = new Map(latestTeams.get(race.season));
    const keysOf = ({
      driverId = NaN,
      constructorId,
    }: {
      driverId?: number;
      constructorId?: number;
    }): EntryKeys => ({
      driver_key: dump.driverKey(driverId),
      team_key:
        constructorId === undefined
          ? (teams.get(driverId) ?? UNKNOWN_KEY)
          : dump.teamKey(constructorId, race.season),
    });
    const classified = (
      listed: typeof results,
      isGrandPrix: boolean,
    ): ReturnType<typeof resultRows> =>
      resultRows(listed, isGrandPrix, (one) => ({
        ...keysOf(one),
        status: statuses.get(one.statusId) ?? null,
      }));
    const isFinale = finales.get(race.season) === race;
    return [
      {
        table: factResult,
        kind: 'race',
        origins: results,
        rows: () => withLapTotals(classified(results, true), laps, (id) => dump.driverKey(id)),
      },
      {
        table: factResult,
        kind: 'sprint',
        origins: sprints,
        rows: () => classified(sprints, false),
      },
      { table: factRaceLap, kind: 'race', origins: laps, rows: () => raceLapRows(laps, keysOf) },
      {
        table: factPitStop,
        kind: 'race',
        origins: stops,
        rows: () => stops.map((stop) => pitStopRow(stop, keysOf(stop))),
      },
      {
        table: factQualifying,
        kind: 'qualifying',
        origins: qualifying,
        rows: () => qualifying.map((entry) => qualifyingRow(entry, keysOf(entry))),
      },
      {
        table: factStanding,
        kind: 'race',
        origins: standings,
        rows: () => standings.map((standing) => standingRow(standing, keysOf(standing), isFinale)),
      },
    ];
  }

  return {
    source: 'ergast',
    weekends: races.map((race) => ({
      listing: listingOf(race, dump.circuits.get(race.circuitId), {
        wasRun: all.results.has(race.raceId),
        hasSprint: all.sprints.has(race.raceId),
      }),
      origin: race,
      lists: () => listsOf(race),
    })),
  };
}

export function readErgast(input: Input, star: Star, log: IssueLog): SourceResults[] {
  const first = input.of(...ergast.ERGAST_LAYOUTS).find(({ layout }) => layout.holdsFacts);
  return first ? [resultsOf(new ErgastDump(input, star, log, first.file.path))] : [];
}
