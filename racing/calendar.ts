import { memoize } from '../common/collections.ts';
import { DAY_MS, epochMsOf, HOUR_MS } from '../common/time.ts';
import { CALENDAR_TABLE } from './calendar-table.ts';
import { knownCircuit, type Circuit } from './circuits.ts';
import type { SessionKind } from './sessions.ts';

export type WeekendFormat = 'conventional' | 'sprint' | 'testing';

export interface DueSession {
  kind: SessionKind;
  startMs: number | null;
  localDayMs: number | null;
}

/** Days are local dates, as UTC midnights. */
export interface Weekend {
  season: number;
  name: string;
  round: number | null;
  raceDayMs: number | null;
  format: WeekendFormat | null;
  circuit: Circuit | null;
  sessions: DueSession[];
}

export interface KnownWeekend extends Weekend {
  round: number;
  raceDayMs: number;
  utcOffsetMs: number;
}

const KINDS: Record<string, SessionKind> = {
  1: 'practice_1',
  2: 'practice_2',
  3: 'practice_3',
  T: 'sprint_qualifying',
  S: 'sprint',
  Q: 'qualifying',
  R: 'race',
};

const WEEKDAYS = ['Su', 'Mo', 'Tu', 'We', 'Th', 'Fr', 'Sa'];

function weekendOf(season: number, round: number, line: string): KnownWeekend {
  const [, date, offset, slots = '', circuit = '', name] =
    /^(\S+) (\S+) ((?:\w\.\w+ +)+)(\w+) +(.*)/.exec(line) ?? [];
  const raceDayMs = epochMsOf(`${season}-${date}`);
  const utcOffsetMs = Number(offset) * HOUR_MS;
  const sessions = [...slots.matchAll(/(\w)\.(\w\w)(?:(\d\d)(\d\d))?/g)].map(
    ([, kind = '', weekday = '', hours, minutes]) => {
      const daysBefore = (new Date(raceDayMs).getUTCDay() - WEEKDAYS.indexOf(weekday) + 7) % 7;
      const localDayMs = raceDayMs - daysBefore * DAY_MS;
      const startMs =
        hours === undefined
          ? null
          : localDayMs + Number(hours) * HOUR_MS + Number(minutes) * 60_000 - utcOffsetMs;
      return { kind: KINDS[kind] ?? 'race', startMs, localDayMs };
    },
  );
  return {
    season,
    round,
    name: `${name} Grand Prix`,
    raceDayMs,
    utcOffsetMs,
    format: sessions.some(({ kind }) => kind === 'sprint') ? 'sprint' : 'conventional',
    circuit: knownCircuit(circuit) ?? null,
    sessions,
  };
}

/** A season's weekends from the built-in calendar. A season that it lacks has none. */
export const knownWeekends = memoize((season: number): KnownWeekend[] =>
  (CALENDAR_TABLE[season]?.trim().split('\n') ?? []).map((line, before) =>
    weekendOf(season, before + 1, line.trim()),
  ),
);

export const LAST_KNOWN_SEASON = Math.max(...Object.keys(CALENDAR_TABLE).map(Number));

/** How many races each season had, from the first to the last that the calendar lacks. */
export const RACES_BEFORE_TIMING = [
  [7, 8, 8, 9, 9, 7, 8, 8, 11, 9],
  [10, 8, 9, 10, 10, 10, 9, 11, 12, 11],
  [13, 11, 12, 15, 15, 14, 16, 17, 16, 15],
  [14, 15, 16, 15, 16, 16, 16, 16, 16, 16],
  [16, 16, 16, 16, 16, 17, 16, 17, 16, 16],
  [17, 17, 17, 16, 18, 19, 18, 17, 18, 17],
  [19, 19, 20, 19, 19, 19, 21, 20],
].flat();
