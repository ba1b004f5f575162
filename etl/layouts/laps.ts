// A table of laps, under the headers of the six-file layout or of FastF1. Both are read into one
// record, so that the same rules serve both, and a file that mixes their headers loses no column.
import { LAP_HEADERS as OURS } from '../../timing/csv-layout.ts';
import { clockMs, decimal, lapTimeMs, percentage, text, truth, whole } from '../read/cells.ts';
import { writtenDate } from '../read/dates.ts';
import { field, required, type Layout, type RecordOf } from '../read/layout.ts';
import type { CsvTable } from '../read/read-table.ts';
import { compound, driverCode, EVENT_FIELDS, source, statusCodes } from './values.ts';

const speed = decimal(0, 999);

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
    'Abbreviation',
    'DriverCode',
    OURS.driverNumber,
    'DriverName',
    'DriverId',
  ),
  driverName: field(driverCode, 'DriverName'),
  lapNumber: required(whole(0), OURS.lapNumber, 'NumberOfLaps', 'Lap'),
  team: field(text, OURS.team, 'TeamName', 'Constructor', 'ConstructorName', 'ConstructorId'),
  lapTimeMs: field(lapTimeMs, OURS.lapTimeMs, 'LapTimeSeconds', 'LapTime (s)', 'LapTimeSec'),
  sector1Ms: field(
    lapTimeMs,
    OURS.sector1Ms,
    'Sector1Time',
    'Sector1TimeSeconds',
    'Sector1Time (s)',
  ),
  sector2Ms: field(
    lapTimeMs,
    OURS.sector2Ms,
    'Sector2Time',
    'Sector2TimeSeconds',
    'Sector2Time (s)',
  ),
  sector3Ms: field(
    lapTimeMs,
    OURS.sector3Ms,
    'Sector3Time',
    'Sector3TimeSeconds',
    'Sector3Time (s)',
  ),
  speedS1Kph: field(speed, OURS.speedS1Kph, 'SpeedI1'),
  speedS2Kph: field(speed, OURS.speedS2Kph, 'SpeedI2'),
  speedFlKph: field(speed, OURS.speedFlKph),
  speedLsKph: field(speed, OURS.speedLsKph, 'SpeedST'),
  avgSpeedKph: field(speed, OURS.avgSpeedKph),
  avgRpm: field(decimal(0, 65_535), OURS.avgRpm),
  // The feed reports gears far above 8 for a stopped car. That is what was measured, so it loads.
  avgGear: field(decimal(0, 255), OURS.avgGear),
  brakePct: field(percentage, OURS.brakePct),
  drsPct: field(percentage, OURS.drsPct),
  startClockMs: field(clockMs, 'LapStartTime'),
  pitInMs: field(clockMs, OURS.pitInMs, 'PitInTime'),
  pitOutMs: field(clockMs, OURS.pitOutMs, 'PitOutTime'),
  compound: field(compound, 'Compound', OURS.compound),
  tyreLifeLaps: field(whole(0, 1000), OURS.tyreLifeLaps, 'TireLife'),
  stint: field(whole(0, 1000), OURS.stint),
  position: field(whole(1, 100), OURS.position),
  qualifyingPart: field(whole(1, 3), OURS.qualifyingPart),
  statusCodes: field(statusCodes, OURS.statusCodes),
  isDeleted: field(truth(), OURS.isDeleted, 'Deleted'),
  deletedReason: field(text, OURS.deletedReason),
  isRaining: field(truth('rain rainy wet', 'dry sunny clear cloudy'), 'Rainfall', OURS.isRaining),
  trackTempC: field(decimal(-30, 90), OURS.trackTempC, 'TrackTemp'),
  source: field(source, OURS.source),
  isProvisional: field(truth(), OURS.isProvisional),
};

export type SourceLap = RecordOf<typeof LAP_FIELDS>;
export type LapTable = CsvTable<typeof LAP_FIELDS>;

const HAS_TIMES = [...LAP_FIELDS.lapTimeMs.headers, ...LAP_FIELDS.sector1Ms.headers];

export const sixFileLaps: Layout<typeof LAP_FIELDS> = {
  name: 'laps',
  fields: LAP_FIELDS,
  marks: [HAS_TIMES, [OURS.grandPrix], [OURS.date]],
  holdsFacts: true,
};

export const fastf1Laps: Layout<typeof LAP_FIELDS> = {
  name: 'FastF1 laps',
  fields: LAP_FIELDS,
  marks: [HAS_TIMES],
  // FastF1's stream of tyre messages has drivers, lap numbers and lap times too.
  notWith: ['TyresNotChanged'],
  holdsFacts: true,
};

/** Laps flattened from Ergast's or Jolpica's API, where `time` is the lap's. To FastF1 it is the clock. */
export const ergastApiLaps: Layout<typeof LAP_FIELDS> = {
  name: 'Ergast API laps',
  fields: {
    ...LAP_FIELDS,
    lapTimeMs: field(lapTimeMs, 'time'),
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
