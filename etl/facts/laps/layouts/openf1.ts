// OpenF1's tables as users have saved them. Their columns are declared with the code that converts them.
import {
  OPENF1_TABLES,
  PIT_LANE_SEGMENT,
  type Columns,
  type Endpoint,
  type Kinds,
  type Openf1Row,
} from '../../../../timing/openf1/tables.ts';
import {
  clockMs,
  decimal,
  sentence,
  text,
  truth,
  whole,
  type CellType,
} from '../../../read/cells.ts';
import { moment, writtenDate } from '../../../read/dates.ts';
import { field, required, type Field, type Layout, type RecordOf } from '../../../read/layout.ts';
import { driverCode } from '../../../read/racing-cells.ts';
import { LAP_FIELDS, type SourceLap } from './laps.ts';

const CELL_TYPES: { [Kind in keyof Kinds]: CellType<Kinds[Kind]> } = {
  text,
  sentence,
  car: driverCode,
  whole: whole(0),
  number: decimal(-1000, 100_000),
  moment,
  duration: {
    expected: 'a number of seconds',
    parse(cell, style) {
      const ms = clockMs.parse(cell, style);
      return ms === 0 ? null : ms;
    },
  },
  flag: truth(),
  pitLane: {
    expected: 'a list of segments',
    parse: (cell) => cell.includes(String(PIT_LANE_SEGMENT)),
  },
};

type FieldsOf<Name extends Endpoint> = {
  [Key in keyof Openf1Row<Name>]: Field<Openf1Row<Name>[Key]>;
};

function fieldsOf<Name extends Endpoint>(name: Name): FieldsOf<Name> {
  const fields = Object.entries(OPENF1_TABLES[name] as Columns).map(([key, [kind, header]]) => [
    key,
    field<unknown>(CELL_TYPES[kind], header),
  ]);
  return Object.fromEntries(fields) as FieldsOf<Name>;
}

function layoutOf<Name extends Endpoint>(name: Name, ...marks: string[][]): Layout<FieldsOf<Name>> {
  return { name: `OpenF1 ${name}`, role: 'side', fields: fieldsOf(name), marks };
}

const LAP_COLUMNS = fieldsOf('laps');

/** OpenF1's own columns, and any of a lap's usual ones that a user has joined to them. */
const OPENF1_LAP_FIELDS = {
  ...LAP_FIELDS,
  ...LAP_COLUMNS,
  lapNumber: LAP_FIELDS.lapNumber,
  driver: required(driverCode, 'name_acronym', ...LAP_FIELDS.driver.headers),
  date: field(writtenDate, ...LAP_COLUMNS.startMs.headers),
  place: field(text, ...LAP_FIELDS.place.headers, 'circuit_short_name'),
};

/** One of OpenF1's rows. It may be no lap, or have a wrong number, until `lapsFromOpenf1` has converted it. */
export type Openf1LapRecord = RecordOf<typeof OPENF1_LAP_FIELDS>;

export const isOpenf1Record = (row: SourceLap): row is Openf1LapRecord => 'endsInPitLane' in row;

export const openf1LapsFile: Layout<typeof OPENF1_LAP_FIELDS> = {
  name: 'OpenF1 laps',
  role: 'laps',
  fields: OPENF1_LAP_FIELDS,
  marks: [['lap_duration', 'duration_sector_1'], ['lap_number']],
  redundant: ['segments_sector_1', 'segments_sector_2'],
  holdsFacts: true,
};

export const OPENF1_FILES = {
  stints: layoutOf('stints', ['lap_start'], ['compound'], ['driver_number']),
  pit: layoutOf('pit', ['pit_duration', 'lane_duration'], ['driver_number']),
  race_control: layoutOf('race_control', ['message'], ['date'], ['category', 'session_key']),
  weather: layoutOf('weather', ['track_temperature'], ['rainfall'], ['date']),
  car_data: layoutOf('car_data', ['n_gear'], ['driver_number'], ['date']),
  session_result: layoutOf('session_result', ['dns'], ['driver_number']),
  drivers: layoutOf('drivers', ['name_acronym'], ['driver_number']),
  sessions: layoutOf('sessions', ['session_key'], ['session_name'], ['date_start']),
  meetings: layoutOf('meetings', ['meeting_key'], ['meeting_name']),
};

/** Positions follow from the laps, and the rest is not in the warehouse. */
const otherFiles: Layout = {
  name: 'OpenF1, not needed',
  role: 'side',
  fields: {},
  marks: [
    ['session_key'],
    ['meeting_key'],
    ['position', 'interval', 'x', 'recording_url', 'points_current'],
  ],
  isPassedOver: true,
};

export const OPENF1_SIDE_LAYOUTS: Layout[] = [...Object.values(OPENF1_FILES), otherFiles];
