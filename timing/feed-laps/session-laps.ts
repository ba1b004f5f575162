// From a session's feed to its laps.
import type { Feed } from '../feed/feed.ts';
import { describeLaps } from '../laps/describe.ts';
import type { SessionLap, SessionLaps } from '../laps/lap.ts';
import { withoutLostLaps } from '../laps/lost-laps.ts';
import type { Official } from '../laps/official.ts';
import { setPositions } from '../laps/positions.ts';
import { forgetDeadDrs, telemetryMeans } from '../laps/telemetry-means.ts';
import {
  forgetUnplaced,
  markUnheardStops,
  takeToldPositions,
  withCountedTyres,
} from './after-silence.ts';
import { alignToLeader, settleCloseStarts, type TimedCar } from './align.ts';
import { mendCounts } from './counts.ts';
import type { FeedLap } from './feed-lap.ts';
import {
  finishOf,
  forgetLapsToGrid,
  isStillRacing,
  setStarts,
  startOf,
  tookTheStart,
  unfinishedLap,
  withoutCoolDown,
  type Course,
} from './session-course.ts';
import { splitIntoLaps } from './split.ts';
import { setStationaryTimes } from './stationary-times.ts';
import { settleTimes } from './times.ts';
import { tyresOf } from './tyres.ts';

export type FeedSessionLap = FeedLap & SessionLap;

interface Car extends TimedCar {
  number: string;
  wasMiscounted: boolean;
}

/**
 * Whether a car took the start of a race. One that crashed on its way to the grid has left the pits
 * too, but the feed never announces its starting tyres.
 */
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
  if (isStillRacing(car.timing.signals, course)) return laps.filter(({ isClosed }) => isClosed);
  const hasRun = first !== undefined || isStarter(car, feed, course, official);
  const unfinished = hasRun ? unfinishedLap(laps, course) : null;
  return unfinished ? [...laps, unfinished] : laps;
}

function carLaps(car: Car, feed: Feed, course: Course, official: Official): FeedSessionLap[] {
  const laps = finishLaps(car, feed, course, official);
  const news = feed.tyres?.get(car.number) ?? [];
  const raceStartMs = course.isRace ? startOf(course) : null;
  const tyres = withCountedTyres(
    (told) => tyresOf(laps, told, raceStartMs),
    laps,
    news,
    course.isRace,
  );
  if (course.isRace) markUnheardStops(laps, tyres);
  setStationaryTimes(car.number, laps, feed);
  const described = describeLaps(car.number, laps, tyres, {
    ...feed,
    deletions: feed.raceControl?.deletions ?? null,
    parts: feed.timing.parts,
  });
  for (const lap of described)
    if (car.timing.withdrawnMs.has(lap.timeMs ?? 0)) lap.isDeleted = true;
  forgetUnplaced(described, course.isRace);
  const carData = feed.telemetry?.of(car.number);
  if (carData) for (const lap of described) lap.means = telemetryMeans(carData, lap);
  return described;
}

/** `recording` is given if the feed was recorded live, and not read from the archive. */
export function sessionLaps(
  feed: Feed,
  isRace: boolean,
  official: Official,
  recording?: { isRunning: boolean },
): SessionLaps<FeedSessionLap> {
  const course = {
    isRace,
    statuses: feed.sessionStatuses ?? [],
    totalLaps: feed.totalLaps?.at(-1)?.value ?? null,
    isRunning: recording?.isRunning ?? false,
  };
  const cars = [...feed.timing.cars].map(([number, timing]): Car => {
    const { signals, wasFaulty } = mendCounts(timing.signals, isRace, startOf(course));
    const laps = splitIntoLaps(signals);
    forgetLapsToGrid(laps, course);
    return { number, timing, laps: settleTimes(laps, isRace), wasMiscounted: wasFaulty };
  });
  if (isRace) alignToLeader(cars);
  const laps = cars
    .sort((a, b) => Number(a.number) - Number(b.number))
    .flatMap((car) => carLaps(car, feed, course, official));
  if (isRace) {
    setPositions(laps);
    settleCloseStarts(
      laps.filter(({ number }) => number === 1),
      feed.timing.cars,
    );
    takeToldPositions(laps, feed.timing.cars, finishOf(course));
  }
  forgetDeadDrs(laps);
  const kept = withoutLostLaps(laps, recording ? 'The recording' : "F1's feed");
  const mended = cars.filter((car) => car.wasMiscounted && !car.laps.some(({ isLost }) => isLost));
  for (const { number } of mended)
    kept.warnings.push(
      `F1's feed miscounts the laps of car ${number}. They keep their true numbers`,
    );
  return kept;
}
