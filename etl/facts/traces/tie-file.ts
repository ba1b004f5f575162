// Ties every sample run of one file to its laps.
import { groupBy } from '../../../common/collections.ts';
import { HOUR_MS } from '../../../common/time.ts';
import type { Reader } from '../../../warehouse/warehouse.ts';
import type { Session } from '../../dimensions/session.ts';
import type { Star } from '../../dimensions/star.ts';
import type { EventFlags } from '../../identify/evidence.ts';
import type { IssueLog } from '../../read/issues.ts';
import { refuse } from '../../read/limits.ts';
import type { TelemetryTable } from './layout.ts';
import { driverOf, sessionOf, teamKeyOf } from './resolve.ts';
import { sampleRunsIn, type SampleRun } from './sample-runs.ts';
import { readStoredLaps, UntiedError } from './stored-laps.ts';
import { tie } from './tie.ts';
import type { TiedLap } from './trace-rows.ts';

export interface TraceFlags extends EventFlags {
  driver?: string;
  lap?: number;
}

function eventClues({
  head: { season, round, grandPrix, place, session },
  zeroUtcMs,
}: SampleRun): string {
  return JSON.stringify([
    season,
    round,
    grandPrix,
    place,
    session,
    zeroUtcMs && Math.floor(zeroUtcMs / HOUR_MS),
  ]);
}

/**
 * If a run cannot be tied, a file that the user named is refused. In a file that was found in a
 * folder, the run is skipped with a warning.
 */
export async function tieFile(
  db: Reader,
  table: TelemetryTable,
  star: Star,
  flags: TraceFlags,
  log: IssueLog,
): Promise<{ tied: TiedLap[]; isWhole: boolean }> {
  const { file } = table;
  const tied: TiedLap[] = [];
  const problems: [line: number, problem: string][] = [];
  async function orProblem({ head }: SampleRun, work: () => Promise<void>): Promise<void> {
    await work().catch((error: unknown) => {
      if (!(error instanceof UntiedError)) throw error;
      problems.push([head.line, error.message]);
    });
  }
  async function tieAll(runs: readonly SampleRun[], session: Session): Promise<void> {
    const all = await readStoredLaps(db, session.session_key);
    const byDriver = groupBy(all, ({ driver_key }) => driver_key);
    for (const run of runs) {
      await orProblem(run, async () => {
        const driver = driverOf(run, session, all, star, flags.driver);
        const laps = byDriver.get(driver.driver_key) ?? [];
        const spans = tie(run, laps, flags.lap);
        const teamKey = laps[0]?.team_key ?? (await teamKeyOf(db, run, session, driver, star));
        tied.push(
          ...spans.map((span) => ({
            ...span,
            run,
            session,
            driverKey: driver.driver_key,
            teamKey,
            laps,
          })),
        );
      });
    }
  }
  for (const runs of groupBy(sampleRunsIn(table, log), eventClues).values())
    await orProblem(runs[0], async () => tieAll(runs, sessionOf(runs[0], star, flags, log)));
  // A recording of the live feed may have no telemetry, and that is no fault.
  if (tied.length === 0 && problems.length === 0 && !file.madeFrom)
    problems.push([1, 'it has no samples of a whole flying lap. Save it again.']);

  const [[line, problem] = []] = problems;
  if (line === undefined) return { tied, isWhole: true };
  const lacksDates = log.issues.some(
    (issue) => issue.file === file && issue.reason.includes('--date-order'),
  );
  const hint = lacksDates
    ? ' Its dates cannot be read: for one like 02/09/2023, add --date-order.'
    : '';
  const saying = `the telemetry from here cannot be tied to a lap: ${problem}${hint}`;
  if (file.isNamed) refuse(file.path, line, `${saying} Nothing was stored.`);
  const others =
    problems.length > 1 ? ` So were ${problems.length - 1} more of its recordings.` : '';
  log.warn(`${file.path}, line ${line}: ${saying} It was skipped.${others}`);
  return { tied, isWhole: false };
}
