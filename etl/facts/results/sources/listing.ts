import { DAY_MS, HOUR_MS, utcDayMs } from '../../../../common/time.ts';
import type { WeekendListing } from '../../../identify/merged-weekend.ts';
import { settledMs, type WrittenDate } from '../../../read/dates.ts';
import type { Race as ErgastRace } from './ergast-dump.ts';

type Race = Omit<ErgastRace, 'raceId' | 'circuitId'>;

type Circuit = Record<'reference' | 'name' | 'location' | 'country', string | null> & {
  longitude: number | null;
};

const FRIDAY = 5;
const FIRST_SPRINT_SEASON = 2021;

interface Start {
  startMs: number | null;
  localDayMs: number | null;
}

/** Ergast has UTC dates and no time zones. Solar time at the circuit gives the local date. */
function startOf(date: WrittenDate | null, timeMs: number | null, longitude: number | null): Start {
  if (!date || timeMs === null)
    return { startMs: null, localDayMs: date && utcDayMs(settledMs(date)) };
  const startMs = utcDayMs(settledMs(date)) + timeMs;
  return { startMs, localDayMs: utcDayMs(startMs + ((longitude ?? 0) / 15) * HOUR_MS) };
}

/**
 * A race that seems to be on a Friday has a local date beside a UTC time, as Las Vegas 2024 does.
 * Its true start is a day later.
 */
function raceStartOf({ date, timeMs }: Race, longitude: number | null): Start {
  const { startMs, localDayMs } = startOf(date, timeMs, longitude);
  const isDayEarly =
    startMs !== null &&
    localDayMs !== null &&
    localDayMs < utcDayMs(startMs) &&
    new Date(localDayMs).getUTCDay() === FRIDAY;
  return isDayEarly
    ? { startMs: startMs + DAY_MS, localDayMs: localDayMs + DAY_MS }
    : { startMs, localDayMs };
}

/** `wasRun` and `hasSprint` are what the results show. */
export function listingOf(
  race: Race,
  circuit: Circuit | undefined,
  { wasRun, hasSprint }: { wasRun: boolean; hasSprint: boolean },
): WeekendListing {
  const longitude = circuit?.longitude ?? null;
  const ofRace = raceStartOf(race, longitude);
  const raceDayMs = ofRace.localDayMs;
  const sprint = startOf(race.sprintDate, race.sprintTimeMs, longitude);
  // Every sprint has been on the eve of its race.
  sprint.localDayMs ??= raceDayMs && raceDayMs - DAY_MS;
  // If the race's UTC and local dates differ, the qualifying date could be either, so is ignored.
  const isNight = ofRace.startMs !== null && utcDayMs(ofRace.startMs) !== raceDayMs;
  const qualifying = startOf(
    isNight ? null : race.qualifyingDate,
    race.qualifyingTimeMs,
    longitude,
  );
  const isConventional = wasRun || race.season < FIRST_SPRINT_SEASON;
  return {
    season: race.season,
    name: race.name,
    round: race.round,
    raceDayMs,
    format: hasSprint || race.sprintDate ? 'sprint' : isConventional ? 'conventional' : null,
    circuit: circuit
      ? {
          ergastId: circuit.reference,
          name: circuit.name,
          location: circuit.location,
          country: circuit.country,
        }
      : null,
    sessions: [
      { kind: 'race', ...ofRace },
      { kind: 'qualifying', ...qualifying },
      ...(hasSprint || race.sprintDate ? [{ kind: 'sprint' as const, ...sprint }] : []),
    ],
    authority: wasRun ? 'results' : 'planned',
    source: race.file,
  };
}
