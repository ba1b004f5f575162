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
import type { LiveSession } from './session.ts';

const MOST = { cars: 30, messages: 14, nameChars: 40, messageChars: 200 };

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

function secondsOf(time: unknown): number | null {
  const ms = asDurationMs(asObject(time)?.Value);
  return ms ? ms / 1000 : null;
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

function timesOf(
  line: JsonObject,
  part: number | null,
): Pick<BoardCar, 'gap' | 'interval' | 'last_lap' | 'best_lap'> {
  const inPart = part === null ? line : (asObject(asObject(line.Stats)?.[part - 1]) ?? {});
  const bests = entriesOf(line.BestLapTimes).map(([, best]) => secondsOf(best));
  return {
    gap: gapOf(line.GapToLeader ?? inPart.TimeDiffToFastest),
    // The feed spells it one way in practice, and another in qualifying.
    interval: gapOf(
      asObject(line.IntervalToPositionAhead)?.Value ??
        inPart.TimeDiffToPositionAhead ??
        inPart.TimeDifftoPositionAhead,
    ),
    last_lap: secondsOf(line.LastLapTime),
    best_lap: bests.findLast(Boolean) ?? secondsOf(line.BestLapTime),
  };
}

function carsOf(session: LiveSession, part: number | null): BoardCar[] {
  const { state, event, isRace, feed } = session;
  const cars = entriesOf(asObject(state.TimingData)?.Lines).map(([number, line]): BoardCar => {
    const listed: Partial<ListedDriver> = feed.drivers?.get(number) ?? {};
    const stints = asObject(asObject(asObject(state.TimingAppData)?.Lines)?.[number])?.Stints;
    const [, stint] = entriesOf(stints).at(-1) ?? [];
    const count = asNumber(line.NumberOfLaps);
    const compound = brief(stint?.Compound);
    const known = driverInCar(number, event.season, event.kind ?? 'race');
    return {
      position: asNumber(line.Position),
      car_number: number,
      driver: brief(listed.code) ?? known?.code ?? number,
      team: brief(listed.team),
      team_colour: listed.colour ?? null,
      ...timesOf(line, part),
      laps: count,
      tyre: compound === 'UNKNOWN' ? null : compound,
      tyre_life: asNumber(stint?.TotalLaps),
      stops: isRace ? (asNumber(line.NumberOfPitStops) ?? (line.RacingNumber ? 0 : null)) : null,
      state: stateOf(line),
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
  const part = feed.timing.parts.at(-1)?.value || null;
  const cars = carsOf(session, part);
  const { isRaining, trackTempC } = weatherIn(asObject(state.WeatherData) ?? {});
  const status = STATUSES.get(statuses.of('SessionStatus')) ?? null;
  const done = Math.max(0, ...cars.map(({ laps }) => laps ?? 0));
  const isFlagged = status === 'finished' || status === 'over';
  const totalLaps = isRace ? (feed.totalLaps?.at(-1)?.value ?? null) : null;
  return {
    season: event.season,
    grand_prix: brief(event.grandPrix, 2 * MOST.nameChars),
    session: event.kind,
    session_name: brief(event.name),
    // Inactive also comes between a qualifying's parts, and before a restart.
    status: status === 'before' && done > 0 ? 'suspended' : status,
    track_status: asNumber(statuses.of('TrackStatus')) || null,
    lap: isRace ? Math.min(done + Number(!isFlagged), totalLaps ?? Infinity) : null,
    total_laps: totalLaps,
    qualifying_part: part,
    remaining: isRace ? null : remainingS(session),
    is_raining: isRaining,
    track_temp_c: trackTempC,
    cars,
    messages: messagesOf(state),
  };
}
