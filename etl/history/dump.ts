// The tables of an Ergast dump, with its ids turned into members of the star.
import { groupBy, indexBy } from '../../common/collections.ts';
import { isoDate } from '../../common/time.ts';
import { UNKNOWN_KEY } from '../../schema/tables/shared-dimensions.ts';
import type { Fields, Layout, RecordOf } from '../read/layout.ts';
import { resolveDriver } from '../dimensions/driver.ts';
import type { Star } from '../dimensions/star.ts';
import { rebrandedName, resolveTeam } from '../dimensions/team.ts';
import type { IssueLog, Origin } from '../read/issues.ts';
import { refuse } from '../read/limits.ts';
import {
  ergastCircuits,
  ergastConstructors,
  ergastDrivers,
  ergastRaces,
  ergastResults,
} from '../layouts/ergast.ts';
import type { Input } from '../layouts/input.ts';

export type Race = RecordOf<typeof ergastRaces.fields>;

export type Circuit = RecordOf<typeof ergastCircuits.fields>;

type Referring = Origin & { raceId: number; driverId?: number; constructorId?: number };

export class Dump {
  readonly races: Map<number, Race>;
  readonly circuits: Map<number, Circuit>;
  private readonly constructors: Map<number, RecordOf<typeof ergastConstructors.fields>>;
  private readonly driverKeys = new Map<number, number>();
  private readonly teamKeys = new Map<object | string, number>();
  private readonly input: Input;
  private readonly star: Star;
  private readonly log: IssueLog;

  /** `anyFile` is one of its files, for messages about those that are missing. */
  constructor(input: Input, star: Star, log: IssueLog, anyFile: string) {
    [this.input, this.star, this.log] = [input, star, log];
    const missing = [ergastRaces, ergastCircuits, ergastDrivers, ergastConstructors].filter(
      (layout: Layout) => input.of(layout).length === 0,
    );
    if (missing.length > 0) {
      refuse(
        anyFile,
        null,
        `its ids mean nothing without the ${missing.map(({ name }) => name).join(' and ')}. Load the whole folder or zip.`,
      );
    }
    this.races = indexBy(this.rows(ergastRaces), ({ raceId }) => raceId);
    this.circuits = indexBy(this.rows(ergastCircuits), ({ circuitId }) => circuitId);
    this.constructors = indexBy(
      this.rows(ergastConstructors),
      ({ constructorId }) => constructorId,
    );
    for (const id of this.constructors.keys()) this.teamKey(id, 0);
    this.resolveDrivers();
  }

  rows<Declared extends Fields>(layout: Layout<Declared>): RecordOf<Declared>[] {
    const [table, another] = this.input.of(layout);
    if (table && another) {
      refuse(
        another.file.path,
        null,
        `${table.file.path} holds ${layout.name} too, and two dumps do not share their ids. Load one at a time.`,
      );
    }
    return table?.rows ?? [];
  }

  /** The rows of each race. Those with an id that leads nowhere, or that repeat `keyOf`, are set aside. */
  byRace<Row extends Referring>(
    rows: readonly Row[],
    keyOf?: (row: Row) => number,
  ): Map<number, Row[]> {
    const byRace = new Map<number, Row[]>();
    for (const [raceId, ofRace] of groupBy(rows, (row) => row.raceId)) {
      const seen = new Map<number, Row>();
      const kept = ofRace.filter((row) => {
        const dangling = this.danglingId(row);
        const earlier = keyOf && seen.get(keyOf(row));
        if (dangling)
          this.setAside(row, 'the dump has no such id. Use the files of one dump.', dangling);
        else if (earlier)
          this.setAside(
            row,
            `the row is a duplicate of line ${earlier.line}. Remove the wrong one.`,
          );
        else if (keyOf) seen.set(keyOf(row), row);
        return !dangling && !earlier;
      });
      if (kept.length > 0) byRace.set(raceId, kept);
    }
    return byRace;
  }

  setAside(row: Origin, reason: string, column: string | null = null): void {
    this.log.record(
      'set_aside',
      row,
      reason,
      column,
      JSON.stringify({ ...row, file: undefined, line: undefined }),
    );
  }

  driverKey(driverId: number): number {
    return this.driverKeys.get(driverId) ?? UNKNOWN_KEY;
  }

  teamKey(constructorId: number | undefined, season: number): number {
    const team = this.constructors.get(constructorId ?? NaN);
    if (!team) return UNKNOWN_KEY;
    const rebranded = rebrandedName(team.reference, season);
    const [id, name] = [rebranded ?? team, rebranded ?? team.name];
    const key =
      this.teamKeys.get(id) ??
      resolveTeam(
        this.star.teams,
        { name, nationality: team.nationality, ergast_id: team.reference, colour: null },
        false,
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
      const seasons = (results.get(driver.driverId) ?? [])
        .flatMap(({ raceId }) => this.races.get(raceId)?.season ?? [])
        .sort();
      return {
        driver,
        career: {
          first_season: seasons[0] ?? null,
          last_season: seasons.at(-1) ?? null,
          has_timing: false,
        },
      };
    });
    // The latest first: a bare VER in timing data is Verstappen, and must be claimed before Vergne comes up.
    for (const { driver, career } of careers.sort(
      (a, b) => (b.career.last_season ?? 0) - (a.career.last_season ?? 0),
    )) {
      const { code, firstName, lastName, dateOfBirth, nationality, reference } = driver;
      const details = {
        code,
        firstName,
        lastName,
        dateOfBirth: dateOfBirth && isoDate(dateOfBirth.dmy),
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
