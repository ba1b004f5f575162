// From one session's tables to its laps.
import { groupBy, isKnown, minBy } from '../../common/collections.ts';
import { counted } from '../../common/text.ts';
import { HOUR_MS } from '../../common/time.ts';
import { isRace, type SessionKind } from '../../racing/sessions.ts';
import { weatherOf } from '../laps/conditions.ts';
import { deletionsIn } from '../laps/deletions.ts';
import { describeLaps, type Surroundings } from '../laps/describe.ts';
import { colourOf, type ListedDriver } from '../laps/entrants.ts';
import { sectorSumMs, SUSPECT_MS, type SessionLap, type SessionLaps } from '../laps/lap.ts';
import { lapList, withoutLostLaps } from '../laps/lost-laps.ts';
import type { Official, OfficialLap } from '../laps/official.ts';
import { setPositions } from '../laps/positions.ts';
import { setOpenClock, setRaceClock } from './clock.ts';
import { draftsByCar, isEmpty, type DraftLap } from './drafts.ts';
import { mendNumbers, numberAsOfficial, withoutHoles } from './numbering.ts';
import { setPitLaps } from './pits.ts';
import {
  chequeredFlagMs,
  greenLightsMs,
  messagesOf,
  qualifyingParts,
  trackStatuses,
  type RaceControlMessage,
} from './race-control.ts';
import { keepAgeThroughPitLane, tyresOf } from './stints.ts';
import type { Openf1Row, SessionTables } from './tables.ts';

/** The chequered flag's message can come this long after the winner has crossed the line. */
const FLAG_DELAY_MS = 5000;

export type Openf1Lap = SessionLap & Pick<DraftLap, 'row'>;

export interface Openf1Session extends SessionLaps {
  laps: Openf1Lap[];
  /** The moment at which the laps' clock read 0. */
  zeroUtcMs: number;
  /** Whether laps were renumbered, lost or miscounted, so that the official ones are worth asking for. */
  isDoubtful: boolean;
}

/** OpenF1 makes a row for the way back to the pits, and one for a car that never started. */
function racingLaps(
  field: Map<string, DraftLap[]>,
  messages: readonly RaceControlMessage[],
  official: Official,
): void {
  const timed = [...field.values()].flat().filter(({ timeMs, startMs }) => timeMs && startMs);
  const winning = minBy(timed, ({ number, startMs }) => (startMs ?? 0) / 1e13 - number);
  const finishMs =
    chequeredFlagMs(messages) ?? (winning?.startMs ?? NaN) + (winning?.timeMs ?? NaN);
  const isOver = ({ timeMs, startMs, number }: DraftLap): boolean =>
    timeMs === null && number > 1 && (startMs ?? NaN) > finishMs - FLAG_DELAY_MS;
  for (const [car, laps] of field) {
    const hasStarted = !official.nonStarters.has(car) || laps.some(({ timeMs }) => timeMs);
    field.set(
      car,
      laps.filter((lap) => hasStarted && !isOver(lap)),
    );
  }
}

function raceDrafts(
  tables: SessionTables,
  messages: readonly RaceControlMessage[],
  official: Official,
  officialLaps: readonly OfficialLap[],
): Map<string, DraftLap[]> {
  const field = mendNumbers(draftsByCar(tables.laps), messages, tables.pit);
  racingLaps(field, messages, official);
  const officialByCar = groupBy(officialLaps, ({ carNumber }) => carNumber);
  for (const [car, told] of field) {
    const known = officialByCar.get(car) ?? [];
    const laps = numberAsOfficial(told, known);
    const [first] = laps;
    // OpenF1 only estimates lap 1 and its first sector, some tenths too long.
    if (first?.number === 1) {
      first.timeMs = null;
      first.sectorsMs[0] = null;
    }
    const whole = withoutHoles(laps, known);
    if (whole[0]?.number === 1) whole[0].timeMs ??= official.firstLapsMs.get(car) ?? null;
    field.set(car, whole);
  }
  setRaceClock([...field.values()], greenLightsMs(messages));
  return field;
}

function openDrafts(tables: SessionTables): Map<string, DraftLap[]> {
  const field = draftsByCar(tables.laps);
  for (const laps of field.values()) {
    for (const lap of laps) {
      const includesGarage = lap.isPitOut && (lap.timeMs ?? 0) >= SUSPECT_MS;
      if (includesGarage && lap.timeMs !== sectorSumMs(lap)) lap.timeMs = null;
    }
    setOpenClock(laps);
  }
  return field;
}

/** A sector that equals the last lap's is never sent. */
function restoreRepeatedSectors(laps: readonly DraftLap[]): void {
  laps.forEach((lap, index) => {
    const missing = lap.sectorsMs.indexOf(null);
    const restMs = (lap.timeMs ?? NaN) - sectorSumMs(lap);
    const isOnlyOne = missing === lap.sectorsMs.lastIndexOf(null);
    if (isOnlyOne && restMs === laps[index - 1]?.sectorsMs[missing])
      lap.sectorsMs[missing] = restMs;
  });
}

function isCompleted({ row, nextRow, timeMs, sectorsMs }: DraftLap): boolean {
  return row === null || nextRow !== null || timeMs !== null || sectorsMs[2] !== null;
}

/** A last row with nothing in it is a lap that was begun, unless the car had gone into the pits. */
function withLastLap(laps: DraftLap[]): DraftLap[] {
  const last = laps.at(-1);
  const before = laps.at(-2);
  if (!last || !isEmpty(last)) return laps;
  last.isGenerated = true;
  return isKnown(before?.pitInMs) && !last.isPitOut ? laps.slice(0, -1) : laps;
}

function surroundingsOf(
  tables: SessionTables,
  messages: RaceControlMessage[],
  kind: SessionKind,
): Surroundings {
  const isTold = messages.length > 0;
  return {
    trackStatuses: isTold ? trackStatuses(messages, isRace(kind)) : null,
    parts: isTold && kind.endsWith('qualifying') ? qualifyingParts(messages) : null,
    deletions: isTold ? deletionsIn(messages.map(({ text }) => text)) : null,
    weather: tables.weather
      .flatMap(({ atMs, ...reading }) => (atMs === null ? [] : { atMs, value: weatherOf(reading) }))
      .sort((a, b) => a.atMs - b.atMs),
  };
}

/** Puts the laps on a clock that starts, like F1's, an hour before them. */
function startClock(laps: readonly SessionLap[]): number {
  const datesMs = laps.map(({ startMs }) => startMs).filter(isKnown);
  const zeroUtcMs = (minBy(datesMs, (ms) => ms) ?? HOUR_MS) - HOUR_MS;
  for (const lap of laps) {
    for (const moment of ['startMs', 'endMs', 'pitInMs', 'pitOutMs'] as const) {
      const utcMs = lap[moment];
      if (utcMs !== null) lap[moment] = Math.max(0, utcMs - zeroUtcMs);
    }
  }
  return zeroUtcMs;
}

function mendingNotes(laps: readonly Openf1Lap[]): string[] {
  const moved = laps.filter(({ row, number }) => row && row.lapNumber !== number);
  const added = laps.filter(({ row, timeMs, number }) => !row && timeMs && number > 1);
  return [
    moved.length > 0 &&
      `OpenF1 misnumbers ${counted(moved.length, 'lap')}, which now have their true numbers`,
    added.length > 0 && `OpenF1 lacks ${lapList(added)}. Those have Jolpica's time, and no sectors`,
  ].filter((note) => note !== false);
}

function hasOtherLapCounts(laps: readonly SessionLap[], { lapCounts }: Official): boolean {
  return [...lapCounts].some(([car, count]) => {
    const last = laps.findLast(({ carNumber, timeMs }) => carNumber === car && timeMs !== null);
    return count > 1 && last?.number !== count;
  });
}

/** `officialLaps`, where there are any, overrule OpenF1's numbers and fill its holes. */
export function openf1Laps(
  tables: SessionTables,
  kind: SessionKind,
  official: Official,
  officialLaps: readonly OfficialLap[] = [],
): Openf1Session {
  const messages = messagesOf(tables.race_control);
  const field = isRace(kind)
    ? raceDrafts(tables, messages, official, officialLaps)
    : openDrafts(tables);
  const surroundings = surroundingsOf(tables, messages, kind);
  const stops = groupBy(tables.pit, ({ carNumber }) => carNumber);
  const stints = groupBy(tables.stints, ({ carNumber }) => carNumber);
  const all = [...field].flatMap(([car, drafts]) => {
    restoreRepeatedSectors(drafts);
    setPitLaps(drafts, stops.get(car) ?? [], isRace(kind));
    const laps = withLastLap(drafts);
    return describeLaps(
      car,
      laps,
      tyresOf(laps, stints.get(car) ?? [], isRace(kind)),
      surroundings,
    );
  });
  if (isRace(kind)) {
    keepAgeThroughPitLane(all);
    setPositions(all.filter(isCompleted));
  }
  const { laps, warnings } = withoutLostLaps(all, 'OpenF1');
  warnings.unshift(...mendingNotes(laps));
  const isDoubtful = warnings.length > 0 || hasOtherLapCounts(laps, official);
  return { laps, warnings, zeroUtcMs: startClock(laps), isDoubtful };
}

/** By car number. A car can stand twice, under two teams; the results settle that. */
export function listedDrivers(rows: readonly Openf1Row<'drivers'>[]): Map<string, ListedDriver> {
  return new Map(
    rows.map(({ carNumber, code, firstName, lastName, team, colour }) => [
      carNumber ?? '',
      { code, firstName, lastName, team, colour: colourOf(colour) },
    ]),
  );
}
