// The members of the star that one session's laps refer to.
import { groupBy, isKnown, unique } from '../../common/collections.ts';
import { compareText, counted, sameText } from '../../common/text.ts';
import { settleDuplicates } from '../gather/duplicates.ts';
import type { GatheredSession } from '../gather/gather.ts';
import type { Drive } from '../gather/people.ts';
import { nameOf } from '../identify/identify.ts';
import type { SourceLap } from '../layouts/laps.ts';
import type { IssueLog } from '../read/issues.ts';
import { refuse } from '../read/limits.ts';
import { resolveDriver } from './driver.ts';
import { lapDeletedKey } from './lap-deleted.ts';
import { resolveSession, type Session } from './session.ts';
import type { Star } from './star.ts';
import { resolveTeam } from './team.ts';
import { resolveTyre } from './tyre.ts';

/** One driver in one session. */
export interface Run {
  driverKey: number;
  teamKey: number | null;
  /** In order, each number once. */
  laps: SourceLap[];
}

export interface ResolvedSession {
  session: Session;
  runs: Run[];
  tyreKeys: ReadonlyMap<string | null, number>;
  knowsPitEntries: boolean;
  /** Whether the dates are the laps' own, and not one for the whole session. */
  hasLapDates: boolean;
  /** The rows of input, those set aside too. */
  origins: readonly SourceLap[];
}

function driverKeyOf({ person, laps }: Drive, season: number, star: Star, log: IssueLog): number {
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
  if (conflicts <= Math.max(20, laps.length / 10) && 2 * conflicts <= lapsKept) return;
  if (conflicts === 1 && lapsKept > 0) return;
  refuse(
    tables.map(({ file }) => file.path).join(' and '),
    null,
    `${counted(conflicts, 'lap')} of ${nameOf(event)} stand twice with different values, so these are different sessions, or one is an altered copy. Add Year, EventName and Session columns, or load each by itself.`,
  );
}

function runsOf(gathered: GatheredSession, star: Star, log: IssueLog): Run[] {
  const { season } = gathered.event.weekend;
  const byDriver = groupBy(gathered.drives, (drive) => driverKeyOf(drive, season, star, log));
  let conflicts = 0;
  const runs = [...byDriver].map(([driverKey, drives]) => {
    const rows = drives.flatMap(({ laps }) => laps);
    const team = gathered.teamOf(rows);
    const settled = [...groupBy(rows, ({ lapNumber }) => lapNumber).values()].map((versions) => {
      if (versions.length === 1) return versions[0];
      const outcome = settleDuplicates(versions, log);
      conflicts += outcome.conflicts;
      return outcome.lap;
    });
    return {
      driverKey,
      teamKey: team && resolveTeam(star.teams, team, { season, hasTiming: true }).team_key,
      laps: settled.filter(isKnown).sort((a, b) => a.lapNumber - b.lapNumber),
    };
  });
  refuseMixture(conflicts, runs.flatMap(({ laps }) => laps).length, gathered);
  return runs.sort((a, b) => a.driverKey - b.driverKey);
}

export function resolveLaps(gathered: GatheredSession, star: Star, log: IssueLog): ResolvedSession {
  const { event, laps, grandPrix, knowsPitEntries } = gathered;
  const session = resolveSession(star, event, grandPrix, true);
  session.source = laps.find(({ source }) => source)?.source ?? null;
  session.is_provisional = laps.some(({ isProvisional }) => isProvisional);
  const runs = runsOf(gathered, star, log);
  for (const lap of runs.flatMap((run) => run.laps)) {
    star.highestLapNumber = Math.max(star.highestLapNumber, lap.lapNumber);
    if (lap.isDeleted) star.lapDeletedKeys.add(lapDeletedKey(true, lap.deletedReason));
  }
  const compounds = unique(laps.map(({ compound }) => compound))
    .filter(isKnown)
    .sort(compareText);
  const tyreKeys = new Map(
    compounds.map((compound) => [compound, resolveTyre(star.tyres, compound).tyre_key]),
  );
  const firstMs = laps.find(({ date }) => date)?.date?.dmy;
  const hasLapDates = laps.some(({ date }) => date && date.dmy !== firstMs);
  return { session, runs, tyreKeys, knowsPitEntries, hasLapDates, origins: laps };
}
