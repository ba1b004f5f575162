// The two files that tell what went on around a session's laps. They stand apart from laps.csv, so
// that a folder can get them later without its laps being written again.
import { csvText } from '../common/csv-text.ts';
import { isoDateTime } from '../common/time.ts';
import type { SessionKind } from '../racing/sessions.ts';
import type { CsvRecord } from './csv-layout.ts';
import type { SentMessage } from './laps/lap.ts';

/** As FastF1 names them. */
export const MESSAGE_HEADERS = {
  session: 'Session',
  time: 'Time',
  lapNumber: 'Lap',
  text: 'Message',
} as const;

export const LAP_DETAIL_HEADERS = {
  session: 'Session',
  driver: 'Driver',
  lapNumber: 'Lap_Number',
  airTempC: 'AirTemp',
  humidityPct: 'Humidity',
  windSpeedMps: 'WindSpeed',
  windDirectionDeg: 'WindDirection',
  stationaryMs: 'Stationary_Time_ms',
} as const;

export const EVENT_FILE_NAMES = ['race_control.csv', 'lap_details.csv'] as const;

export interface SessionEvents {
  kind: SessionKind | null;
  messages: readonly SentMessage[];
  laps: readonly CsvRecord<typeof LAP_DETAIL_HEADERS>[];
}

function table<Headers extends Record<string, string>>(
  headers: Headers,
  records: readonly CsvRecord<Headers>[],
): string {
  const fields = Object.keys(headers);
  return csvText([
    Object.values(headers),
    ...records.map((one) => fields.map((name) => one[name])),
  ]);
}

/** The text of each file, for one session or for several of a weekend. */
export function eventFiles(
  sessions: readonly SessionEvents[],
): Record<(typeof EVENT_FILE_NAMES)[number], string> {
  const messages = sessions.flatMap(({ kind, messages }) =>
    messages.map((one) => ({
      ...one,
      session: kind,
      time: one.utcMs === null ? null : isoDateTime(one.utcMs),
    })),
  );
  const laps = sessions.flatMap(({ kind, laps }) => laps.map((lap) => ({ ...lap, session: kind })));
  return {
    'race_control.csv': table(MESSAGE_HEADERS, messages),
    'lap_details.csv': table(LAP_DETAIL_HEADERS, laps),
  };
}
