// What FastF1 saves besides laps, and the habits of its lap tables.
import { isCarNumber } from '../../../../racing/drivers.ts';
import { MESSAGE_HEADERS } from '../../../../timing/event-files.ts';
import type { SentMessage } from '../../../../timing/laps/lap.ts';
import { decimal, sentence, sessionClockMs, text, truth, whole } from '../../../read/cells.ts';
import { moment } from '../../../read/dates.ts';
import type { Origin } from '../../../read/issues.ts';
import { field, required, type Layout } from '../../../read/layout.ts';
import { colour, driverCode, EVENT_FIELDS } from '../../../read/racing-cells.ts';
import { fastf1Laps, type LapTable } from './laps.ts';
import { AIR_FIELDS } from './readings.ts';

/** `session.weather_data`, or `laps.get_weather_data()` with the laps' drivers and numbers. */
export const fastf1Weather = {
  name: 'FastF1 weather',
  role: 'companion',
  marks: [['TrackTemp', 'Rainfall'], ['Time']],
  fields: {
    ...EVENT_FIELDS,
    clockMs: field(sessionClockMs, 'Time'),
    driver: field(driverCode, 'Driver'),
    lapNumber: field(whole(0), 'LapNumber'),
    isRaining: field(truth(), 'Rainfall'),
    trackTempC: field(decimal(-30, 90), 'TrackTemp'),
    ...AIR_FIELDS,
  },
} satisfies Layout;

/** `session.results`. */
export const fastf1Results = {
  name: 'FastF1 results',
  role: 'companion',
  marks: [['TeamName', 'FullName', 'LastName']],
  fields: {
    ...EVENT_FIELDS,
    code: required(driverCode, 'Abbreviation'),
    driverNumber: field(driverCode, 'DriverNumber'),
    firstName: field(text, 'FirstName'),
    lastName: field(text, 'LastName'),
    ergastId: field(text, 'DriverId'),
    team: field(text, 'TeamName'),
    teamErgastId: field(text, 'TeamId'),
    teamColour: field(colour, 'TeamColor'),
  },
} satisfies Layout;

/** `session.race_control_messages`, and our own race_control.csv. */
export const fastf1Messages = {
  name: 'messages of race control',
  role: 'companion',
  marks: [
    [MESSAGE_HEADERS.time, 'Utc'],
    ['Category', 'Flag', 'Scope', MESSAGE_HEADERS.lapNumber],
  ],
  fields: {
    ...EVENT_FIELDS,
    utcMs: field(moment, MESSAGE_HEADERS.time, 'Utc'),
    lapNumber: field(whole(0, 1000), MESSAGE_HEADERS.lapNumber, 'LapNumber'),
    text: required(sentence, MESSAGE_HEADERS.text),
  },
} satisfies Layout;

export type SourceMessage = Origin & SentMessage;

/** Brings the tables of FastF1's other versions and levels into line with today's. */
export function mendFastf1Habits({ layout, rows }: LapTable): void {
  if (layout !== fastf1Laps) return;
  for (const lap of rows) {
    if (lap.driverName === null || !isCarNumber(lap.driver)) continue;
    lap.driverNumber = lap.driver;
    lap.driver = lap.driverName;
  }
}
