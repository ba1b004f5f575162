// Small made-up input.
import { LAP_HEADERS, layoutCsv } from '../../timing/csv-layout.ts';

/** Laps of two drivers of one team, 90 s and a bit, with `changes` applied to each. */
export function madeUpLaps(changes = {}, { drivers = ['AAA', 'BBB'], laps = 4 } = {}) {
  return drivers.flatMap((driver, seat) =>
    Array.from({ length: laps }, (_, before) => ({
      driver,
      team: 'Test Team',
      grandPrix: 'Test Grand Prix',
      date: '2023-03-19 15:00:00',
      lapNumber: before + 1,
      isRaining: false,
      compound: 'SOFT',
      isDeleted: false,
      statusCodes: '1',
      lapTimeMs: 90_100 + seat * 250 + before * 10,
      sector1Ms: 30_100 + seat * 250,
      sector2Ms: 35_000,
      sector3Ms: 25_000 + before * 10,
      speedS1Kph: 250,
      speedS2Kph: 240,
      speedFlKph: 270,
      speedLsKph: 300 + before,
      avgSpeedKph: 201.25,
      avgRpm: 9993.125,
      tyreLifeLaps: before + 1,
      trackTempC: 31.5,
      ...(typeof changes === 'function' ? changes(driver, before + 1) : changes),
    })),
  );
}

const SIX_FILE_HEADERS = Object.fromEntries(Object.entries(LAP_HEADERS).slice(0, 28));

/** In the 28 columns of the six-file layout, and any further ones that the laps have. */
export function lapsCsv(...races) {
  const laps = races.flat();
  const further = Object.entries(LAP_HEADERS).filter(([field]) => laps.some((lap) => field in lap));
  return layoutCsv({ ...SIX_FILE_HEADERS, ...Object.fromEntries(further) }, laps);
}

export const SIDE_FILES = {
  'drivers.csv':
    'Broadcast_Name,Name,Last_Name,dateOfBirth,Nationality\nAAA,Tést,Drïver Š,1990-01-26 00:00:00,Testish\nBBB,Test,Driver B,1987-08-19 00:00:00,Testish\n',
  'team.csv': 'Name,Nationality,TeamId\nTest Team,Testish,test\nTest Team,Testish,test\n',
  'grand_prix.csv':
    'Name,Circuit_Name,Country,Location,Total_Distance,Total_Laps\nTest Grand Prix,Test Ring,United States,São Teste,5000.5,4\n',
  'format.csv':
    'GP_Format,Fecha_Evento\ntesting,2023-02-25 00:00:00\nconventional,2023-03-05 00:00:00\nsprint_shootout,2023-03-19 00:00:00\n',
  'track_status.csv': 'idTrack_status,Status\n1,AllClear\n',
};

const FASTF1_HEADERS = {
  driver: 'Driver',
  lapTimeMs: 'LapTime',
  lapNumber: 'LapNumber',
  pitOutMs: 'PitOutTime',
  pitInMs: 'PitInTime',
  sector1Ms: 'Sector1Time',
  sector2Ms: 'Sector2Time',
  sector3Ms: 'Sector3Time',
  speedS1Kph: 'SpeedI1',
  speedLsKph: 'SpeedST',
  compound: 'Compound',
  team: 'Team',
  startClockMs: 'LapStartTime',
  date: 'LapStartDate',
  statusCodes: 'TrackStatus',
  isDeleted: 'Deleted',
  tyreLifeLaps: 'TyreLife',
};

/** Under FastF1's headers, and `further` ones that a user added. */
export function fastf1Csv(laps, further = {}) {
  return layoutCsv({ ...FASTF1_HEADERS, ...further }, laps);
}

export const HOSTILE_NAMES = [
  `O'Test "Racing", Ltd`,
  "back\\slash\\'; DROP TABLE fact_lap; --",
  '🏎️',
  '🏁',
  '<script>alert(1)</script>',
  '=1+1',
  'two\nlines ?',
  'a or season=1',
];

export const plainCsv = (header, rows) => `${[header, ...rows].join('\n')}\n`;
