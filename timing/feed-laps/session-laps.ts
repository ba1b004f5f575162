// From a session's feed to its laps.
import { groupBy, isKnown } from '../../common/collections.ts';
import { median } from '../../common/statistics.ts';
import type { Feed } from '../feed/feed.ts';
import { deletionKey } from '../feed/topics.ts';
import { alignToLeader, type TimedCar } from './align.ts';
import { readingFor, restoreRepeatedSpeeds, statusCodesOf } from '../laps/conditions.ts';
import type { FeedLap } from './feed-lap.ts';
import {
  forgetLapsToGrid,
  setStarts,
  startOf,
  tookTheStart,
  unfinishedLap,
  withoutCoolDown,
  type Course,
} from './session-course.ts';
import { splitIntoLaps } from './split.ts';
import { telemetryMeans, type TelemetryMeans } from '../laps/telemetry-means.ts';
import { settleTimes } from './times.ts';
import { tyresOf, type LapTyre } from './tyres.ts';

/** In this many dry laps, somebody opens the wing. */
const ENOUGH_FOR_DRS_LAPS = 100;

/** What the results add to the feed, by car number. */
export interface Official {
  /** The feed has no time for lap 1. */
  firstLapsMs: ReadonlyMap<string, number>;
  nonStarters: ReadonlySet<string>;
}

export interface SessionLap extends FeedLap {
  carNumber: string;
  tyre: LapTyre;
  position: number | null;
  qualifyingPart: number | null;
  statusCodes: string | null;
  isDeleted: boolean | null;
  deletedReason: string | null;
  isRaining: boolean | null;
  trackTempC: number | null;
  means: TelemetryMeans | null;
}

interface Car extends TimedCar {
  number: string;
}

/** A car that crashed on its way to the grid has left the pits too, but never gets tyres for the start. */
function isStarter(
  { number, timing }: Car,
  feed: Feed,
  course: Course,
  official: Official,
): boolean {
  const hasTyres = Boolean(feed.tyres?.get(number)?.length);
  return (
    course.isRace &&
    hasTyres &&
    !official.nonStarters.has(number) &&
    tookTheStart(timing.signals, course)
  );
}

function finishLaps(car: Car, feed: Feed, course: Course, official: Official): FeedLap[] {
  setStarts(car.laps, course);
  const laps = withoutCoolDown(car.laps, course);
  const [first] = laps;
  if (first?.isClosed) first.timeMs ??= official.firstLapsMs.get(car.number) ?? null;
  const hasRun = first !== undefined || isStarter(car, feed, course, official);
  const unfinished = hasRun ? unfinishedLap(laps, course) : null;
  return unfinished ? [...laps, unfinished] : laps;
}

function describeLaps(
  carNumber: string,
  laps: readonly FeedLap[],
  feed: Feed,
  course: Course,
): SessionLap[] {
  const statusCodes = laps.map((lap) => statusCodesOf(lap, feed.trackStatuses ?? []));
  restoreRepeatedSpeeds(laps, statusCodes);
  const tyres = tyresOf(
    laps,
    feed.tyres?.get(carNumber) ?? [],
    course.isRace ? startOf(course) : null,
  );
  return laps.map((lap, index) => {
    const reason = feed.deletions?.get(deletionKey(carNumber, lap.timeMs));
    const weather = readingFor(lap, feed.weather ?? []);
    const underWayMs = lap.pitOutMs ?? lap.startMs ?? lap.endMs ?? 0;
    return Object.assign(lap, {
      carNumber,
      tyre: tyres[index] as LapTyre,
      position: null,
      qualifyingPart: feed.timing.parts.findLast(({ atMs }) => atMs <= underWayMs)?.value ?? null,
      statusCodes: statusCodes[index] ?? null,
      isDeleted: feed.deletions && reason !== undefined,
      deletedReason: reason ?? null,
      isRaining: weather?.isRaining ?? null,
      trackTempC: weather?.trackTempC ?? null,
      means: feed.telemetry && telemetryMeans(feed.telemetry, carNumber, lap),
    });
  });
}

/** The order in which cars completed a lap. The feed's own position can lag behind the line. */
function setPositions(laps: readonly SessionLap[]): void {
  for (const sameLap of groupBy(
    laps.filter(({ isGenerated }) => !isGenerated),
    ({ number }) => number,
  ).values()) {
    sameLap
      .sort((a, b) => (a.endMs ?? 0) - (b.endMs ?? 0))
      .forEach((lap, ahead) => (lap.position = ahead + 1));
  }
}

export function sessionLaps(feed: Feed, isRace: boolean, official: Official): SessionLap[] {
  const course = {
    isRace,
    statuses: feed.sessionStatuses ?? [],
    totalLaps: feed.totalLaps?.at(-1)?.value ?? null,
  };
  const cars = [...feed.timing.cars].map(([number, timing]): Car => {
    const laps = splitIntoLaps(timing.signals);
    forgetLapsToGrid(laps, course);
    return { number, timing, laps: settleTimes(laps, isRace) };
  });
  if (isRace) alignToLeader(cars);
  const laps = cars
    .sort((a, b) => Number(a.number) - Number(b.number))
    .flatMap((car) =>
      describeLaps(car.number, finishLaps(car, feed, course, official), feed, course),
    );
  if (isRace) setPositions(laps);
  forgetDeadDrs(laps);
  return laps;
}

/** Some sessions' DRS channel never moves. In a dry one, that is no reading rather than no use. */
function forgetDeadDrs(laps: readonly SessionLap[]): void {
  const isWet = laps.some(({ tyre }) => /WET|INTER/.test(tyre.compound ?? ''));
  if (
    isWet ||
    laps.filter(({ means }) => means).length < ENOUGH_FOR_DRS_LAPS ||
    laps.some(({ means }) => means?.drsPct)
  )
    return;
  for (const { means } of laps) if (means) means.drsPct = null;
}

/** The distance that a flying lap covers: its mean speed times its time. */
export function lapLengthM(laps: readonly SessionLap[]): number | null {
  const flying = laps.filter(
    ({ number, pitInMs, pitOutMs }) => number > 1 && pitInMs === null && pitOutMs === null,
  );
  const lengthM = median(
    flying
      .map(({ means, timeMs }) =>
        means?.avgSpeedKph && timeMs ? (means.avgSpeedKph * timeMs) / 3600 : null,
      )
      .filter(isKnown),
  );
  return lengthM && Math.round(lengthM);
}
