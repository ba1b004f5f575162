// Ties every recording of one file to its laps.
import { groupBy } from '../../common/collections.ts';
import { HOUR_MS } from '../../common/time.ts';
import type { Reader } from '../../warehouse/warehouse.ts';
import type { Session } from '../dimensions/session.ts';
import type { Star } from '../dimensions/star.ts';
import type { EventFlags } from '../identify/evidence.ts';
import type { TelemetryTable } from '../layouts/telemetry.ts';
import type { IssueLog } from '../read/issues.ts';
import { refuse } from '../read/limits.ts';
import { recordingsIn, type Recording } from './recordings.ts';
import { readStoredLaps, Untied } from './stored-laps.ts';
import { tie } from './tie.ts';
import type { TiedLap } from './trace-rows.ts';
import { driverOf, sessionOf, teamKeyOf } from './whose.ts';

export interface TraceFlags extends EventFlags {
  driver?: string;
  lap?: number;
}

function eventClues({
  head: { season, round, grandPrix, place, session },
  zeroUtcMs,
}: Recording): string {
  return JSON.stringify([
    season,
    round,
    grandPrix,
    place,
    session,
    zeroUtcMs && Math.floor(zeroUtcMs / HOUR_MS),
  ]);
}

/** A file that was named must be whole. One that only lies in a folder is passed over, with a warning. */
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
  async function orProblem({ head }: Recording, work: () => Promise<void>): Promise<void> {
    await work().catch((error: unknown) => {
      if (!(error instanceof Untied)) throw error;
      problems.push([head.line, error.message]);
    });
  }
  async function tieAll(recordings: readonly Recording[], session: Session): Promise<void> {
    const all = await readStoredLaps(db, session.session_key);
    const byDriver = groupBy(all, ({ driver_key }) => driver_key);
    for (const recording of recordings) {
      await orProblem(recording, async () => {
        const driver = driverOf(recording, session, all, star, flags.driver);
        const laps = byDriver.get(driver.driver_key) ?? [];
        const cuts = tie(recording, laps, flags.lap);
        const teamKey =
          laps[0]?.team_key ?? (await teamKeyOf(db, recording, session, driver, star));
        tied.push(
          ...cuts.map((cut) => ({
            ...cut,
            recording,
            session,
            driverKey: driver.driver_key,
            teamKey,
            laps,
          })),
        );
      });
    }
  }
  for (const recordings of groupBy(recordingsIn(table, log), eventClues).values())
    await orProblem(recordings[0], async () =>
      tieAll(recordings, sessionOf(recordings[0], star, flags, log)),
    );
  // A recording of the live feed need not have any.
  if (tied.length === 0 && problems.length === 0 && !file.madeFrom)
    problems.push([1, 'it has no samples of a whole flying lap. Save it again.']);

  const [[line, problem] = []] = problems;
  if (line === undefined) return { tied, isWhole: true };
  const saying = `the telemetry from here cannot be tied to a lap: ${problem}`;
  if (file.isNamed) refuse(file.path, line, `${saying} Nothing was stored.`);
  const others =
    problems.length > 1 ? ` So were ${problems.length - 1} more of its recordings.` : '';
  log.warn(`${file.path}, line ${line}: ${saying} It was skipped.${others}`);
  return { tied, isWhole: false };
}
