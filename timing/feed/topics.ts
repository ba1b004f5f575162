// The small topics.
import { fillUnknown } from '../../common/collections.ts';
import { asDurationMs, asNumber, asText, entriesOf } from '../../common/json.ts';
import { changesIn, eachMessage, type Change, type Stream } from './stream.ts';

export interface Listed {
  code: string | null;
  firstName: string | null;
  lastName: string | null;
  team: string | null;
  colour: string | null;
}

/** By car number. The first word on a car stands: later ones can be about the next session. */
export async function readDriverList(stream: Stream): Promise<Map<string, Listed>> {
  const drivers = new Map<string, Listed>();
  await eachMessage(stream, (message) => {
    for (const [number, entry] of entriesOf(message)) {
      const colour = asText(entry.TeamColour);
      const listed = {
        code: asText(entry.Tla),
        firstName: asText(entry.FirstName),
        lastName: asText(entry.LastName),
        team: asText(entry.TeamName),
        colour: colour && /^[\da-f]{6}$/i.test(colour) ? `#${colour}` : null,
      };
      drivers.set(number, fillUnknown(drivers.get(number) ?? listed, listed));
    }
  });
  return drivers;
}

/** For TrackStatus, a code from 1 to 7; for SessionStatus, Started, Aborted, Finished and the like. */
export function readStatuses(stream: Stream): Promise<Change<string>[]> {
  return changesIn(stream, (message) => asText(message.Status));
}

/** The race distance, which race control can shorten. */
export function readTotalLaps(stream: Stream): Promise<Change<number>[]> {
  return changesIn(stream, (message) => asNumber(message.TotalLaps) || null);
}

export interface Weather {
  isRaining: boolean | null;
  trackTempC: number | null;
}

export function readWeather(stream: Stream): Promise<Change<Weather>[]> {
  return changesIn(stream, (message) => {
    const rainfall = asNumber(message.Rainfall);
    // A sensor that has dropped out says 0.0.
    return {
      isRaining: rainfall === null ? null : rainfall > 0,
      trackTempC: asNumber(message.TrackTemp) || null,
    };
  });
}

export interface TyreNews {
  /** From 0. */
  stint: number;
  compound: string | null;
  /** The set's age when it was fitted. */
  startLaps: number | null;
}

/** From TimingAppData, by car number. */
export async function readTyres(stream: Stream): Promise<Map<string, Change<TyreNews>[]>> {
  const tyres = new Map<string, Change<TyreNews>[]>();
  await eachMessage(
    stream,
    (message, atMs) => {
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
            },
          });
        }
      }
    },
    (line) => line.includes('Stints'),
  );
  return tyres;
}

export function deletionKey(carNumber: string, lapTimeMs: number | null): string {
  return `${carNumber} ${lapTimeMs}`;
}

/** The reason for each lap time that race control deleted and did not reinstate, by `deletionKey`. */
export async function readDeletions(stream: Stream): Promise<Map<string, string>> {
  const reasons = new Map<string, string>();
  await eachMessage(stream, (message) => {
    for (const [, { Message }] of entriesOf(message.Messages)) {
      const text = asText(Message)?.slice(0, 300) ?? '';
      const [, car = '', time, verdict, reason = ''] =
        /^CAR (\d+) .*?(\d+:\d\d\.\d{3}) .*?(DELETED|REINSTATED)(?: - (.*))?/.exec(text) ?? [];
      const key = deletionKey(car, asDurationMs(time));
      // The time of day at the end is no part of the reason.
      if (verdict === 'DELETED') reasons.set(key, reason.replace(/ ?\d+:\d\d:\d\d/, '').trim());
      if (verdict === 'REINSTATED') reasons.delete(key);
    }
  });
  return reasons;
}
