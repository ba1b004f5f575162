// The classic Ergast dump: fourteen tables that refer to each other by id.
import { dirname } from 'node:path';
import { clockMs, decimal, lapTimeMs, large, text, textAs, whole } from '../../../read/cells.ts';
import { writtenDate } from '../../../read/dates.ts';
import { field, required, type Layout } from '../../../read/layout.ts';

const id = large(0);
export const place = whole(0, 1000);
export const milliseconds = large(1, 2 ** 31 - 1);
export const points = decimal(-1000, 10_000);
/** One constructor's name has an HTML entity in it. */
const name = textAs('a name', (cell) => cell.replaceAll('&amp;', '&'));

const raceId = required(id, 'raceId');
const driverId = required(id, 'driverId');
const constructorId = required(id, 'constructorId');

export const ergastRaces = {
  name: 'Ergast races',
  role: 'history',
  // The newest rows have no cells for practice, qualifying and sprint.
  allowsShortRows: true,
  fields: {
    raceId,
    season: required(whole(0), 'year'),
    round: required(whole(0, 99), 'round'),
    circuitId: required(id, 'circuitId'),
    name: required(name, 'name'),
    date: field(writtenDate, 'date'),
    timeMs: field(clockMs, 'time'),
    qualifyingDate: field(writtenDate, 'quali_date'),
    qualifyingTimeMs: field(clockMs, 'quali_time'),
    sprintDate: field(writtenDate, 'sprint_date'),
    sprintTimeMs: field(clockMs, 'sprint_time'),
  },
} satisfies Layout;

export const ergastCircuits = {
  name: 'Ergast circuits',
  role: 'history',
  fields: {
    circuitId: required(id, 'circuitId'),
    reference: required(text, 'circuitRef'),
    name: field(name, 'name'),
    location: field(name, 'location'),
    country: field(name, 'country'),
    longitude: field(decimal(-180, 180), 'lng'),
  },
} satisfies Layout;

export const ergastDrivers = {
  name: 'Ergast drivers',
  role: 'history',
  fields: {
    driverId,
    reference: required(text, 'driverRef'),
    code: field(text, 'code'),
    firstName: field(name, 'forename'),
    lastName: field(name, 'surname'),
    dateOfBirth: field(writtenDate, 'dob'),
    nationality: field(text, 'nationality'),
  },
} satisfies Layout;

export const ergastConstructors = {
  name: 'Ergast constructors',
  role: 'history',
  fields: {
    constructorId,
    reference: required(text, 'constructorRef'),
    name: required(name, 'name'),
    nationality: field(text, 'nationality'),
  },
} satisfies Layout;

export const ergastStatuses = {
  name: 'Ergast statuses',
  role: 'history',
  fields: { statusId: required(id, 'statusId'), status: required(text, 'status') },
} satisfies Layout;

const RESULT_FIELDS = {
  raceId,
  driverId,
  constructorId,
  carNumber: field(place, 'number'),
  grid: field(place, 'grid'),
  // The column `position` is not read, because it has a number for some retirements.
  positionText: field(text, 'positionText'),
  positionOrder: field(place, 'positionOrder'),
  points: field(points, 'points'),
  laps: field(place, 'laps'),
  timeMs: field(milliseconds, 'milliseconds'),
  fastestLap: field(place, 'fastestLap'),
  fastestLapRank: field(place, 'rank'),
  fastestLapMs: field(lapTimeMs, 'fastestLapTime'),
  fastestLapKph: field(decimal(0, 999), 'fastestLapSpeed'),
  statusId: field(id, 'statusId'),
};

// Race and sprint results have the same columns, except for the speed of the fastest lap.
export const ergastResults = {
  name: 'Ergast results',
  role: 'history',
  holdsFacts: true,
  marks: [['resultId'], ['fastestLapSpeed']],
  fields: RESULT_FIELDS,
} satisfies Layout;
export const ergastSprints = {
  name: 'Ergast sprint results',
  role: 'history',
  holdsFacts: true,
  marks: [['resultId']],
  fields: RESULT_FIELDS,
} satisfies Layout;

export const ergastQualifying = {
  name: 'Ergast qualifying',
  role: 'history',
  holdsFacts: true,
  marks: [['qualifyId']],
  fields: {
    raceId,
    driverId,
    constructorId,
    position: field(place, 'position'),
    q1Ms: field(lapTimeMs, 'q1'),
    q2Ms: field(lapTimeMs, 'q2'),
    q3Ms: field(lapTimeMs, 'q3'),
  },
} satisfies Layout;

export const ergastPitStops = {
  name: 'Ergast pit stops',
  role: 'history',
  holdsFacts: true,
  fields: {
    raceId,
    driverId,
    stop: required(place, 'stop'),
    lap: field(place, 'lap'),
    timeMs: field(milliseconds, 'milliseconds'),
  },
} satisfies Layout;

export const ergastLaps = {
  name: 'Ergast lap times',
  role: 'history',
  holdsFacts: true,
  marks: [['milliseconds']],
  fields: {
    raceId,
    driverId,
    lap: required(whole(1, 1000), 'lap'),
    position: field(place, 'position'),
    timeMs: field(milliseconds, 'milliseconds'),
  },
} satisfies Layout;

const STANDING_FIELDS = {
  raceId,
  points: field(points, 'points'),
  positionText: field(text, 'positionText'),
  wins: field(place, 'wins'),
};

export const ergastDriverStandings = {
  name: 'Ergast driver standings',
  role: 'history',
  holdsFacts: true,
  marks: [['driverStandingsId']],
  fields: { ...STANDING_FIELDS, driverId },
} satisfies Layout;

export const ergastConstructorStandings = {
  name: 'Ergast constructor standings',
  role: 'history',
  holdsFacts: true,
  marks: [['constructorStandingsId']],
  fields: { ...STANDING_FIELDS, constructorId },
} satisfies Layout;

/** These tables add nothing to the others. They are recognised only to avoid a warning. */
const REDUNDANT: Layout[] = [
  {
    name: 'Ergast constructor results',
    role: 'history',
    marks: [['constructorResultsId']],
    fields: { raceId },
  },
  {
    name: 'Ergast seasons',
    role: 'history',
    marks: [['url']],
    notWith: ['name', 'round'],
    fields: { season: required(whole(0), 'year') },
  },
];

/** Jolpica's own dump has other tables, which `fetch` converts. */
export const jolpicaDump: Layout = {
  name: "Jolpica's dump",
  role: 'other',
  fields: {},
  marks: [['id'], ['api_id', 'win_count']],
  isPassedOver: true,
  warning(path) {
    const dump = /^(.*\.zip)[\\/]/i.exec(path)?.[1] ?? dirname(path);
    return `${dump} is Jolpica's own dump. "f1dw update history --dump ${dump}" converts and loads it.`;
  },
};

export const ERGAST_LAYOUTS: Layout[] = [
  ergastResults,
  ergastSprints,
  ergastQualifying,
  ergastPitStops,
  ergastLaps,
  ergastDriverStandings,
  ergastConstructorStandings,
  ergastRaces,
  ergastCircuits,
  ergastDrivers,
  ergastConstructors,
  ergastStatuses,
  ...REDUNDANT,
];
