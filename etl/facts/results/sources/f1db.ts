// Reads the calendar and the official lists from F1DB's release.
import { indexBy } from '../../../../common/collections.ts';
import { F1DB_CREDIT } from '../../../../racing/f1db-tables.ts';
import {
  factPitStop,
  factQualifying,
  factResult,
  factStanding,
} from '../../../../schema/tables/history-facts.ts';
import { UNKNOWN_KEY } from '../../../../schema/tables/shared-dimensions.ts';
import type { Star } from '../../../dimensions/star.ts';
import type { Input } from '../../../read/input.ts';
import type { IssueLog, Origin } from '../../../read/issues.ts';
import type { Fields, Layout, RecordOf } from '../../../read/layout.ts';
import * as f1db from '../layouts/f1db.ts';
import type { EntryKeys } from '../rules/keys.ts';
import { classifiedPosition } from '../rules/outcome.ts';
import {
  pitStopRow,
  qualifyingRow,
  resultRows,
  standingRow,
  type ResultRow,
} from '../rules/rows.ts';
import type { SourceList, SourceResults } from '../source-results.ts';
import { byRace } from './by-race.ts';
import { listedRaces, yieldingToOthers, type F1dbRace } from './f1db-calendar.ts';
import { F1dbMembers } from './f1db-members.ts';
import {
  endingOf,
  gridOf,
  honoursOf,
  penaltiesOf,
  qualifyingMarkOf,
  type F1dbResult,
} from './f1db-result.ts';
import { onlyTable, requireTables } from './only-table.ts';

/** In these qualifying formats, the listed time is the sum of several laps. */
const NO_LAP_TIME = ['AGGREGATE', 'FOUR_LAPS'];

type Referring = Origin & { raceId: number; driverId?: string; constructorId?: string };
type Entrant = {
  driverId: string;
  constructorId: string;
  engineId: string | null;
  tyreId: string | null;
};

/**
 * Keeps the first, best-placed row for each key. F1DB lists a disqualified driver twice, and a
 * constructor once for each engine.
 */
function firstOfEach<Item>(items: readonly Item[], keyOf: (item: Item) => unknown): Item[] {
  const firsts = new Set(indexBy(items.toReversed(), keyOf).values());
  return items.filter((item) => firsts.has(item));
}

/** Tracks a season's wins and each driver's latest team, race by race. */
class SeasonSoFar {
  readonly teamOf = new Map<string, string>();
  private readonly wins = new Map<string, Set<number>>();

  add(results: readonly F1dbResult[]): void {
    for (const {
      driverId,
      constructorId,
      engineId,
      positionText,
      raceId,
    } of results.toReversed()) {
      this.teamOf.set(driverId, constructorId);
      for (const winner of positionText === '1' ? [driverId, `${constructorId} ${engineId}`] : [])
        this.wins.set(winner, (this.wins.get(winner) ?? new Set<number>()).add(raceId));
    }
  }

  winsOf(...ids: (string | null)[]): number {
    return this.wins.get(ids.map(String).join(' '))?.size ?? 0;
  }
}

function resultsOf(input: Input, star: Star, log: IssueLog): SourceResults {
  const members = new F1dbMembers(input, star);
  const races = indexBy(listedRaces(input, members, log), ({ race }) => race.raceId);
  function danglingId({ raceId, driverId, constructorId }: Referring): string | null {
    if (!races.has(raceId)) return 'raceId';
    if (driverId !== undefined && !members.drivers.has(driverId)) return 'driverId';
    return constructorId === undefined || members.constructors.has(constructorId)
      ? null
      : 'constructorId';
  }
  function read<Declared extends Fields>(
    layout: Layout<Declared>,
    keyOf?: (row: RecordOf<Declared>) => unknown,
  ): Map<number, RecordOf<Declared>[]> {
    const rows = onlyTable(input, layout) as (RecordOf<Declared> & Referring)[];
    return byRace(rows, { danglingId, keyOf }, log);
  }
  const all = {
    results: read(f1db.f1dbResults),
    sprints: read(f1db.f1dbSprints),
    grids: read(f1db.f1dbGrids),
    sprintGrids: read(f1db.f1dbSprintGrids),
    qualifying: read(f1db.f1dbQualifying),
    fastestLaps: read(f1db.f1dbFastestLaps),
    stops: read(f1db.f1dbPitStops, ({ driverId, stop }) => `${driverId} ${stop}`),
    drivers: read(f1db.f1dbDriverStandings, ({ driverId }) => driverId),
    teams: read(f1db.f1dbConstructorStandings),
  };
  members.resolve(
    Object.values(all).flatMap((table) =>
      [...table].flatMap(([raceId, rows]: [number, Referring[]]) => {
        const season = races.get(raceId)?.race.season ?? 0;
        return rows.map(({ driverId, constructorId }) => ({ season, driverId, constructorId }));
      }),
    ),
  );
  const [engines, tyres] = [f1db.f1dbEngineMakers, f1db.f1dbTyreMakers].map(
    (layout) =>
      new Map<string | null, string>(onlyTable(input, layout).map(({ id, name }) => [id, name])),
  );
  const seasons = new Map<number, SeasonSoFar>();

  function listsOf({ raceId, season, qualifyingFormat }: F1dbRace): SourceList[] {
    const of = <Item>(table: ReadonlyMap<number, Item[]>): Item[] => table.get(raceId) ?? [];
    const keysOf = ({
      driverId,
      constructorId,
    }: {
      driverId?: string;
      constructorId?: string;
    }): EntryKeys => ({
      driver_key: driverId === undefined ? UNKNOWN_KEY : members.driverKey(driverId),
      team_key: constructorId === undefined ? UNKNOWN_KEY : members.teamKey(constructorId, season),
    });
    const entered = (
      entrant: Entrant,
    ): EntryKeys & Pick<ResultRow, 'engine_maker' | 'tyre_maker'> => ({
      ...keysOf(entrant),
      engine_maker: engines?.get(entrant.engineId) ?? entrant.engineId,
      tyre_maker: tyres?.get(entrant.tyreId) ?? entrant.tyreId,
    });
    function classified(results: readonly F1dbResult[], isGrandPrix: boolean): ResultRow[] {
      const laps = isGrandPrix ? of(all.fastestLaps) : [];
      const listed = results.map((result) => {
        const own = laps.filter(({ driverId }) => driverId === result.driverId);
        const isOnlyCar =
          results.filter(({ driverId }) => driverId === result.driverId).length === 1;
        const fastest = isOnlyCar
          ? own[0]
          : own.find(({ carNumber }) => carNumber === result.carNumber);
        return {
          ...result,
          grid: gridOf(result),
          // F1DB leaves the cell blank for no points.
          points: result.points ?? 0,
          fastestLap: fastest?.lap ?? null,
          fastestLapRank: classifiedPosition(fastest?.positionText ?? null),
          fastestLapMs: fastest?.timeMs ?? null,
          fastestLapKph: null,
        };
      });
      return resultRows(listed, isGrandPrix, (result) => ({
        ...entered(result),
        ...endingOf(result),
        ...penaltiesOf(result, of(isGrandPrix ? all.grids : all.sprintGrids)),
        ...(isGrandPrix && honoursOf(result)),
      }));
    }
    const results = of(all.results);
    const sprints = of(all.sprints);
    const stops = of(all.stops);
    const qualifying = firstOfEach(of(all.qualifying), ({ driverId }) => driverId);
    const teams = firstOfEach(of(all.teams), ({ constructorId }) => constructorId);
    const soFar = seasons.get(season) ?? new SeasonSoFar();
    seasons.set(season, soFar);
    soFar.add(results);
    const standings = [
      ...of(all.drivers).map((one) => {
        const keys = keysOf({
          driverId: one.driverId,
          constructorId: soFar.teamOf.get(one.driverId),
        });
        return standingRow(
          { ...one, wins: soFar.winsOf(one.driverId) },
          keys,
          one.hasWonTitle ?? false,
        );
      }),
      ...teams.map((one) =>
        standingRow(
          { ...one, wins: soFar.winsOf(one.constructorId, one.engineId) },
          keysOf(one),
          one.hasWonTitle ?? false,
        ),
      ),
    ];
    // A grid without a result is that of a race that has yet to be run.
    const withGrid = (listed: Origin[], grids: typeof all.grids): Origin[] =>
      listed.length > 0 ? [...listed, ...of(grids)] : [];
    const hasLapTime = !NO_LAP_TIME.includes(qualifyingFormat ?? '');
    return [
      {
        table: factResult,
        kind: 'race',
        origins: withGrid(results, all.grids),
        rows: () => classified(results, true),
      },
      {
        table: factResult,
        kind: 'sprint',
        origins: withGrid(sprints, all.sprintGrids),
        rows: () => classified(sprints, false),
      },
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
        rows: () =>
          qualifying.map((one) => {
            const position = classifiedPosition(one.positionText);
            const q1Ms = one.q1Ms ?? (hasLapTime ? one.timeMs : null);
            const lines = of(all.qualifying).filter(({ driverId }) => driverId === one.driverId);
            return qualifyingRow(
              { ...one, position, q1Ms },
              {
                ...entered(one),
                position_order: one.positionOrder,
                unclassified_as: position === null ? qualifyingMarkOf(lines) : null,
              },
            );
          }),
      },
      {
        table: factStanding,
        kind: 'race',
        origins: [...of(all.drivers), ...teams],
        rows: () => standings,
      },
    ];
  }

  const weekends = [...races.values()].map(({ race, layout, listingFor }) => ({
    listing: listingFor({
      wasRun: all.results.has(race.raceId),
      hasSprint: all.sprints.has(race.raceId),
    }),
    origin: race,
    layout,
    lists: () => listsOf(race),
  }));
  return { source: 'f1db', weekends, whereAndWhen: yieldingToOthers(weekends) };
}

export function readF1db(input: Input, star: Star, log: IssueLog): SourceResults[] {
  const first = input.of(...f1db.F1DB_LAYOUTS).find(({ layout }) => layout.holdsFacts);
  if (!first) return [];
  const needed = [f1db.f1dbRaces, f1db.f1dbGrandsPrix, f1db.f1dbDrivers, f1db.f1dbConstructors];
  requireTables(input, needed, first.file.path);
  log.note(`The records are from ${F1DB_CREDIT}.`);
  return [resultsOf(input, star, log)];
}
