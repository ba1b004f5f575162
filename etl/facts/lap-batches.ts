// From the sessions in the input to batches of fact_lap, adding their members to the dimensions.
import { groupBy, isKnown, minBy, unique } from '../../common/collections.ts';
import { isRace } from '../../racing/sessions.ts';
import { teamId } from '../../racing/teams.ts';
import { compareText, counted } from '../../common/text.ts';
import { factLap } from '../../schema/tables/fact-lap.ts';
import { resolveDriver } from '../dimensions/driver.ts';
import { lapDeletedKey } from '../dimensions/lap-deleted.ts';
import { resolveSession } from '../dimensions/session.ts';
import type { Star } from '../dimensions/star.ts';
import { resolveTeam } from '../dimensions/team.ts';
import { resolveTyre } from '../dimensions/tyre.ts';
import type { TimedSession } from '../identify/sessions.ts';
import type { IssueLog } from '../read/issues.ts';
import { refuse } from '../read/limits.ts';
import { Details } from '../gather/details.ts';
import { isCarNumber } from '../layouts/fastf1.ts';
import type { Input } from '../layouts/input.ts';
import type { SourceLap } from '../layouts/laps.ts';
import type { FactBatch } from './batch.ts';
import { cleanSession, type Run } from './clean-session.ts';
import { settleDuplicates } from '../gather/duplicates.ts';
import { lapRow } from './lap-row.ts';

/** A driver has one team in a session: the one that most of his laps name. */
function teamOf(laps: readonly SourceLap[]): string | undefined {
  const names = laps.map(({ team }) => team).filter(isKnown);
  const spellings = unique(names).sort(compareText);
  if (spellings.length < 2) return spellings[0];
  return minBy(
    spellings,
    (spelling) => -names.filter((name) => teamId(name) === teamId(spelling)).length,
  );
}

function runsOf(
  { event, laps, tables }: TimedSession,
  details: Details,
  star: Star,
  log: IssueLog,
): Run[] {
  const career = { first_season: event.season, last_season: event.season, has_timing: true };
  const byCode = [...groupBy(laps, ({ driver }) => driver)].sort(([a], [b]) => compareText(a, b));
  if (byCode.some(([code]) => isCarNumber(code))) {
    log.warn(
      `${tables[0].file.path} has car numbers in place of drivers' codes, so they are loaded as drivers of their own. Put FastF1's results beside it, or fetch it again.`,
    );
  }
  const byDriver = groupBy(
    byCode,
    ([code]) => resolveDriver(star.drivers, details.driver(code, event.season), career).driver_key,
  );
  let conflicts = 0;
  const runs = [...byDriver].map(([driverKey, entries]) => {
    const rows = entries.flatMap(([, codeLaps]) => codeLaps);
    const team = teamOf(rows);
    const settled = [...groupBy(rows, ({ lapNumber }) => lapNumber).values()].map((versions) => {
      if (versions.length === 1) return versions[0];
      const outcome = settleDuplicates(versions, log);
      conflicts += outcome.conflicts;
      return outcome.lap;
    });
    return {
      driverKey,
      teamKey:
        team === undefined ? null : resolveTeam(star.teams, details.team(team), true).team_key,
      laps: settled.filter(isKnown).sort((a, b) => a.lapNumber - b.lapNumber),
    };
  });
  if (conflicts > Math.max(20, laps.length / 10)) {
    refuse(
      tables.map(({ file }) => file.path).join(' and '),
      null,
      `${counted(conflicts, 'lap')} of the ${event.kind} of the ${event.season} ${event.grandPrix} stand twice with different values, so these are different sessions. Add Year, EventName and Session columns, or load each by itself with its own flags.`,
    );
  }
  return runs.sort((a, b) => a.driverKey - b.driverKey);
}

export function lapBatch(timed: TimedSession, input: Input, star: Star, log: IssueLog): FactBatch {
  const { event, laps, tables } = timed;
  const details = new Details(input, tables[0].file, log);
  const session = resolveSession(
    star,
    event,
    details.grandPrix(event.grandPrix, event.season),
    true,
  );
  session.source = laps.find(({ source }) => source)?.source ?? null;
  session.is_provisional = laps.some(({ isProvisional }) => isProvisional);
  const runs = runsOf(timed, details, star, log);

  const compounds = unique(laps.map(({ compound }) => compound))
    .filter(isKnown)
    .sort(compareText);
  const context = {
    session,
    tyreKeys: new Map(
      compounds.map((compound) => [compound, resolveTyre(star.tyres, compound).tyre_key]),
    ),
    knowsPitEntries:
      session.source === 'openf1' || tables.every(({ columns }) => columns.has('pitInMs')),
  };
  for (const lap of runs.flatMap((run) => run.laps)) {
    star.highestLapNumber = Math.max(star.highestLapNumber, lap.lapNumber);
    if (lap.isDeleted) star.lapDeletedKeys.add(lapDeletedKey(true, lap.deletedReason));
  }
  return {
    table: factLap,
    session,
    origins: laps,
    rowCount: runs.reduce((count, run) => count + run.laps.length, 0),
    rows: () => cleanSession(runs, isRace(event.kind)).map((lap) => lapRow(lap, context)),
  };
}
