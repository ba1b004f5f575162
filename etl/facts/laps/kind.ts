import { isRace } from '../../../racing/sessions.ts';
import { factLap } from '../../../schema/tables/fact-lap.ts';
import type { ResolvedSession } from './resolve.ts';
import type { FactBatch } from '../batch.ts';
import { cleanSession } from './rules/clean-session.ts';
import { lapRow } from './rules/lap-row.ts';

export function lapBatch(resolved: ResolvedSession): FactBatch {
  const { session, drives, origins, knowsPitEntries } = resolved;
  return {
    table: factLap,
    session,
    origins,
    rowCount: drives.reduce((count, drive) => count + drive.laps.length, 0),
    rows: () =>
      cleanSession(drives, isRace(session.kind), knowsPitEntries).map((lap) =>
        lapRow(lap, resolved),
      ),
  };
}
