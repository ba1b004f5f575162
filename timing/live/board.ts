// The timing screen, from the state of the topics. Unlike laps, it moves within a lap.
import {
  asDurationMs,
  asNumber,
  asObject,
  asText,
  entriesOf,
  type JsonObject,
} from '../../common/json.ts';
import { counted, shorten } from '../../common/text.ts';
import { isoDateTime } from '../../common/time.ts';
import { driverInCar } from '../../racing/drivers.ts';
import type { Board, BoardCar } from '../../racing/live.ts';
import { weatherIn } from '../feed/topics.ts';
import type { ListedDriver } from '../laps/entrants.ts';
import { utcMsOf } from './message.ts';
import {
  carsThroughOf,
  decidingPart,
  partOf,
  partTimesOf,
  qualifyingOf,
  secondsOf,
} from './qualifying.ts';
import type { LiveSession } from './session.ts';

const MOST = { cars: 30, messages: 14, nameChars: 40, messageChars: 200 };

/** A car that has only spun drives on well within this time. */
const RETIRED_AFTER_MS = 120_000;

const STATUSES = new Map<string | null, Board['status']>([
  ['Inactive', 'before'],
  ['Started', 'running'],
  ['Aborted', 'suspended'],
  ['Finished', 'finished'],
  ['Finalised', 'over'],
  ['Ends', 'over'],
]);

function brief(value: unknown, chars = MOST.nameChars): string | null {
  const text = asText(value);
  return text && shorten(text.replace(/[\p{Cc}\p{Cs}]/gu, ' '), chars);
}

/** Formats a gap. The feed sends "LAP 12" for the leader, and "1L" for a lapped car. */
function gapOf(value: unknown): string | null {
  const text = brief(value);
  const laps = /^\+?(\d+) ?L/.exec(text ?? '')?.[1];
  return laps ? `+${counted(Number(laps), 'lap')}` : text?.startsWith('+') ? text : null;
}

function stateOf({ KnockedOut, Retired, Stopped, InPit, PitOut }: JsonObject): BoardCar['state'] {
  if (KnockedOut === true) return 'knocked_out';
  if (Retired === true || Stopped === true) return 'out';
  return InPit === true ? 'in_pit' : PitOut === true ? 'out_lap' : 'running';
}

/**
 * The feed calls a car retired only if it ends in its garage. One that has crashed stays stopped,
 * and loses its place on F1's screen up to half an hour later.
 */
function isRetired(number: string, line: JsonObject, session: LiveSession): boolean {
  if (line.Retired === true) return true;
  if (line.Stopped !== true || !session.isRace) return false;
  const stoodMs = (session.lastUtcMs ?? NaN) - (session.stoppedUtcMs.get(number) ?? NaN);
  return session.isOver || line.ShowPosition === false || stoodMs >= RETIRED_AFTER_MS;
}

function timesOf(
  line: JsonObject,
  part: number | null,
): Pick<BoardCar, 'gap' | 'interval' | 'last_lap' | 'best_lap' | 'part_times'> {
  const inPart = part === null ? line : (asObject(asObject(line.Stats)?.[part - 1]) ?? {});
  const partTimes = part === null ? null : partTimesOf(line);
  return {
    gap: gapOf(line.GapToLeader ?? inPart.TimeDiffToFastest),
    // The feed spells it one way in practice, and another in qualifying.
    interval: gapOf(
      asObject(line.IntervalToPositionAhead)?.Value ??
        inPart.TimeDiffToPositionAhead ??
        inPart.TimeDifftoPositionAhead,
    ),
    last_lap: secondsOf(line.LastLapTime),
    best_lap: partTimes?.findLast(Boolean) ?? secondsOf(line.BestLapTime),
    part_times: partTimes,
  };
}

function carsOf(session: LiveSession, part: number | null): BoardCar[] {
  const { state, event, isRace, feed } = session;
  const timing = asObject(state.TimingData) ?? {};
  const carsThrough = carsThroughOf(timing);
  const cars = entriesOf(timing.Lines).map(([number, line]): BoardCar => {
    const listed: Partial<ListedDriver> = feed.drivers?.get(number) ?? {};
    const stints = asObject(asObject(asObject(state.TimingAppData)?.Lines)?.[number])?.Stints;
    const [, stint] = entriesOf(stints).at(-1) ?? [];
    const count = asNumber(line.NumberOfLaps);
    const compound = brief(stint?.Compound);
    const known = driverInCar(number, event.season, event.kind ?? 'race');
    const ownPart = part && decidingPart(line, part, carsThrough);
    return {
      position: asNumber(line.Position),
      car_number: number,
      driver: brief(listed.code) ?? known?.code ?? number,
      team: brief(listed.team),
      team_colour: listed.colour ?? null,
      ...timesOf(line, ownPart),
      knocked_out_in: line.KnockedOut === true ? ownPart : null,
      laps: count,
      tyre: compound === 'UNKNOWN' ? null : compound,
      tyre_life: asNumber(stint?.TotalLaps),
      stops: isRace ? (asNumber(line.NumberOfPitStops) ?? (line.RacingNumber ? 0 : null)) : null,
      state: stateOf(line),
      is_retired: isRetired(number, line, session),
    };
  });
  return cars.sort((a, b) => (a.position ?? 99) - (b.position ?? 99)).slice(0, MOST.cars);
}

/** The clock is sent only when it starts or stops. */
function remainingS({ state, lastUtcMs }: LiveSession): number | null {
  const { Remaining, Extrapolating, Utc } = asObject(state.ExtrapolatedClock) ?? {};
  const leftMs = asDurationMs(Remaining);
  const runMs = Extrapolating === true ? (lastUtcMs ?? NaN) - (utcMsOf(Utc) ?? NaN) : 0;
  return leftMs === null ? null : Math.max(0, Math.round((leftMs - (runMs || 0)) / 1000));
}

function messagesOf({ RaceControlMessages }: JsonObject): Board['messages'] {
  const all = entriesOf(asObject(RaceControlMessages)?.Messages).map(([, message]) => message);
  // Blue flags are left out: a race has dozens, which would push out every other message.
  return all
    .filter(({ Flag, Message }) => Flag !== 'BLUE' && asText(Message))
    .slice(-MOST.messages)
    .reverse()
    .map(({ Utc, Message }) => {
      const utcMs = utcMsOf(Utc);
      const text = brief(Message, MOST.messageChars) ?? '';
      return { utc: utcMs === null ? null : isoDateTime(utcMs), text };
    });
}

export function boardOf(session: LiveSession): Board {
  const { state, event, statuses, isRace, feed } = session;
  const part = isRace ? null : partOf(asObject(state.TimingData) ?? {});
  const cars = carsOf(session, part);
  const qualifying = part === null ? null : qualifyingOf(session, part, cars);
  const { isRaining, trackTempC } = weatherIn(asObject(state.WeatherData) ?? {});
  const status = STATUSES.get(statuses.of('SessionStatus')) ?? null;
  const done = Math.max(0, ...cars.map(({ laps }) => laps ?? 0));
  const isFlagged = status === 'finished' || status === 'over';
  // Inactive also comes before a restart.
  const isPaused = qualifying?.is_between_parts || (status === 'before' && done > 0);
  const totalLaps = isRace ? (feed.totalLaps?.at(-1)?.value ?? null) : null;
  return {
    season: event.season,
    grand_prix: brief(event.grandPrix, 2 * MOST.nameChars),
    session: event.kind,
    session_name: brief(event.name),
    status: isPaused ? 'suspended' : status,
    track_status: asNumber(statuses.of('TrackStatus')) || null,
    lap: isRace ? Math.min(done + Number(!isFlagged), totalLaps ?? Infinity) : null,
    total_laps: totalLaps,
    qualifying_part: part,
    qualifying,
    remaining: isRace ? null : remainingS(session),
    is_raining: isRaining,
    track_temp_c: trackTempC,
    cars,
    messages: messagesOf(state),
  };
}
