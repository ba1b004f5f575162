// TracingInsights' files are FastF1's tables under short names, in folders of YEAR/Event/Session/DRIVER.
import { basename, dirname } from 'node:path';
import type { JsonObject } from '../../common/json.ts';
import type { InputFile } from './input-file.ts';
import type { TypedTable } from './typed-rows.ts';

interface Form {
  /** The keys that tell it. */
  marks: string[];
  /** FastF1's name for each key that has another. */
  names: Record<string, string>;
  /** The columns that only the file's place, or its key, gives. */
  implied?: (file: InputFile, table: TypedTable) => JsonObject;
}

const WEATHER = {
  wR: 'Rainfall',
  wTT: 'TrackTemp',
  wAT: 'AirTemp',
  wH: 'Humidity',
  wWS: 'WindSpeed',
  wWD: 'WindDirection',
};

export function driverOfFolder({ absolutePath }: InputFile): string | undefined {
  return /^[A-Z]{3}$/.exec(basename(dirname(absolutePath)))?.[0];
}

/** Such as 2025-United States Grand Prix-Race-VER-9. */
function lapOfKey(_: InputFile, { constants }: TypedTable): JsonObject {
  const [, Season, event = '', Session, Driver, LapNumber] =
    /^(\d{4})-(.+)-([^-]+)-(\w+)-(\d+)(?:\.0)?$/.exec(String(constants?.dataKey)) ?? [];
  const EventName = event.replace(/^PreSeasonTesting(\d*)$/, 'Pre-Season Testing $1').trim();
  return Season ? { Season, EventName, Session, Driver, LapNumber } : {};
}

// prettier-ignore
const FORMS: Form[] = [
  {
    marks: ['time', 'lap', 'compound'],
    names: {
      time: 'LapTime', drv: 'Driver', dNum: 'DriverNumber', life: 'TyreLife', status: 'TrackStatus',
      pin: 'PitInTime', pout: 'PitOutTime', vi1: 'SpeedI1', vi2: 'SpeedI2', vfl: 'SpeedFL', vst: 'SpeedST',
      lST: 'LapStartTime', lSD: 'LapStartDate', del: 'Deleted', delR: 'DeletedReason', qs: 'QualifyingPart',
      ...WEATHER,
    },
    implied: (file, { names }) =>
      names.some((name) => /^(drv|driver)$/i.test(name)) || !driverOfFolder(file) ? {} : { Driver: driverOfFolder(file) },
  },
  { marks: ['time', 'speed', 'throttle'], names: {}, implied: lapOfKey },
  { marks: ['wT', 'wTT'], names: { wT: 'Time', ...WEATHER } },
  { marks: ['time', 'cat', 'msg'], names: { cat: 'Category', msg: 'Message', dNum: 'RacingNumber' } },
];

const DRIVERS: Form = {
  marks: ['driver', 'team'],
  names: {
    driver: 'Abbreviation',
    team: 'TeamName',
    dn: 'DriverNumber',
    fn: 'FirstName',
    ln: 'LastName',
    tc: 'TeamColor',
  },
};

/** A table of JSON, under FastF1's names if it is one of TracingInsights'. */
export function asFastf1Table(table: TypedTable, file: InputFile): TypedTable {
  const has = ({ marks }: Form): boolean => marks.every((mark) => table.names.includes(mark));
  const isOfDrivers = basename(file.absolutePath) === 'drivers.json' && has(DRIVERS);
  const form = FORMS.find(has) ?? (isOfDrivers ? DRIVERS : undefined);
  // A table with a column of lap times of its own is someone else's, whose `time` is the clock.
  if (!form || table.names.some((name) => /^lap_?time/i.test(name))) return table;
  return {
    ...table,
    names: table.names.map((name) => (Object.hasOwn(form.names, name) && form.names[name]) || name),
    constants: { ...table.constants, ...form.implied?.(file, table) },
  };
}
