// F1DB's ids, turned into members of the star.
import { groupBy, indexBy, isKnown } from '../../../../common/collections.ts';
import { isoDate } from '../../../../common/time.ts';
import { chainOf, namesakeOf } from '../../../../racing/lineages.ts';
import { knownTeam } from '../../../../racing/teams.ts';
import { careerOf, resolveDriver } from '../../../dimensions/driver.ts';
import type { Star } from '../../../dimensions/star.ts';
import { asErgastId, resolveTeam } from '../../../dimensions/team.ts';
import { settledMs } from '../../../read/dates.ts';
import type { Input } from '../../../read/input.ts';
import type { RecordOf } from '../../../read/layout.ts';
import * as f1db from '../layouts/f1db.ts';
import { onlyTable } from './only-table.ts';

type Constructor = RecordOf<typeof f1db.f1dbConstructors.fields>;
type Spell = RecordOf<typeof f1db.f1dbChronology.fields>;

/** F1DB gives every driver a three-letter code, but earlier drivers were never known by one. */
const FIRST_SEASON_OF_CODES = 2005;

/** A driver or a constructor that took part in a season. */
export interface Entered {
  season: number;
  driverId?: string;
  constructorId?: string;
}

/** The lineage of a chain of renamed teams: the built-in name, or else its first team's id. */
function lineageName(chain: readonly [Spell, ...Spell[]]): string {
  const ids = chain
    .toSorted((a, b) => a.firstSeason - b.firstSeason)
    .map(({ constructorId }) => asErgastId(constructorId));
  return ids.map(chainOf).find(isKnown) ?? ids[0] ?? '';
}

export class F1dbMembers {
  readonly drivers: Map<string, RecordOf<typeof f1db.f1dbDrivers.fields>>;
  readonly constructors: Map<string, Constructor>;
  readonly countries: Map<string | null, RecordOf<typeof f1db.f1dbCountries.fields>>;
  private readonly chains: Map<string, [Spell, ...Spell[]]>;
  private readonly driverKeys = new Map<string, number>();
  private readonly teamKeys = new Map<string, number>();
  private readonly star: Star;

  constructor(input: Input, star: Star) {
    this.star = star;
    this.drivers = indexBy(onlyTable(input, f1db.f1dbDrivers), ({ id }) => id);
    this.constructors = indexBy(onlyTable(input, f1db.f1dbConstructors), ({ id }) => id);
    this.countries = indexBy(onlyTable(input, f1db.f1dbCountries), ({ id }): string | null => id);
    this.chains = groupBy(onlyTable(input, f1db.f1dbChronology), ({ parentId }) => parentId);
  }

  /** Adds the entered drivers and teams to the star. Drivers who only ever tested stay out. */
  resolve(entered: readonly Entered[]): void {
    const seasonsBy = (id: 'driverId' | 'constructorId'): [string, number[]][] =>
      [...groupBy(entered, (one) => one[id])].flatMap(([key, own]) =>
        key === undefined ? [] : [[key, [...new Set(own.map(({ season }) => season))].sort()]],
      );
    // The latest drivers go first, so that a bare VER in timing data matches Verstappen, not
    // Vergne.
    for (const [id, seasons] of seasonsBy('driverId').sort(
      ([, a], [, b]) => Math.max(...b) - Math.max(...a),
    ))
      this.resolveDriver(id, seasons);
    for (const [id, seasons] of seasonsBy('constructorId')) this.resolveTeam(id, seasons);
  }

  driverKey(id: string): number {
    return this.driverKeys.get(id) as number;
  }

  teamKey(id: string, season: number): number {
    return this.teamKeys.get(`${id} ${season}`) as number;
  }

  private resolveDriver(id: string, seasons: readonly number[]): void {
    const {
      firstName = null,
      lastName = null,
      code = null,
      dateOfBirth,
      countryId = null,
    } = this.drivers.get(id) ?? {};
    const person = {
      f1dbId: id,
      ergastId: null,
      firstName,
      lastName,
      code: Math.max(...seasons) >= FIRST_SEASON_OF_CODES ? code : null,
      dateOfBirth: dateOfBirth ? isoDate(settledMs(dateOfBirth)) : null,
      nationality: this.countries.get(countryId)?.demonym ?? null,
    };
    this.driverKeys.set(id, resolveDriver(this.star.drivers, person, careerOf(seasons)).driver_key);
  }

  private resolveTeam(id: string, seasons: readonly number[]): void {
    const team = this.constructors.get(id) as Constructor;
    const details = {
      name: this.nameOf(team),
      nationality: this.countries.get(team.countryId)?.demonym ?? null,
      ergast_id: null,
      colour: null,
    };
    const byLineage = groupBy(seasons, (season) => this.lineageOf(team, season));
    for (const [lineage, own] of byLineage) {
      const record = { f1dbId: id, lineage, hasNamesake: byLineage.size > 1 };
      const { team_key } = resolveTeam(this.star.teams, details, {
        season: own[0],
        hasTiming: false,
        record,
      });
      for (const season of own) this.teamKeys.set(`${id} ${season}`, team_key);
    }
  }

  /** F1DB calls two teams Lotus, and two ATS. The team with the longer id goes by its full name. */
  private nameOf({ id, name, fullName }: Constructor): string {
    const isTaken = [...this.constructors.values()].some(
      (other) => other.name === name && other.id.length < id.length,
    );
    return (isTaken && fullName) || name;
  }

  /**
   * A constructor belongs to a chain of renamed teams only in the seasons that the chain lists.
   * Renault's turbo team of 1977 never was Toleman.
   */
  private lineageOf({ id, name }: Constructor, season: number): string | undefined {
    const chain = this.chains.get(id);
    if (!chain) return undefined;
    // A season between two spells of one name belongs too: Sauber ran 2010 under its own name again.
    const spells = chain.filter(({ constructorId }) => constructorId === id);
    const isWithin =
      spells.some(({ firstSeason }) => firstSeason <= season) &&
      spells.some(({ lastSeason }) => season <= (lastSeason ?? season));
    if (isWithin) return lineageName(chain);
    const own = knownTeam(name)?.ergastId ?? asErgastId(id);
    return namesakeOf(own)?.lineage ?? (own === lineageName(chain) ? `former_${own}` : own);
  }
}
