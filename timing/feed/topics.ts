// The small topics.
import { fillUnknown } from '../../common/collections.ts';
import { asNumber, asText, entriesOf } from '../../common/json.ts';
import { weatherOf, type Weather } from '../laps/conditions.ts';
import { deletionsIn, type Deletions } from '../laps/deletions.ts';
import { colourOf, type Listed } from '../laps/entrants.ts';
import type { Change } from '../laps/lap.ts';
import { changesIn, eachMessage, type Stream } from './stream.ts';

/** By car number. The first word on a car stands: later ones can be about the next session. */
export async function readDriverList(stream: Stream): Promise<Map<string, Listed>> {
  const drivers = new Map<string, Listed>();
  await eachMessage(stream, (message) => {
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

export function readWeather(stream: Stream): Promise<Change<Weather>[]> {
  return changesIn(stream, ({ Rainfall, TrackTemp }) =>
    weatherOf(asNumber(Rainfall), asNumber(TrackTemp)),
  );
}

export interface TyreNews {
  /** From 0. */
  stint: number;
  compound: string | null;
  /** The set's age when it was fitted. */
  startLaps: number | null;
  /** Its age by the last lap that the car has finished. */
  totalLaps: number | null;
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
              totalLaps: asNumber(patch.TotalLaps),
            },
          });
        }
      }
    },
    (line) => line.includes('Stints'),
  );
  return tyres;
}

export async function readDeletions(stream: Stream): Promise<Deletions> {
  const texts: string[] = [];
  await eachMessage(stream, (message) => {
    for (const [, { Message }] of entriesOf(message.Messages)) texts.push(asText(Message) ?? '');
  });
  return deletionsIn(texts);
}
