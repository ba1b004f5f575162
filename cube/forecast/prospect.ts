// A timed race, read so that it can be forecast from any of its laps.
import { WET_SHARE } from '../../analysis/race/conditions.ts';
import type { Prospect } from '../../analysis/simulation/chances.ts';
import { lastLapOf, type SeenCar } from '../../analysis/simulation/seen.ts';
import { tyreTypeOf } from '../../racing/compounds.ts';
import { tyreRulesOf } from '../../racing/tyre-rules.ts';
import type { Row } from '../../schema/table.ts';
import { PACE_BASES } from '../../schema/tables/fact-lap.ts';
import type { CubeReader } from '../cube-reader.ts';
import { QueryError } from '../query/errors.ts';
import type { Reason } from '../query/query.ts';
import { declined } from '../strategy/run-race.ts';
import {
  findRace,
  readCars,
  readPenalties,
  type RaceQuery,
  type TimedRace,
} from '../strategy/seen.ts';
import { readBeliefs, readDistance, readQualifying, readRates } from './outlook.ts';

export const MOST_LAPS = 200;

/** A sprint is about a third of a Grand Prix. */
const SPRINTS_IN_GRAND_PRIX = 3;

export interface ProspectQuery extends RaceQuery {
  /** The race's distance. By default it follows from the length of the lap. */
  laps?: number;
  lap?: number;
}

export interface ReadProspect {
  race: TimedRace;
  prospect: Omit<Prospect, 'lapNumbers' | 'runs'>;
  /** The last lap that the leader has completed. */
  lastLap: number;
  /** By driver: the name, and the place in qualifying. */
  names: Row[];
  qualifying: ReadonlyMap<unknown, Row>;
  warnings: string[];
}

function checkLaps(name: string, laps: unknown): void {
  if (laps === undefined) return;
  if (!Number.isInteger(laps) || Number(laps) < 1 || Number(laps) > MOST_LAPS)
    throw new QueryError(`${name} must be a whole number from 1 to ${MOST_LAPS}.`);
}

/** Why the race cannot be forecast from a lap, going by the laps up to it. */
export function whyNotFrom(cars: readonly SeenCar[], lapNumber: number): Reason | null {
  const laps = cars.flatMap((car) => car.laps.filter((lap) => lap.lapNumber <= lapNumber));
  const types = laps.map(({ tyre }) => tyre && tyreTypeOf(tyre));
  const count = (type: string): number => types.filter((own) => own === type).length;
  const isWetNow =
    laps.filter((lap, at) => lap.lapNumber === lapNumber && types[at] === 'wet').length > 1;
  const why =
    isWetNow || count('wet') > laps.length * WET_SHARE
      ? PACE_BASES.wet
      : count('slick') * 2 < laps.length && PACE_BASES.no_tyres;
  return why ? declined(`There is no forecast from lap ${lapNumber}: ${why}.`) : null;
}

export async function readProspect(
  reader: CubeReader,
  query: ProspectQuery,
): Promise<ReadProspect | Reason> {
  checkLaps('The lap', query.lap);
  checkLaps("The race's laps", query.laps);
  const race = await findRace(reader, query);
  if ('code' in race) return race;
  const cars = await readCars(reader, race);
  const lastLap = Math.min(
    MOST_LAPS,
    Math.max(...cars.map((car) => lastLapOf(car)?.lapNumber ?? 0)),
  );
  if (lastLap === 0) return declined('No car has completed a lap yet.');
  const distance = await readDistance(reader, race);
  const known = query.laps ?? distance.laps;
  const laps = Math.min(MOST_LAPS, Math.max(known ?? 0, lastLap));
  const grandPrixLaps = race.isSprint
    ? (distance.grandPrixLaps ?? SPRINTS_IN_GRAND_PRIX * laps)
    : laps;
  const qualifying = await readQualifying(reader, race);
  return {
    race,
    prospect: {
      seen: { cars, penalties: await readPenalties(reader, race), isLive: race.isProvisional },
      outlook: { laps, grandPrixLaps, ...(await readBeliefs(reader, race, cars, qualifying)) },
      rates: await readRates(reader, race),
      rules: tyreRulesOf(race.season, race.grandPrix, race.isSprint),
    },
    lastLap,
    names: await reader.data('drives', {
      by: ['driver', 'driver_name', 'team'],
      where: race.where,
    }),
    qualifying,
    warnings:
      known === null
        ? [
            `The race's distance is unknown, so it is taken to end with lap ${laps}, the last that is loaded.`,
          ]
        : [],
  };
}
