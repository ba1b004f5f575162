// OpenF1's tables, as far as laps need them. Its replies and users' files are both read by this list.
import { asList, asNumber, asText, type JsonObject } from '../../common/json.ts';

/** Moments are in UTC, and like durations in milliseconds. */
export interface Kinds {
  text: string;
  /** A text that may be longer than a name. */
  sentence: string;
  car: string;
  whole: number;
  number: number;
  moment: number;
  duration: number;
  flag: boolean;
  /** Whether a list of a sector's segments has one in the pit lane. */
  pitLane: boolean;
}

export type Columns = Record<string, readonly [kind: keyof Kinds, header: string]>;

const OF_SESSION = { sessionKey: ['whole', 'session_key'] } as const;
const OF_CAR = { ...OF_SESSION, carNumber: ['car', 'driver_number'] } as const;
const DATED = { atMs: ['moment', 'date'] } as const;

export const OPENF1_TABLES = {
  laps: {
    ...OF_CAR,
    meetingKey: ['whole', 'meeting_key'],
    lapNumber: ['whole', 'lap_number'],
    startMs: ['moment', 'date_start'],
    timeMs: ['duration', 'lap_duration'],
    sector1Ms: ['duration', 'duration_sector_1'],
    sector2Ms: ['duration', 'duration_sector_2'],
    sector3Ms: ['duration', 'duration_sector_3'],
    i1Kph: ['number', 'i1_speed'],
    i2Kph: ['number', 'i2_speed'],
    stKph: ['number', 'st_speed'],
    isPitOut: ['flag', 'is_pit_out_lap'],
    endsInPitLane: ['pitLane', 'segments_sector_3'],
  },
  stints: {
    ...OF_CAR,
    stint: ['whole', 'stint_number'],
    firstLap: ['whole', 'lap_start'],
    lastLap: ['whole', 'lap_end'],
    compound: ['text', 'compound'],
    startAgeLaps: ['whole', 'tyre_age_at_start'],
  },
  /** Dated by the pit exit. */
  pit: {
    ...OF_CAR,
    ...DATED,
    lapNumber: ['whole', 'lap_number'],
    laneMs: ['duration', 'lane_duration'],
    /** From the United States Grand Prix of 2024, and not at every race since. */
    stationaryMs: ['duration', 'stop_duration'],
    /** The same as `laneMs`, under the name that it had until 2026. */
    formerLaneMs: ['duration', 'pit_duration'],
  },
  race_control: {
    ...OF_SESSION,
    ...DATED,
    /** The leader's. */
    lapNumber: ['whole', 'lap_number'],
    part: ['whole', 'qualifying_phase'],
    message: ['sentence', 'message'],
  },
  weather: {
    ...OF_SESSION,
    ...DATED,
    rainfall: ['number', 'rainfall'],
    trackTempC: ['number', 'track_temperature'],
    airTempC: ['number', 'air_temperature'],
    humidityPct: ['number', 'humidity'],
    windSpeedMps: ['number', 'wind_speed'],
    windDirectionDeg: ['number', 'wind_direction'],
  },
  drivers: {
    ...OF_CAR,
    code: ['text', 'name_acronym'],
    firstName: ['text', 'first_name'],
    lastName: ['text', 'last_name'],
    team: ['text', 'team_name'],
    colour: ['text', 'team_colour'],
  },
  car_data: {
    ...OF_CAR,
    ...DATED,
    speedKph: ['number', 'speed'],
    rpm: ['number', 'rpm'],
    gear: ['number', 'n_gear'],
    throttle: ['number', 'throttle'],
    brake: ['number', 'brake'],
    drs: ['number', 'drs'],
  },
  location: { ...OF_CAR, ...DATED, xDm: ['number', 'x'], yDm: ['number', 'y'] },
  sessions: {
    ...OF_SESSION,
    meetingKey: ['whole', 'meeting_key'],
    name: ['text', 'session_name'],
    startMs: ['moment', 'date_start'],
    offset: ['text', 'gmt_offset'],
    location: ['text', 'location'],
    isCancelled: ['flag', 'is_cancelled'],
  },
  session_result: { ...OF_CAR, isNonStarter: ['flag', 'dns'] },
  meetings: { meetingKey: ['whole', 'meeting_key'], name: ['text', 'meeting_name'] },
} as const satisfies Record<string, Columns>;

export type Endpoint = keyof typeof OPENF1_TABLES;

export type Openf1Row<Name extends Endpoint> = {
  [
    Field in keyof (typeof OPENF1_TABLES)[Name]
  ]: (typeof OPENF1_TABLES)[Name][Field] extends readonly [infer Kind extends keyof Kinds, string]
    ? Kinds[Kind] | null
    : never;
};

/** The tables that a session's laps can do without, and what is unknown without each. */
export const SIDE_TABLES = {
  drivers: "drivers' codes and teams",
  stints: 'tyres',
  pit: 'pit-lane times',
  race_control: "race control's messages, track status and deleted laps",
  weather: 'weather',
} as const;

export type SideTable = keyof typeof SIDE_TABLES;

export type SessionTables = { [Name in SideTable | 'laps']: readonly Openf1Row<Name>[] };

/** The code with which the timing screen colours a segment in the pit lane. */
export const PIT_LANE_SEGMENT = 2064;

function momentMs(value: unknown): number | null {
  if (typeof value !== 'string') return null;
  // A race has over a million samples, on which luxon would take seconds longer than Date does.
  // Without a zone, Date would read a moment in the machine's.
  const ms = Date.parse(
    value.endsWith('+00:00') || /(Z|[+-]\d\d:\d\d)$/.test(value) ? value : `${value}Z`,
  );
  return Number.isNaN(ms) ? null : ms;
}

const FROM_JSON: { [Kind in keyof Kinds]: (value: unknown) => Kinds[Kind] | null } = {
  text: asText,
  sentence: asText,
  car: (value) => asNumber(value)?.toString() ?? null,
  whole: (value) => (Number.isInteger(asNumber(value)) ? asNumber(value) : null),
  number: asNumber,
  moment: momentMs,
  duration: (value) => Math.max(0, Math.round((asNumber(value) ?? 0) * 1000)) || null,
  flag: (value) => (typeof value === 'boolean' ? value : null),
  pitLane: (value) => (Array.isArray(value) ? value.includes(PIT_LANE_SEGMENT) : null),
};

/** The rows of a reply. A value of the wrong kind is unknown. */
export function rowsOf<Name extends Endpoint>(name: Name, reply: unknown): Openf1Row<Name>[] {
  const columns = Object.entries(OPENF1_TABLES[name] as Columns).map(([field, [kind, header]]) => ({
    field,
    header,
    read: FROM_JSON[kind],
  }));
  return asList(reply).map((record) => {
    const row: JsonObject = {};
    for (const { field, header, read } of columns) row[field] = read(record[header]);
    return row as Openf1Row<Name>;
  });
}
