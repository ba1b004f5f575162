// What the input lacks, and what of it was not read, is said: nothing is passed over in silence.
import { groupBy } from '../../../../common/collections.ts';
import { counted } from '../../../../common/text.ts';
import { isRace } from '../../../../racing/sessions.ts';
import { nameOf } from '../../../identify/identify.ts';
import type { Input } from '../../../read/input.ts';
import type { IssueLog } from '../../../read/issues.ts';
import { lapTablesIn, type SourceLap } from '../layouts/laps.ts';
import type { TimedSession } from '../sessions/find-sessions.ts';

interface Gap {
  what: string;
  cost: string;
  isMissing: (session: TimedSession) => boolean;
}

const without =
  (...fields: (keyof SourceLap)[]) =>
  ({ laps }: TimedSession): boolean =>
    fields.every((field) => laps.every((lap) => lap[field] === null));

/** A race may well have no stops. It is the column that must be there. */
export function knowsPitEntries({ tables, laps }: TimedSession): boolean {
  return (
    tables.some(({ columns }) => columns.has('pitInMs') || columns.has('isPitOut')) ||
    laps.some(({ pitInMs }) => pitInMs !== null)
  );
}

const withoutStints = without('stint', 'compound', 'tyreLifeLaps');

const GAPS: Gap[] = [
  { what: 'teams', cost: 'there are no teammate gaps or KPIs', isMissing: without('team') },
  { what: 'tyres', cost: 'pace cannot be told by compound', isMissing: without('compound') },
  { what: 'tyre age', cost: 'there is no degradation', isMissing: without('tyreLifeLaps') },
  {
    what: 'track status',
    cost: 'laps under a safety car cannot be told',
    isMissing: without('statusCodes'),
  },
  {
    what: 'pit columns',
    cost: 'stops come from the stints, and have no times',
    isMissing: (session) => !knowsPitEntries(session) && !withoutStints(session),
  },
  {
    what: 'pit columns or stints',
    cost: 'stops are unknown, and in-laps and out-laps cannot be told',
    isMissing: (session) => !knowsPitEntries(session) && withoutStints(session),
  },
  {
    what: 'sector times',
    cost: 'a missing lap time cannot be worked out',
    isMissing: without('sector1Ms', 'sector2Ms', 'sector3Ms'),
  },
  {
    what: 'speed traps',
    cost: 'top speeds are unknown',
    isMissing: without('speedS1Kph', 'speedS2Kph', 'speedFlKph', 'speedLsKph'),
  },
  {
    what: 'positions',
    cost: 'there is no lap chart',
    isMissing: (session) => isRace(session.event.kind) && without('position')(session),
  },
  {
    what: 'deletions',
    cost: 'a deleted lap counts like any other',
    isMissing: without('isDeleted'),
  },
  {
    what: 'weather',
    cost: 'rain and track temperature are unknown',
    isMissing: without('isRaining', 'trackTempC'),
  },
  {
    what: 'telemetry',
    cost: 'average speed, braking and DRS are unknown',
    isMissing: without('avgSpeedKph'),
  },
];

/** One note for each set of sessions that lack the same, with a line for each cost. */
export function noteGaps(sessions: readonly TimedSession[], log: IssueLog): void {
  const gaps = GAPS.map((gap) => ({ ...gap, lacking: sessions.filter(gap.isMissing) }));
  const alike = groupBy(gaps, ({ lacking }) => lacking.map(({ event }) => nameOf(event)).join());
  for (const ofSessions of alike.values()) {
    const [first, ...others] = ofSessions[0].lacking;
    if (!first) continue;
    const where = others.length > 0 ? counted(others.length + 1, 'session') : nameOf(first.event);
    const lines = ofSessions.map(({ what, cost }) => `no ${what}: ${cost}`);
    log.note(
      lines.length > 1 ? [`In ${where}:`, ...lines].join('\n  ') : `In ${where}, ${lines.join()}.`,
    );
  }
}

export function noteUnreadColumns(input: Input, log: IssueLog): void {
  const tables = lapTablesIn(input).filter(({ unread }) => unread.length > 0);
  for (const [names, [first, ...others]] of groupBy(tables, ({ unread }) => unread.join(', '))) {
    const more = others.length > 0 ? ` and ${counted(others.length, 'more file')}` : '';
    log.note(`Columns not read in ${first.file.path}${more}: ${names}.`);
  }
}
