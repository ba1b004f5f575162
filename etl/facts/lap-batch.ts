import { isRace } from '../../racing/sessions.ts';
import { factLap } from '../../schema/tables/fact-lap.ts';
import type { ResolvedSession } from '../dimensions/lap-members.ts';
import type { FactBatch } from './batch.ts';
import { cleanSession } from './clean-session.ts';
import { lapRow } from './lap-row.ts';

export function lapBatch(resolved: ResolvedSession): FactBatch {
  const { session, runs, origins, knowsPitEntries } = resolved;
  return {
    table: factLap,
    session,
    origins,
    rowCount: runs.reduce((count, run) => count + run.laps.length, 0),
    rows: () =>
      cleanSession(runs, isRace(session.kind), knowsPitEntries).map((lap) => lapRow(lap, resolved)),
  };
}
