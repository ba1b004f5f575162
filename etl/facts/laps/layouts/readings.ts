// What is measured around a lap. It may stand in the laps' own file, in FastF1's weather, or in lap_details.csv.
import { LAP_DETAIL_HEADERS as OURS } from '../../../../timing/event-files.ts';
import { clockMs, decimal, whole } from '../../../read/cells.ts';
import { field, required, type Layout } from '../../../read/layout.ts';
import { driverCode, EVENT_FIELDS } from '../../../read/racing-cells.ts';

export const AIR_FIELDS = {
  airTempC: field(decimal(-30, 70), OURS.airTempC, 'AirTemperature'),
  humidityPct: field(decimal(0, 100), OURS.humidityPct),
  windSpeedMps: field(decimal(0, 100), OURS.windSpeedMps),
  windDirectionDeg: field(decimal(0, 360), OURS.windDirectionDeg),
};

export const DETAIL_FIELDS = {
  ...AIR_FIELDS,
  stationaryMs: field(clockMs, OURS.stationaryMs, 'StationaryTime'),
};

export const lapDetailsFile = {
  name: 'details of laps',
  role: 'companion',
  marks: [[OURS.stationaryMs]],
  fields: {
    ...EVENT_FIELDS,
    driver: required(driverCode, OURS.driver),
    lapNumber: required(whole(0), OURS.lapNumber),
    ...DETAIL_FIELDS,
  },
} satisfies Layout;
