// Readers for the feed's small topics: drivers, statuses, distance, weather, tyres, stops and race control.
import { fillUnknown } from '../../common/collections.ts';
import { isoMomentMs } from '../../common/iso-time.ts';
import { asNumber, asObject, asText, entriesOf, type JsonObject } from '../../common/json.ts';
import { weatherOf, type Weather } from '../laps/conditions.ts';
import { deletionsIn, type Deletions } from '../laps/deletions.ts';
import { colourOf, type ListedDriver } from '../laps/entrants.ts';
import type { Change, SentMessage } from '../laps/lap.ts';
import { changesReader, type TopicReader } from './stream.ts';

/**
 * Drivers by car number. A car's first values are kept, as later ones can be for the next session.
 */
export function driverListReader(): TopicReader<Map<string, ListedDriver>> {
  const drivers = new Map<string, ListedDriver>();
  function take(message: JsonObject): void {
    for (const [number, entry] of entriesOf(message)) {
      const listed = {
        code: asText(entry.Tla),
        firstName: asText(entry.FirstName),
        lastName: asText(entry.LastName),
        team: asText(entry.TeamName),
        colour: colourOf(asText(entry.TeamColour)),
      };
      drivers.set(number, fillUnknown(drivers.get(number) ?? listed, listed));
    }
  }
  return { take, result: () => drivers };
}

/** For TrackStatus, a code from 1 to 7; for SessionStatus, Started, Aborted, Finished and the like. */
export function statusReader(): TopicReader<Change<string>[]> {
  return changesReader((message) => asText(message.Status));
}

/** The race distance, which race control can shorten. */
export function totalLapsReader(): TopicReader<Change<number>[]> {
  return changesReader((message) => asNumber(message.TotalLaps) || null);
}

export function weatherIn(message: JsonObject): Weather {
  return weatherOf({
    rainfall: asNumber(message.Rainfall),
    trackTempC: asNumber(message.TrackTemp),
    airTempC: asNumber(message.AirTemp),
    humidityPct: asNumber(message.Humidity),
    windSpeedMps: asNumber(message.WindSpeed),
    windDirectionDeg: asNumber(message.WindDirection),
  });
}

export function weatherReader(): TopicReader<Change<Weather>[]> {
  return changesReader(weatherIn);
}

type Stop = Change<{ utcMs: number | null; stationaryMs: number }>;

/** From PitStopSeries, by car number. */
export function stopsReader(): TopicReader<Map<string, Stop[]>> {
  const stops = new Map<string, Stop[]>();
  return {
    take(message, atMs) {
      for (const [number, series] of Object.entries(asObject(message.PitTimes) ?? {})) {
        for (const [, { Timestamp, PitStop }] of entriesOf(series)) {
          const stationaryMs = Math.round((asNumber(asObject(PitStop)?.PitStopTime) ?? 0) * 1000);
          const value = { utcMs: isoMomentMs(asText(Timestamp) ?? '', 0), stationaryMs };
          if (stationaryMs > 0) stops.set(number, [...(stops.get(number) ?? []), { atMs, value }]);
        }
      }
    },
    result: () => stops,
  };
}

export interface TyreNews {
  /** From 0. */
  stint: number;
  compound: string | null;
  /** The set's age when it was fitted. */
  startLaps: number | null;
  /** The set's age at the end of the last lap that the car has finished. */
  totalLaps: number | null;
}

/** From TimingAppData, by car number. */
export function tyresReader(): TopicReader<Map<string, Change<TyreNews>[]>> {
  const tyres = new Map<string, Change<TyreNews>[]>();
  return {
    take(message, atMs) {
      for (const [number, line] of entriesOf(message.Lines)) {
        const news = tyres.get(number) ?? [];
        tyres.set(number, news);
        for (const [stint, patch] of entriesOf(line.Stints)) {
          news.push({
            atMs,
            value: {
              stint: Number(stint),
              compound: asText(patch.Compound),
              startLaps: asNumber(patch.StartLaps),
              totalLaps: asNumber(patch.TotalLaps),
            },
          });
        }
      }
    },
    result: () => tyres,
    wants: (line) => line.includes('Stints'),
  };
}

export interface RaceControl {
  messages: SentMessage[];
  deletions: Deletions;
  /** The moment at which the session's clock read 0, to within a second. */
  zeroUtcMs: number | null;
}

export function raceControlReader(): TopicReader<RaceControl> {
  // By moment and text, as a snapshot repeats every message so far.
  const sent = new Map<string, SentMessage>();
  let zeroUtcMs: number | null = null;
  return {
    take(message, atMs) {
      for (const [, { Message, Utc, Lap }] of entriesOf(message.Messages)) {
        const text = asText(Message);
        const utcMs = isoMomentMs(asText(Utc) ?? '', 0);
        if (text) sent.set(`${utcMs} ${text}`, { utcMs, lapNumber: asNumber(Lap), text });
        // Messages can only be late, so the least delayed tells.
        if (utcMs !== null) zeroUtcMs = Math.max(zeroUtcMs ?? -Infinity, utcMs - atMs);
      }
    },
    result() {
      const messages = [...sent.values()];
      return { messages, deletions: deletionsIn(messages.map(({ text }) => text)), zeroUtcMs };
    },
  };
}
