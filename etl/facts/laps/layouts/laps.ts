// A table of laps, under the headers of the six-file layout or of FastF1. Both are read into one
// record, so that the same rules serve both, and a file that mixes their headers loses no column.
import { CLOCKED_LAP_HEADERS as OURS } from '../../../../timing/csv-layout.ts';
import {
  clockMs,
  decimal,
  lapTimeMs,
  percentage,
  sessionClockMs,
  text,
  truth,
  whole,
} from '../../../read/cells.ts';
import { writtenDate } from '../../../read/dates.ts';
import type { Input } from '../../../read/input.ts';
import { field, required, type Layout, type RecordOf } from '../../../read/layout.ts';
import {
  compound,
  driverCode,
  EVENT_FIELDS,
  pitMoment,
  qualifyingPart,
  source,
  statusCodes,
} from '../../../read/racing-cells.ts';
import type { CsvTable } from '../../../read/table-body.ts';
import { DETAIL_FIELDS } from './readings.ts';

const speed = decimal(0, 999);

const DRIVER_CODE = ['Abbreviation', 'DriverCode', 'DriverAbbreviation', 'DriverAbbr', 'Code'];
const DRIVER_NAME = ['DriverName', 'DriverFullName', 'FullName'];
const CAR_NUMBER = [OURS.driverNumber, 'CarNumber', 'DriverNo', 'DriverNum', 'RacingNumber'];

function inAnyUnit(...names: string[]): string[] {
  return ['', 'Seconds', 'InSeconds', 'Sec', 'Secs', 's', 'ms', 'Millis', 'Milliseconds'].flatMap(
    (unit) => names.map((name) => name + unit),
  );
}

const sector = (number: number): string[] =>
  inAnyUnit(`Sector_${number}`, `Sector${number}Time`, `S${number}`, `S${number}Time`);

/** Americans and Britons both write these tables. */
const tyre = (...names: string[]): string[] =>
  names.flatMap((name) => [name, name.replace('Tyre', 'Tire')]);

export const LAP_FIELDS = {
  ...EVENT_FIELDS,
  /** OpenF1's number for the session. */
  sessionKey: field(whole(0), 'session_key'),
  date: field(writtenDate, 'LapStartDate', OURS.date),
  localDate: field(writtenDate, OURS.localDate),
  // FastF1's low-level table has the car's number under Driver, and the code, if any, under DriverName.
  driver: required(
    driverCode,
    OURS.driver,
    ...DRIVER_CODE,
    ...DRIVER_NAME,
    'DriverRef',
    ...CAR_NUMBER,
    'DriverId',
  ),
  driverName: field(driverCode, ...DRIVER_CODE, ...DRIVER_NAME),
  driverNumber: field(driverCode, ...CAR_NUMBER),
  ergastId: field(text, 'DriverRef', 'DriverId'),
  lapNumber: required(whole(0), 'LapNumber', 'NumberOfLaps', 'Lap', 'LapNo', 'LapNum'),
  team: field(text, OURS.team, 'TeamName', 'Constructor', 'ConstructorName', 'ConstructorId'),
  lapTimeMs: field(lapTimeMs, ...inAnyUnit(OURS.lapTimeMs)),
  sector1Ms: field(lapTimeMs, ...sector(1)),
  sector2Ms: field(lapTimeMs, ...sector(2)),
  sector3Ms: field(lapTimeMs, ...sector(3)),
  speedS1Kph: field(speed, OURS.speedS1Kph, 'SpeedI1'),
  speedS2Kph: field(speed, OURS.speedS2Kph, 'SpeedI2'),
  speedFlKph: field(speed, OURS.speedFlKph),
  speedLsKph: field(speed, OURS.speedLsKph, 'SpeedST', 'SpeedTrap'),
  avgSpeedKph: field(speed, OURS.avgSpeedKph),
  avgRpm: field(decimal(0, 65_535), OURS.avgRpm),
  // The feed reports gears far above 8 for a stopped car. That is what was measured, so it loads.
  avgGear: field(decimal(0, 255), OURS.avgGear),
  brakePct: field(percentage, OURS.brakePct),
  drsPct: field(percentage, OURS.drsPct),
  startClockMs: field(sessionClockMs, ...inAnyUnit('LapStartTime')),
  startOfDayMs: field(clockMs, OURS.startOfDayMs),
  pitInMs: field(
    pitMoment,
    ...inAnyUnit('PitInTime', OURS.pitInMs),
    'IsPitIn',
    'IsPitInLap',
    'IsInLap',
    'InLap',
  ),
  pitOutMs: field(
    pitMoment,
    ...inAnyUnit('PitOutTime', OURS.pitOutMs),
    'IsPitOut',
    'IsOutLap',
    'OutLap',
  ),
  compound: field(
    compound,
    'Compound',
    ...tyre(OURS.compound, 'TyreCompound', 'TyreType', 'Tyres'),
  ),
  tyreLifeLaps: field(
    whole(0, 1000),
    ...tyre(OURS.tyreLifeLaps, 'TyreAge', 'TyreAgeLaps', 'TyreLifeLaps', 'LapsOnTyre'),
  ),
  stint: field(whole(0, 1000), OURS.stint, 'StintNumber', 'StintNo'),
  position: field(whole(1, 100), OURS.position, 'Pos', 'RacePosition'),
  qualifyingPart: field(qualifyingPart, OURS.qualifyingPart),
  statusCodes: field(statusCodes, OURS.statusCodes),
  isDeleted: field(truth(), OURS.isDeleted, 'Deleted', 'IsDeleted'),
  deletedReason: field(text, OURS.deletedReason),
  isRaining: field(
    truth('rain rainy wet', 'dry sunny clear cloudy'),
    'Rainfall',
    OURS.isRaining,
    'IsRaining',
    'Rain',
  ),
  trackTempC: field(decimal(-30, 90), OURS.trackTempC, 'TrackTemp'),
  ...DETAIL_FIELDS,
  source: field(source, OURS.source),
  isProvisional: field(truth(), OURS.isProvisional),
};

export type SourceLap = RecordOf<typeof LAP_FIELDS>;
export type LapTable = CsvTable<typeof LAP_FIELDS>;

const HAS_TIMES = [...LAP_FIELDS.lapTimeMs.headers, ...LAP_FIELDS.sector1Ms.headers];

export const sixFileLaps: Layout<typeof LAP_FIELDS> = {
  name: 'laps',
  role: 'laps',
  isRaceByDefault: true,
  // A message names a missing column by its first spelling.
  fields: {
    ...LAP_FIELDS,
    lapNumber: required(whole(0), OURS.lapNumber, ...LAP_FIELDS.lapNumber.headers),
  },
  marks: [HAS_TIMES, [OURS.grandPrix], [OURS.date]],
  redundant: [OURS.onTrackPct, OURS.isGenerated],
  holdsFacts: true,
};

export const fastf1Laps: Layout<typeof LAP_FIELDS> = {
  name: 'FastF1 laps',
  role: 'laps',
  fields: LAP_FIELDS,
  marks: [HAS_TIMES],
  // FastF1's stream of tyre messages has drivers, lap numbers and lap times too.
  notWith: ['TyresNotChanged'],
  holdsFacts: true,
};

/** Laps flattened from Ergast's or Jolpica's API, where `time` is the lap's. To FastF1 it is the clock. */
export const ergastApiLaps: Layout<typeof LAP_FIELDS> = {
  name: 'Ergast API laps',
  role: 'laps',
  isRaceByDefault: true,
  fields: {
    ...LAP_FIELDS,
    lapTimeMs: field(lapTimeMs, 'time', 'milliseconds'),
    lapNumber: required(whole(0), ...LAP_FIELDS.lapNumber.headers, 'number'),
  },
  marks: [['time'], ['lap', 'driverId']],
  notWith: [
    'raceId',
    'stop',
    'duration',
    'LapStartTime',
    'Compound',
    'Speed',
    'TrackTemp',
    'points',
    'grid',
    'Message',
  ],
  holdsFacts: true,
};

/** OpenF1's rows are no laps as they stand, and have a layout of their own. */
export const LAP_LAYOUTS = [sixFileLaps, fastf1Laps, ergastApiLaps];

/** The tables whose rows have a lap's fields. OpenF1's have more besides. */
export const lapTablesIn = (input: Input): LapTable[] => input.having('laps') as LapTable[];
