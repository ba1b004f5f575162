// Resolves the session, driver and team of a sample run, and adds any that the warehouse lacks.
import { basename } from 'node:path';
import { isKnown, unique } from '../../../common/collections.ts';
import { sameText } from '../../../common/text.ts';
import {
  driverCalled,
  driverInCar,
  driverWithId,
  isCarNumber,
  isNameOf,
  NOBODY,
} from '../../../racing/drivers.ts';
import { KNOWN_TEAMS } from '../../../racing/teams.ts';
import { UNKNOWN_KEY } from '../../../schema/tables/shared-dimensions.ts';
import type { Reader } from '../../../warehouse/warehouse.ts';
import { resolveDriver, type Driver } from '../../dimensions/driver.ts';
import { NO_DETAILS, resolveSession, type Session } from '../../dimensions/session.ts';
import type { Star } from '../../dimensions/star.ts';
import { storedWeekends } from '../../dimensions/stored-calendar.ts';
import { resolveTeam } from '../../dimensions/team.ts';
import { Calendar } from '../../identify/calendar.ts';
import { UnidentifiedError, type EventFlags } from '../../identify/evidence.ts';
import { identify } from '../../identify/identify.ts';
import type { IssueLog } from '../../read/issues.ts';
import { telemetryFile } from './layout.ts';
import type { SampleRun } from './sample-runs.ts';
import { UntiedError, type StoredLap } from './stored-laps.ts';
import { byTime } from './tie.ts';

export function sessionOf(
  { head, zeroUtcMs, fromMs, toMs }: SampleRun,
  star: Star,
  flags: EventFlags,
  log: IssueLog,
): Session {
  const { file, line, driver, season, round, grandPrix, place, session } = head;
  // A whole session's samples begin an hour before it does.
  const startMs = zeroUtcMs && zeroUtcMs + (fromMs + toMs) / 2;
  const clues = {
    season,
    round,
    grandPrix,
    place,
    session,
    startMs,
    table: { file, layout: telemetryFile },
    laps: [{ driver: driver ?? '', line, localDate: null }] as const,
    hasLapDates: startMs !== null,
    isWholeFile: false,
  };
  try {
    const event = identify(clues, new Calendar(storedWeekends(star)), flags, log);
    const key = event.weekend.storedKey(event.kind);
    if (key !== undefined) return star.sessions.byKey(key);
    const due = event.weekend.known?.sessions.find(({ kind }) => kind === event.kind);
    const details = { name: event.weekend.name, ...NO_DETAILS };
    return resolveSession(star, { ...event, startMs: due?.startMs ?? null }, details, false);
  } catch (error) {
    throw error instanceof UnidentifiedError
      ? new UntiedError(error.message.replace(/\.?$/, '.'))
      : error;
  }
}

function isCalled({ code, ergast_id, first_name, last_name }: Driver, text: string): boolean {
  return (
    sameText(code, text) ||
    ergast_id === text ||
    isNameOf(text, { ...NOBODY, firstName: first_name, lastName: last_name })
  );
}

/**
 * Finds the driver in a file name such as `2025_Japan_VER.csv`. A code must be in capitals, as
 * "per" and "gas" are words too.
 */
function nameInFile(
  { head }: SampleRun,
  field: readonly Driver[],
  season: number,
): string | undefined {
  const words = basename(head.file.path).match(/[\p{L}\d]+/gu) ?? [];
  const [name, another] = unique(
    words
      .filter((word) => word.length > 3 || word === word.toUpperCase())
      .map(
        (word) =>
          field.find((one) => isCalled(one, word))?.code ?? driverCalled(word, season)?.code,
      )
      .filter(isKnown),
  );
  return another ? undefined : name;
}

/** The car in a name such as `car_data_driver_4.csv`, `car44.csv` or `44.csv`. A bare number elsewhere may be a lap. */
function carInFile({ head }: SampleRun): string | undefined {
  const name = basename(head.file.path);
  const [, alone, named] =
    /^(\d\d?)\.|(?:driver|drv|car|car.?data)[\W_]*(\d\d?)(?!\d)/i.exec(name) ?? [];
  return alone ?? named;
}

/** `laps` are the session's laps, of all drivers. `flag` is the value of --driver. */
export function driverOf(
  run: SampleRun,
  session: Session,
  laps: readonly StoredLap[],
  star: Star,
  flag?: string,
): Driver {
  const { season, kind } = session;
  const field = unique(laps.map(({ driver_key }) => driver_key)).map((key) =>
    star.drivers.byKey(key),
  );
  const text =
    run.head.driver ??
    flag?.replace(/^[a-z]{3}$/, (code) => code.toUpperCase()) ??
    nameInFile(run, field, season) ??
    carInFile(run);
  if (text === undefined) {
    const [only, another] = run.lapTimeMs === null ? [] : byTime(run, laps);
    if (only && !another) return star.drivers.byKey(only.driver_key);
    throw new UntiedError(
      'nothing tells its driver. Add --driver, or put the code into its name, as in lap_VER.csv.',
    );
  }
  const known = isCarNumber(text)
    ? driverInCar(text, season, kind)
    : (driverCalled(text, season) ?? driverWithId(text));
  const timed = field.find(
    (one) => isCalled(one, text) || (known && isCalled(one, known.code ?? '')),
  );
  const person = known ?? {
    ...NOBODY,
    ...(text.length === 3 || isCarNumber(text) ? { code: text } : { lastName: text }),
  };
  return (
    timed ??
    resolveDriver(star.drivers, person, {
      first_season: season,
      last_season: season,
      has_timing: true,
    })
  );
}

/** For a driver without laps: the team in the weekend's results, else the one that the file names. */
export async function teamKeyOf(
  db: Reader,
  { head }: SampleRun,
  session: Session,
  driver: Driver,
  star: Star,
): Promise<number> {
  const { season, grand_prix_key } = session;
  const [entered] = await db.query<{ team_key: number }>(
    `SELECT team_key FROM fact_result WHERE driver_key = ${driver.driver_key} AND session_key IN
     (SELECT session_key FROM dim_session WHERE season = ${season} AND grand_prix_key = ${grand_prix_key})`,
  );
  if (entered || head.team === null) return entered?.team_key ?? UNKNOWN_KEY;
  const name =
    KNOWN_TEAMS.findLast(
      ({ ergastId, rebrandSeasons: [first, last] = [0, Infinity] }) =>
        ergastId === head.team && season >= first && season <= last,
    )?.name ?? head.team;
  const details = { name, nationality: null, ergast_id: null, colour: null };
  return resolveTeam(star.teams, details, { season, hasTiming: true }).team_key;
}
