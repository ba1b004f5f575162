// The six-file CSV layout: what `fetch` and the demo write, and what `etl` reads.
// Each map leads from a field of ours to its header.
import { csvText, type CsvValue } from '../common/csv-text.ts';
import { DAY_MS, pad } from '../common/time.ts';

export const LAP_HEADERS = {
  driver: 'Driver',
  team: 'Team',
  grandPrix: 'Grand_Prix',
  lapNumber: 'Lap_Number',
  isRaining: 'Weather',
  compound: 'Tyre',
  isDeleted: 'Lap_deleted',
  deletedReason: 'Deleted_Reason',
  statusCodes: 'Track_status',
  date: 'Date',
  lapTimeMs: 'Lap_time',
  sector1Ms: 'Sector_1',
  sector2Ms: 'Sector_2',
  sector3Ms: 'Sector_3',
  speedS1Kph: 'Speed_S1',
  speedS2Kph: 'Speed_S2',
  speedFlKph: 'Speed_FL',
  speedLsKph: 'Speed_LS',
  avgSpeedKph: 'Avg_Speed',
  avgRpm: 'Avg_RPM',
  avgGear: 'Avg_Gear',
  brakePct: 'Brake_percent',
  drsPct: 'DRS_On_Percent',
  onTrackPct: 'Time_OnTrack',
  pitInMs: 'Pit_In',
  pitOutMs: 'Pit_Out',
  tyreLifeLaps: 'Tyrelife',
  trackTempC: 'Track_Temperature',
  season: 'Season',
  round: 'Round',
  session: 'Session',
  localDate: 'Local_Date',
  driverNumber: 'Driver_Number',
  stint: 'Stint',
  position: 'Position',
  qualifyingPart: 'Qualifying_Part',
  isGenerated: 'Generated',
  source: 'Source',
  isProvisional: 'Provisional',
} as const;

/** With the time of day of each lap, which gives the gaps where a lap has no time. */
export const CLOCKED_LAP_HEADERS = { ...LAP_HEADERS, startOfDayMs: 'Start_Of_Day' } as const;

export const DRIVER_HEADERS = {
  code: 'Broadcast_Name',
  firstName: 'Name',
  lastName: 'Last_Name',
  dateOfBirth: 'dateOfBirth',
  nationality: 'Nationality',
  ergastId: 'DriverId',
} as const;

export const TEAM_HEADERS = {
  name: 'Name',
  nationality: 'Nationality',
  ergastId: 'TeamId',
  colour: 'Colour',
} as const;

export const GRAND_PRIX_HEADERS = {
  name: 'Name',
  circuit: 'Circuit_Name',
  country: 'Country',
  location: 'Location',
  lapLengthM: 'Total_Distance',
  totalLaps: 'Total_Laps',
  ergastId: 'CircuitId',
  season: 'Season',
} as const;

export const FORMAT_HEADERS = {
  format: 'GP_Format',
  date: 'Fecha_Evento',
  round: 'Round',
  grandPrix: 'Grand_Prix',
} as const;

export const TRACK_STATUS_HEADERS = { code: 'idTrack_status', status: 'Status' } as const;

export type CsvRecord<Headers> = { [Field in keyof Headers]?: CsvValue };

/** 97455 as pandas writes it: "0 days 00:01:37.455000". */
function timedelta(ms: number): string {
  const seconds = Math.floor((ms % DAY_MS) / 1000);
  const clock = `${pad(Math.floor(seconds / 3600))}:${pad(Math.floor(seconds / 60) % 60)}:${pad(seconds % 60)}`;
  const fraction = ms % 1000 === 0 ? '' : `.${pad(ms % 1000, 3)}000`;
  return `${Math.floor(ms / DAY_MS)} days ${clock}${fraction}`;
}

/** The columns that pandas wrote as floats in the original files, each with its text for unknown. */
const FLOATS: Record<string, string> = {
  ...Object.fromEntries(
    [
      'lapNumber',
      'speedS1Kph',
      'speedS2Kph',
      'speedFlKph',
      'speedLsKph',
      'tyreLifeLaps',
      'trackTempC',
      'lapLengthM',
    ].map((field) => [field, 'nan']),
  ),
  ...Object.fromEntries(
    ['avgSpeedKph', 'avgRpm', 'avgGear', 'brakePct', 'drsPct', 'onTrackPct'].map((field) => [
      field,
      'Sin datos',
    ]),
  ),
};

const UNKNOWN_SPELLINGS: Record<string, string> = {
  ...FLOATS,
  compound: 'None',
  statusCodes: 'nan',
};

function spellerOf(field: string): (value: CsvValue) => CsvValue {
  if (field.endsWith('Ms'))
    return (value) => (typeof value === 'number' ? timedelta(value) : value ? 'True' : 'NaT');
  const isFloat = field in FLOATS;
  const unknown = UNKNOWN_SPELLINGS[field];
  return (value) => {
    if (typeof value === 'boolean') return value ? 'True' : 'False';
    return isFloat && Number.isInteger(value) ? `${value}.0` : (value ?? unknown);
  };
}

/** The text of one file of the layout, with values spelled as pandas spells them. */
export function layoutCsv<Headers extends Record<string, string>>(
  headers: Headers,
  records: readonly CsvRecord<Headers>[],
): string {
  const columns = Object.keys(headers).map((field) => ({ field, spell: spellerOf(field) }));
  const rows = records.map((record) => columns.map(({ field, spell }) => spell(record[field])));
  return csvText([Object.values(headers), ...rows]);
}
