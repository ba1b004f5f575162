// The tables of an Ergast dump, with its ids turned into members of the star.
import { groupBy, indexBy } from '../../../../common/collections.ts';
import { isoDate } from '../../../../common/time.ts';
import { UNKNOWN_KEY } from '../../../../schema/tables/shared-dimensions.ts';
import { careerOf, resolveDriver } from '../../../dimensions/driver.ts';
import type { Star } from '../../../dimensions/star.ts';
import { rebrandedName, resolveTeam } from '../../../dimensions/team.ts';
import { settledMs } from '../../../read/dates.ts';
import type { Input } from '../../../read/input.ts';
import type { IssueLog, Origin } from '../../../read/issues.ts';
import type { Fields, Layout, RecordOf } from '../../../read/layout.ts';
import {
  ergastCircuits,
  ergastConstructors,
  ergastDrivers,
  ergastRaces,
  ergastResults,
} from '../layouts/ergast.ts';
import { byRace } from './by-race.ts';
import { onlyTable, requireTables } from './only-table.ts';

export type Race = RecordOf<typeof ergastRaces.fields>;

type Referring = Origin & { raceId: number; driverId?: number; constructorId?: number };

export class ErgastDump {
  readonly races: Map<number, Race>;
  readonly circuits: Map<number, RecordOf<typeof ergastCircuits.fields>>;
  private readonly constructors: Map<number, RecordOf<typeof ergastConstructors.fields>>;
  private readonly driverKeys = new Map<number, number>();
  private readonly teamKeys = new Map<string, number>();
  private readonly input: Input;
  private readonly star: Star;
  private readonly log: IssueLog;

  /** `anyFile` is any file of the dump. An error about missing tables names that file. */
  constructor(input: Input, star: Star, log: IssueLog, anyFile: string) {
    this.input = input;
    this.star = star;
    this.log = log;
    requireTables(input, [ergastRaces, ergastCircuits, ergastDrivers, ergastConstructors], anyFile);
    this.races = indexBy(this.rows(ergastRaces), ({ raceId }) => raceId);
    this.circuits = indexBy(this.rows(ergastCircuits), ({ circuitId }) => circuitId);
    this.constructors = indexBy(
      this.rows(ergastConstructors),
      ({ constructorId }) => constructorId,
    );
    const raced = new Set(this.rows(ergastResults).map(({ constructorId }) => constructorId));
    for (const id of this.constructors.keys()) if (!raced.has(id)) this.teamKey(id, Infinity);
    this.resolveDrivers();
  }

  rows<Declared extends Fields>(layout: Layout<Declared>): RecordOf<Declared>[] {
    return onlyTable(this.input, layout);
  }

  byRace<Declared extends Fields>(
    layout: Layout<Declared>,
    keyOf?: (row: RecordOf<Declared>) => number,
  ): Map<number, RecordOf<Declared>[]> {
    const rows = this.rows(layout) as (RecordOf<Declared> & Referring)[];
    return byRace(rows, { danglingId: (row) => this.danglingId(row), keyOf }, this.log);
  }

  driverKey(driverId: number): number {
    return this.driverKeys.get(driverId) ?? UNKNOWN_KEY;
  }

  teamKey(constructorId: number | undefined, season: number): number {
    const team = this.constructors.get(constructorId ?? NaN);
    if (!team) return UNKNOWN_KEY;
    const id = `${constructorId} ${season}`;
    const name = rebrandedName(team.reference, season) ?? team.name;
    const key =
      this.teamKeys.get(id) ??
      resolveTeam(
        this.star.teams,
        { name, nationality: team.nationality, ergast_id: team.reference, colour: null },
        { season, hasTiming: false },
      ).team_key;
    this.teamKeys.set(id, key);
    return key;
  }

  private danglingId({ raceId, driverId, constructorId }: Referring): string | null {
    if (!this.races.has(raceId)) return 'raceId';
    if (driverId !== undefined && !this.driverKeys.has(driverId)) return 'driverId';
    return constructorId !== undefined && !this.constructors.has(constructorId)
      ? 'constructorId'
      : null;
  }

  private resolveDrivers(): void {
    const results = groupBy(this.rows(ergastResults), ({ driverId }) => driverId);
    const careers = this.rows(ergastDrivers).map((driver) => {
      const seasons = (results.get(driver.driverId) ?? []).flatMap(
        ({ raceId }) => this.races.get(raceId)?.season ?? [],
      );
      return { driver, career: careerOf(seasons) };
    });
    // The latest drivers go first, so that a bare VER in timing data matches Verstappen, not
    // Vergne.
    for (const { driver, career } of careers.sort(
      (a, b) => (b.career.last_season ?? 0) - (a.career.last_season ?? 0),
    )) {
      const { code, firstName, lastName, dateOfBirth, nationality, reference } = driver;
      const details = {
        code,
        firstName,
        lastName,
        dateOfBirth: dateOfBirth && isoDate(settledMs(dateOfBirth)),
        nationality,
        ergastId: reference,
      };
      this.driverKeys.set(
        driver.driverId,
        resolveDriver(this.star.drivers, details, career).driver_key,
      );
    }
  }
}
