// Completes each session from the other files of the input, and settles who drove.
import { basename } from 'node:path';
import { distinctKeys, isKnown, minBy } from '../../../../common/collections.ts';
import { compareText } from '../../../../common/text.ts';
import { teamId } from '../../../../racing/teams.ts';
import type { GrandPrixDetails } from '../../../dimensions/grand-prix.ts';
import type { TeamDetails } from '../../../dimensions/team.ts';
import type { Input } from '../../../read/input.ts';
import type { IssueLog } from '../../../read/issues.ts';
import { driverOfFolder } from '../../../read/tracing-insights.ts';
import type { SourceMessage } from '../layouts/fastf1.ts';
import type { LapTable, SourceLap } from '../layouts/laps.ts';
import type { FoundSession, TimedSession } from '../sessions/find-sessions.ts';
import { fromRichestSource } from '../versions/in-input.ts';
import { addCompanions } from './companions.ts';
import { knowsPitEntries, noteGaps, noteUnreadColumns } from './missing-columns.ts';
import { lapsFromOpenf1, messagesFromOpenf1 } from './openf1-laps.ts';
import { drivesOf, type PersonLaps } from './people.ts';
import { SideFiles } from './side-files.ts';

export interface GatheredSession extends TimedSession {
  grandPrix: GrandPrixDetails;
  drives: PersonLaps[];
  messages: SourceMessage[];
  /** The team of a driver with these laps. */
  teamOf: (laps: readonly SourceLap[]) => TeamDetails | null;
  /** Without a column of pit entries, an empty cell is no evidence. */
  knowsPitEntries: boolean;
}

/** A driver has one team in a session: the one that most of his laps name. */
function teamNameOf(laps: readonly SourceLap[]): string | undefined {
  const spellings = distinctKeys(laps, ({ team }) => team)
    .filter(isKnown)
    .sort(compareText);
  if (spellings.length < 2) return spellings[0];
  return minBy(
    spellings,
    (spelling) =>
      -laps.filter(({ team }) => team !== null && teamId(team) === teamId(spelling)).length,
  );
}

/** TracingInsights has a lap both in its driver's file and, with more columns, in that of the whole field. */
function withoutDriversCopies(laps: SourceLap[], tables: readonly LapTable[]): SourceLap[] {
  const whole = tables.find(({ file }) => basename(file.absolutePath) === 'session_laptimes.json');
  if (!whole) return laps;
  const drivers = new Set(whole.rows.map(({ driver }) => driver));
  return laps.filter(({ file, driver }) => driverOfFolder(file) !== driver || !drivers.has(driver));
}

export function gather(
  input: Input,
  found: readonly FoundSession[],
  log: IssueLog,
): GatheredSession[] {
  const sessions = found.map(({ event, tables, laps, openf1Records }) => {
    const converted = lapsFromOpenf1(openf1Records, event, input, log);
    return fromRichestSource(
      { event, tables, laps: [...withoutDriversCopies(laps, tables), ...converted] },
      log,
    );
  });
  const messages = addCompanions(input, sessions, log);
  noteUnreadColumns(input, log);
  noteGaps(sessions, log);
  return sessions.map((session, at) => {
    const { name, season, listings } = session.event.weekend;
    const sideFiles = new SideFiles(input, session.tables[0].file, log);
    const names = [...listings.map((listing) => listing.name), session.laps[0]?.grandPrix].filter(
      isKnown,
    );
    return {
      ...session,
      grandPrix: sideFiles.grandPrix(name, names, season),
      drives: drivesOf(session, sideFiles, log),
      messages: [
        ...messagesFromOpenf1(found[at]?.openf1Records ?? [], input),
        ...(messages.get(session) ?? []),
      ],
      teamOf(laps) {
        const team = teamNameOf(laps);
        return team === undefined ? null : sideFiles.team(team);
      },
      knowsPitEntries: knowsPitEntries(session),
    };
  });
}
