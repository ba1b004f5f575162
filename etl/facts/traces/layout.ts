// Samples of a car: the traces that `fetch` writes, and FastF1's get_telemetry() and get_car_data().
import { NO_PEDAL_READING } from '../../../racing/channels.ts';
import { TRACE_HEADERS as OURS } from '../../../timing/traces/trace-layout.ts';
import {
  clockMs,
  decimal,
  lapTimeMs,
  text,
  truth,
  whole,
  type CellType,
} from '../../read/cells.ts';
import { moment } from '../../read/dates.ts';
import { field, type Layout, type RecordOf } from '../../read/layout.ts';
import { driverCode, EVENT_FIELDS } from '../../read/racing-cells.ts';
import type { CsvTable } from '../../read/table-body.ts';

/** A cell that holds the feed's numeric code, or else a boolean. True is read as the code `on`. */
function codeOrTruth(most: number, on: number): CellType<number> {
  const code = decimal(0, most);
  const yesOrNo = truth();
  return {
    expected: `True, False or a number from 0 to ${most}`,
    parse(cell, style) {
      const isOn = code.parse(cell, style) ?? yesOrNo.parse(cell, style);
      return typeof isOn === 'boolean' ? Number(isOn) * on : isOn;
    },
  };
}

const coordinate = decimal(-1e6, 1e6);

export const telemetryFile = {
  name: 'telemetry',
  role: 'traces',
  marks: [
    [OURS.speedKph],
    [OURS.throttle, OURS.gear, OURS.brake],
    [OURS.timeMs, 'SessionTime', 'Date'],
  ],
  fields: {
    ...EVENT_FIELDS,
    driver: field(
      driverCode,
      OURS.driver,
      'Abbreviation',
      'DriverCode',
      'FullName',
      'DriverName',
      'DriverId',
      'DriverNumber',
    ),
    team: field(text, 'Team', 'TeamName', 'TeamId'),
    lapNumber: field(whole(1, 1000), OURS.lapNumber, 'Lap'),
    lapTimeMs: field(lapTimeMs, OURS.lapTimeMs),
    timeMs: field(clockMs, OURS.timeMs),
    sessionMs: field(clockMs, 'SessionTime'),
    utcMs: field(moment, 'Date'),
    source: field(text, OURS.source),
    speedKph: field(decimal(0, 450), OURS.speedKph),
    throttle: field(decimal(0, NO_PEDAL_READING), OURS.throttle),
    brake: field(codeOrTruth(NO_PEDAL_READING, 100), OURS.brake),
    gear: field(whole(0, 255), OURS.gear, 'Gear'),
    rpm: field(decimal(0, 25_000), OURS.rpm),
    drs: field(codeOrTruth(255, 12), OURS.drs),
    xDm: field(coordinate, OURS.xDm),
    yDm: field(coordinate, OURS.yDm),
  },
} satisfies Layout;

export type TelemetryTable = CsvTable<typeof telemetryFile.fields>;
export type TelemetryRow = RecordOf<typeof telemetryFile.fields>;
