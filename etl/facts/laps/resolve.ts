// The members of the star that one session's laps refer to.
import { conditionsOf, type LapCounts } from '../../../analysis/race/conditions.ts';
import { distinctKeys, groupBy, isKnown, joined } from '../../../common/collections.ts';
import { sum } from '../../../common/statistics.ts';
import { compareText, counted, sameText } from '../../../common/text.ts';
import { resolveDriver } from '../../dimensions/driver.ts';
import { lapDeletedKey } from '../../dimensions/lap-deleted.ts';
import { resolveSession, type Session } from '../../dimensions/session.ts';
import type { Star } from '../../dimensions/star.ts';
import { resolveTeam } from '../../dimensions/team.ts';
import { resolveTyre, type Tyre } from '../../dimensions/tyre.ts';
import { nameOf } from '../../identify/identify.ts';
import { settledMs } from '../../read/dates.ts';
import type { IssueLog } from '../../read/issues.ts';
import { refuse } from '../../read/limits.ts';
import { settleDuplicates } from './gather/duplicates.ts';
import type { GatheredSession } from './gather/gather.ts';
import type { PersonLaps } from './gather/people.ts';
import type { SourceMessage } from './layouts/fastf1.ts';
import type { SourceLap } from './layouts/laps.ts';
import { holdsSeveralSessions, severalSessionsText } from './sessions/several-sessions.ts';

/** One driver in one session. */
export interface ResolvedDrive {
  driverKey: number;
  teamKey: number | null;
  /** In order, each number once. */
  laps: SourceLap[];
}

export interface ResolvedSession {
  session: Session;
  drives: ResolvedDrive[];
  tyreKeys: ReadonlyMap<string | null, number>;
  knowsPitEntries: boolean;
  /** Whether the dates are the laps' own, and not one for the whole session. */
  hasLapDates: boolean;
  /** The rows of input, those set aside too. */
  origins: readonly SourceLap[];
  messages: readonly SourceMessage[];
}

function driverKeyOf(
  { person, laps }: PersonLaps,
  season: number,
  star: Star,
  log: IssueLog,
): number {
  const driver = resolveDriver(star.drivers, person, {
    first_season: season,
    last_season: season,
    has_timing: true,
  });
  if (person.code !== null && !sameText(person.code, driver.code))
    log.warn(
      `${laps[0]?.file.path} gives ${driver.full_name} the code ${person.code}. It stays ${driver.code}.`,
    );
  return driver.driver_key;
}

/** Laps that stand twice with other values are set aside. If that is many, two sessions were taken for one. */
function refuseMixture(
  conflicts: number,
  lapsKept: number,
  { event, tables, laps }: GatheredSession,
): void {
  if (conflicts > 0 && tables.length === 1 && holdsSeveralSessions(laps))
    refuse(tables[0].file.path, null, `${severalSessionsText(tables)} Nothing was stored.`);
  if (conflicts <= Math.max(20, laps.length / 10) && 2 * conflicts <= lapsKept) return;
  if (conflicts === 1 && lapsKept > 0) return;
  refuse(
    tables.map(({ file }) => file.path).join(' and '),
    null,
    `${counted(conflicts, 'lap')} of ${nameOf(event)} stand twice with different values, so these are different sessions, or one is an altered copy. Add Year, EventName and Session columns, or load each by itself.`,
  );
}

/** One driver's laps in order, each number once. */
function inOrderOnce(rows: SourceLap[], log: IssueLog): { laps: SourceLap[]; conflicts: number } {
  if (rows.every(({ lapNumber }, at) => at === 0 || lapNumber > rows[at - 1]!.lapNumber))
    return { laps: rows, conflicts: 0 };
  const outcomes = [...groupBy(rows, ({ lapNumber }) => lapNumber).values()].map((versions) =>
    versions.length === 1 ? { lap: versions[0], conflicts: 0 } : settleDuplicates(versions, log),
  );
  const laps = outcomes.map(({ lap }) => lap).filter(isKnown);
  return {
    laps: laps.sort((a, b) => a.lapNumber - b.lapNumber),
    conflicts: sum(outcomes.map(({ conflicts }) => conflicts)),
  };
}

function resolveDrives(gathered: GatheredSession, star: Star, log: IssueLog): ResolvedDrive[] {
  const { season } = gathered.event.weekend;
  const byDriver = groupBy(gathered.drives, (drive) => driverKeyOf(drive, season, star, log));
  let conflicts = 0;
  const drives = [...byDriver].map(([driverKey, own]) => {
    const rows = joined(own.map(({ laps }) => laps));
    const team = gathered.teamOf(rows);
    const settled = inOrderOnce(rows, log);
    conflicts += settled.conflicts;
    return {
      driverKey,
      teamKey: team && resolveTeam(star.teams, team, { season, hasTiming: true }).team_key,
      laps: settled.laps,
    };
  });
  refuseMixture(conflicts, sum(drives.map(({ laps }) => laps.length)), gathered);
  return drives.sort((a, b) => a.driverKey - b.driverKey);
}

function lapCounts(laps: readonly SourceLap[], tyres: Map<string | null, Tyre>): LapCounts {
  const count = (test: (lap: SourceLap) => boolean): number => laps.filter(test).length;
  return {
    onSlicks: count(({ compound }) => tyres.get(compound)?.type === 'slick'),
    onWets: count(({ compound }) => tyres.get(compound)?.type === 'wet'),
    withoutRain: count(({ isRaining }) => isRaining === false),
    inRain: count(({ isRaining }) => isRaining === true),
  };
}

export function resolveLaps(gathered: GatheredSession, star: Star, log: IssueLog): ResolvedSession {
  const { event, laps, grandPrix, knowsPitEntries, messages } = gathered;
  const session = resolveSession(star, event, grandPrix, true);
  session.source = laps.find(({ source }) => source)?.source ?? null;
  session.is_provisional = laps.some(({ isProvisional }) => isProvisional);
  const drives = resolveDrives(gathered, star, log);
  for (const drive of drives) {
    star.highestLapNumber = Math.max(star.highestLapNumber, drive.laps.at(-1)?.lapNumber ?? 0);
    for (const { deletedReason } of drive.laps.filter(({ isDeleted }) => isDeleted))
      star.lapDeletedKeys.add(lapDeletedKey(true, deletedReason));
  }
  const compounds = distinctKeys(laps, ({ compound }) => compound)
    .filter(isKnown)
    .sort(compareText);
  const tyres = new Map<string | null, Tyre>(
    compounds.map((compound) => [compound, resolveTyre(star.tyres, compound)]),
  );
  const tyreKeys = new Map([...tyres].map(([compound, { tyre_key }]) => [compound, tyre_key]));
  session.conditions = conditionsOf(lapCounts(joined(drives.map((drive) => drive.laps)), tyres));
  const firstDate = laps.find(({ date }) => date)?.date;
  const firstMs = firstDate && settledMs(firstDate);
  const hasLapDates = laps.some(({ date }) => date && settledMs(date) !== firstMs);
  return { session, drives, tyreKeys, knowsPitEntries, hasLapDates, origins: laps, messages };
}
