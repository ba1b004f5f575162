// F1DB's CSV release. Many of its tables share a header, so each is known by its file name.
import type { F1dbTable } from '../../../../racing/f1db-tables.ts';
import { decimal, large, text, textAs, truth, whole } from '../../../read/cells.ts';
import { writtenDate } from '../../../read/dates.ts';
import { field, required, type Fields, type Layout } from '../../../read/layout.ts';
import { milliseconds, place, points } from './ergast.ts';

export const F1DB_LAYOUTS: Layout[] = [];

const REMEDY = "Use F1DB's CSV release as it comes.";

/** The rest of the release: practice, entrants, chassis, and totals that follow from the results. */
export const unreadF1dbTable: Layout = {
  name: 'F1DB, not needed',
  role: 'other',
  fields: {},
  isPassedOver: true,
  fileName: {
    pattern:
      /^f1db-(chassis|continents|engines|entrants|seasons|(circuits|drivers|races|seasons)-[\w-]+)\.csv/i,
    remedy: REMEDY,
  },
};

function table<Declared extends Fields>(name: F1dbTable, fields: Declared): Layout<Declared> {
  const layout: Layout<Declared> = {
    // The log has room for 40 characters.
    name: `F1DB ${name.replace('starting-grid-positions', 'grids')}`,
    role: 'f1db',
    fileName: { pattern: new RegExp(`^f1db-${name}\\.`, 'i'), remedy: REMEDY },
    holdsFacts: name.startsWith('races-'),
    fields,
  };
  F1DB_LAYOUTS.push(layout);
  return layout;
}

const flag = truth();
const timeOfDayMs = textAs('a time of day such as 14:00', (cell) => {
  const [, hours, minutes] = /^(\d\d?):([0-5]\d)(:00)?$/.exec(cell) ?? [];
  return hours === undefined ? undefined : (Number(hours) * 60 + Number(minutes)) * 60_000;
});
const NAMED = { id: required(text, 'id'), name: required(text, 'name') };

export const f1dbCountries = table('countries', { ...NAMED, demonym: field(text, 'demonym') });
export const f1dbEngineMakers = table('engine-manufacturers', NAMED);
export const f1dbTyreMakers = table('tyre-manufacturers', NAMED);
export const f1dbGrandsPrix = table('grands-prix', {
  id: NAMED.id,
  name: required(text, 'fullName'),
});

export const f1dbCircuits = table('circuits', {
  id: NAMED.id,
  name: required(text, 'fullName'),
  location: field(text, 'placeName'),
  countryId: field(text, 'countryId'),
  longitude: field(decimal(-180, 180), 'longitude'),
});

export const f1dbDrivers = table('drivers', {
  id: NAMED.id,
  firstName: field(text, 'firstName'),
  lastName: required(text, 'lastName'),
  code: field(text, 'abbreviation'),
  dateOfBirth: field(writtenDate, 'dateOfBirth'),
  countryId: field(text, 'nationalityCountryId'),
});

export const f1dbConstructors = table('constructors', {
  ...NAMED,
  fullName: field(text, 'fullName'),
  countryId: field(text, 'countryId'),
});

export const f1dbChronology = table('constructors-chronology', {
  parentId: required(text, 'parentConstructorId'),
  constructorId: required(text, 'constructorId'),
  firstSeason: required(whole(0), 'yearFrom'),
  lastSeason: field(whole(0), 'yearTo'),
});

export const f1dbRaces = table('races', {
  raceId: required(large(0), 'id'),
  season: required(whole(0), 'year'),
  round: required(whole(0, 99), 'round'),
  grandPrixId: required(text, 'grandPrixId'),
  circuitId: required(text, 'circuitId'),
  date: field(writtenDate, 'date'),
  timeMs: field(timeOfDayMs, 'time'),
  qualifyingDate: field(writtenDate, 'qualifyingDate'),
  qualifyingTimeMs: field(timeOfDayMs, 'qualifyingTime'),
  sprintDate: field(writtenDate, 'sprintRaceDate'),
  sprintTimeMs: field(timeOfDayMs, 'sprintRaceTime'),
  qualifyingFormat: field(text, 'qualifyingFormat'),
  layoutId: field(text, 'circuitLayoutId'),
  lengthKm: field(decimal(0.1, 100), 'courseLength'),
  turns: field(place, 'turns'),
});

const PLACED = {
  raceId: required(large(0), 'raceId'),
  positionOrder: field(place, 'positionDisplayOrder'),
  positionText: field(text, 'positionText'),
};

const ENTERED = {
  ...PLACED,
  driverId: required(text, 'driverId'),
  constructorId: required(text, 'constructorId'),
  engineId: field(text, 'engineManufacturerId'),
  tyreId: field(text, 'tyreManufacturerId'),
};

const RESULT_FIELDS = {
  ...ENTERED,
  carNumber: field(place, 'driverNumber'),
  grid: field(place, 'gridPositionNumber'),
  /** The number again, or PL for the pit lane. */
  gridText: field(text, 'gridPositionText'),
  points: field(points, 'points'),
  laps: field(place, 'laps'),
  timeMs: field(milliseconds, 'timeMillis'),
  penaltyMs: field(milliseconds, 'timePenaltyMillis'),
  lapsBehind: field(place, 'gapLaps'),
  reason: field(text, 'reasonRetired'),
  isPole: field(flag, 'polePosition'),
  isFastestLap: field(flag, 'fastestLap'),
  isDriverOfTheDay: field(flag, 'driverOfTheDay'),
  isGrandSlam: field(flag, 'grandSlam'),
};

export const f1dbResults = table('races-race-results', RESULT_FIELDS);
export const f1dbSprints = table('races-sprint-race-results', RESULT_FIELDS);

const GRID_FIELDS = {
  raceId: PLACED.raceId,
  driverId: ENTERED.driverId,
  /** A number of places, or SFB for a start from the back. */
  penalty: field(text, 'gridPenalty'),
  penaltyPlaces: field(place, 'gridPenaltyPositions'),
};

export const f1dbGrids = table('races-starting-grid-positions', GRID_FIELDS);
export const f1dbSprintGrids = table('races-sprint-starting-grid-positions', GRID_FIELDS);

export const f1dbQualifying = table('races-qualifying-results', {
  ...ENTERED,
  timeMs: field(milliseconds, 'timeMillis'),
  q1Ms: field(milliseconds, 'q1Millis'),
  q2Ms: field(milliseconds, 'q2Millis'),
  q3Ms: field(milliseconds, 'q3Millis'),
});

export const f1dbFastestLaps = table('races-fastest-laps', {
  ...ENTERED,
  carNumber: field(place, 'driverNumber'),
  lap: field(place, 'lap'),
  timeMs: field(milliseconds, 'timeMillis'),
});

export const f1dbPitStops = table('races-pit-stops', {
  ...ENTERED,
  stop: required(place, 'stop'),
  lap: field(place, 'lap'),
  timeMs: field(milliseconds, 'timeMillis'),
});

const STANDING = {
  ...PLACED,
  points: field(points, 'points'),
  hasWonTitle: field(flag, 'championshipWon'),
};

export const f1dbDriverStandings = table('races-driver-standings', {
  ...STANDING,
  driverId: ENTERED.driverId,
});

export const f1dbConstructorStandings = table('races-constructor-standings', {
  ...STANDING,
  constructorId: ENTERED.constructorId,
  engineId: ENTERED.engineId,
});
