// What Jolpica knows of a session: who drove for whom, where, and the time of lap 1.
import { indexBy } from '../../common/collections.ts';
import type { SessionKind } from '../../racing/sessions.ts';
import { DAY_MS, epochMsOf } from '../../common/time.ts';
import type { Meeting } from '../calendar/meeting.ts';
import {
  asDurationMs,
  asList,
  asNumber,
  asObject,
  asText,
  type JsonObject,
} from '../../common/json.ts';
import { MOST_LAPS } from '../../timing/laps/lap.ts';
import type { Official, OfficialLap, OfficialStop } from '../../timing/laps/official.ts';
import type { Person } from '../../racing/drivers.ts';
import type { Entry } from '../../timing/laps/entrants.ts';
import { UpstreamError, type Upstream } from '../upstream/upstream.ts';
import { jolpicaList, RESULTS_SETTLE_MS, type ListName } from './api.ts';

export interface Circuit {
  circuit: string | null;
  ergastId: string | null;
  location: string | null;
  country: string | null;
}

export const RESULT_LISTS = {
  results: 'Results',
  sprint: 'SprintResults',
  qualifying: 'QualifyingResults',
};
type ResultKind = keyof typeof RESULT_LISTS;

/**
 * The lists to take a session's entrants from, in order. Jolpica has no results of practice or
 * sprint qualifying, so those use the weekend's other lists.
 */
const SOURCES: Partial<Record<SessionKind, ResultKind[]>> = {
  race: ['results', 'qualifying'],
  sprint: ['sprint', 'results'],
  qualifying: ['qualifying', 'results'],
};

export function personOf(driver: JsonObject | null): Person {
  return {
    ergastId: asText(driver?.driverId),
    code: asText(driver?.code),
    firstName: asText(driver?.givenName),
    lastName: asText(driver?.familyName),
    dateOfBirth: asText(driver?.dateOfBirth),
    nationality: asText(driver?.nationality),
  };
}

function entryOf(result: JsonObject, isOwnSession: boolean): Entry {
  const team = asObject(result.Constructor);
  return {
    carNumber: asText(result.number),
    person: personOf(asObject(result.Driver)),
    team: {
      name: asText(team?.name),
      ergastId: asText(team?.constructorId),
      nationality: asText(team?.nationality),
    },
    laps: isOwnSession ? asNumber(result.laps) : null,
    isNonStarter:
      isOwnSession &&
      (result.positionText === 'W' ||
        /^(Withdrew|Did not start)$/.test(asText(result.status) ?? '')),
  };
}

function circuitOf(race: JsonObject | undefined): Circuit | null {
  const circuit = asObject(race?.Circuit);
  const place = asObject(circuit?.Location);
  return (
    circuit && {
      circuit: asText(circuit.circuitName),
      ergastId: asText(circuit.circuitId),
      location: asText(place?.locality),
      country: asText(place?.country),
    }
  );
}

function carsOf(entries: readonly Entry[]): (driverId: unknown) => string | undefined {
  const byId = indexBy(entries, ({ person }) => person.ergastId);
  return (driverId) => byId.get(asText(driverId))?.carNumber ?? undefined;
}

/** Jolpica, asked about one weekend. What it cannot give is noted in `failures`, and stays unknown. */
export class WeekendResults {
  readonly failures: string[] = [];
  /** Whether any failure was more than an absence, so that a later run may do better. */
  hasMishap = false;
  private readonly upstream: Upstream;
  private readonly meeting: Meeting;
  private race: JsonObject | undefined;

  constructor(upstream: Upstream, meeting: Meeting) {
    this.upstream = upstream;
    this.meeting = meeting;
  }

  async entries(kind: SessionKind): Promise<Entry[]> {
    for (const source of SOURCES[kind] ?? ['qualifying', 'results']) {
      const races = await this.races(`${this.meeting.round}/${source}`);
      const results = races.flatMap((race) => asList(race[RESULT_LISTS[source]]));
      if (results.length > 0)
        return results.map((result) => entryOf(result, source === SOURCES[kind]?.[0]));
    }
    return [];
  }

  async official(kind: SessionKind, entries: readonly Entry[]): Promise<Official> {
    // Jolpica has the laps of Grands Prix only.
    const laps = kind === 'race' && entries.length > 0 ? await this.laps(entries, 'laps/1') : [];
    const firstLaps = laps.flatMap(({ carNumber, timeMs }) =>
      timeMs ? [[carNumber, timeMs] as const] : [],
    );
    return {
      firstLapsMs: new Map(firstLaps),
      lapCounts: new Map(
        entries.flatMap(({ carNumber, laps }) =>
          carNumber && laps ? [[carNumber, laps] as const] : [],
        ),
      ),
      nonStarters: new Set(
        entries.flatMap(({ carNumber, isNonStarter }) => (isNonStarter && carNumber) || []),
      ),
    };
  }

  /** Every lap of the Grand Prix. This takes one request for each hundred lap times. */
  async laps(entries: readonly Entry[], route = 'laps'): Promise<OfficialLap[]> {
    const carOf = carsOf(entries);
    const races = await this.races(`${this.meeting.round}/${route}`);
    return races
      .flatMap((race) => asList(race.Laps))
      .flatMap((lap) =>
        asList(lap.Timings).flatMap(({ driverId, time, position }) => {
          const carNumber = carOf(driverId);
          const number = asNumber(lap.number) ?? 1;
          const isUsable =
            carNumber && Number.isInteger(number) && number > 0 && number <= MOST_LAPS;
          return isUsable
            ? {
                carNumber,
                number,
                timeMs: asDurationMs(time) || null,
                position: asNumber(position),
              }
            : [];
        }),
      );
  }

  async stops(entries: readonly Entry[]): Promise<OfficialStop[]> {
    const carOf = carsOf(entries);
    const races = await this.races(`${this.meeting.round}/pitstops`);
    return races
      .flatMap((race) => asList(race.PitStops))
      .flatMap(({ driverId, lap, duration }) => {
        const carNumber = carOf(driverId);
        const lapNumber = asNumber(lap);
        return carNumber && lapNumber
          ? { carNumber, lapNumber, laneMs: asDurationMs(duration) }
          : [];
      });
  }

  async circuit(): Promise<Circuit | null> {
    return circuitOf(this.race ?? (await this.races(''))[0]);
  }

  /** All the season's drivers, to identify those who drove in practice only. */
  async people(): Promise<Person[]> {
    return (await this.list('drivers', 'Drivers')).map(personOf);
  }

  /** The races at a route that have this weekend's date. It is checked as rounds get renumbered. */
  async races(route: string): Promise<JsonObject[]> {
    const listed = await this.list(route, 'Races');
    const races = listed.filter(
      ({ date }) =>
        Math.abs(epochMsOf(asText(date) ?? '') - epochMsOf(this.meeting.raceDate)) <= 2 * DAY_MS,
    );
    if (listed.length > 0 && races.length === 0)
      this.failures.push(`its round ${this.meeting.round} is another race`);
    this.race ??= races[0];
    return races;
  }

  async list(route: string, list: ListName): Promise<JsonObject[]> {
    const { season, raceDate } = this.meeting;
    try {
      return await jolpicaList(
        this.upstream,
        [season, route].filter(Boolean).join('/'),
        list,
        epochMsOf(raceDate) + RESULTS_SETTLE_MS,
      );
    } catch (error) {
      if (!(error instanceof UpstreamError)) throw error;
      this.failures.push(error.message);
      this.hasMishap ||= error.kind !== 'absent';
      return [];
    }
  }
}
