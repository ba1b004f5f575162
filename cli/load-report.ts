import { commandAsTyped } from '../common/command-line.ts';
import { counted, thousands } from '../common/text.ts';
import type { LoadIssue, LoadSummary } from '../etl/summary.ts';
import { REPAIRS } from '../schema/quality.ts';
import { note, print, printRows } from './output.ts';

const ISSUES_SHOWN = 10;
const WARNINGS_SHOWN = 30;
const SESSIONS_SHOWN = 5;

export const DEMO_NOTICE = `This is demo data: every name and figure in it is made up. For real seasons, run "${commandAsTyped('f1dw update')}"; the first real load replaces the demo.`;

export function describeIssue({ kind, path, line, column, reason }: LoadIssue): string {
  const outcome = {
    unreadable_cell: 'read as unknown',
    set_aside: 'set aside',
    repeat: 'repeated',
    not_a_lap: 'left out',
  }[kind];
  return `${path}, line ${line}${column === null ? '' : `, column ${column}`}: ${outcome}: ${reason}`;
}

function figures(summary: LoadSummary): [label: string, count: number][] {
  const issues = (kind: LoadIssue['kind']): number =>
    summary.issues.filter((issue) => issue.kind === kind).length;
  const repairs = Object.entries(REPAIRS).map(([name, { title }]): [string, number] => [
    title,
    summary.repairs[name] ?? 0,
  ]);
  return [
    ['Rows read', summary.rowsRead],
    ...Object.entries(summary.rowsLoaded).map(([table, count]): [string, number] => [
      `Rows loaded into ${table}`,
      count,
    ]),
    ...('fact_lap' in summary.rowsLoaded ? repairs : []),
    ['Repeated rows merged', issues('repeat')],
    ...(issues('not_a_lap') > 0
      ? [['Rows that are no laps', issues('not_a_lap')] as [string, number]]
      : []),
    ['Unreadable cells', issues('unreadable_cell')],
    ['Rows set aside', issues('set_aside')],
  ];
}

function reportDryRun({
  timedSessions,
  rowsLoaded,
  sessionsCleared,
  warehouse,
}: LoadSummary): void {
  const verbs = { added: 'add', replaced: 'replace', unchanged: 'keep' };
  printRows(
    timedSessions.map(({ paths, season, round, grandPrix, session, laps, outcome, before }) => ({
      files: paths.join(', '),
      season,
      round,
      grand_prix: grandPrix,
      session,
      laps,
      would:
        verbs[outcome] +
        (before ? ` ${counted(before.laps, 'lap')} from ${before.paths.join(', ')}` : ''),
    })),
    'table',
  );
  for (const [table, rows] of Object.entries(rowsLoaded).filter(([name]) => name !== 'fact_lap'))
    print(`It would load ${counted(rows, 'row')} into ${table}.`);
  if (sessionsCleared > 0)
    print(`It would first take out all that is there: ${counted(sessionsCleared, 'session')}.`);
  print(`This was a dry run: ${warehouse} is as it was.`);
}

export function reportLoad(summary: LoadSummary, isDryRun = false): void {
  const faults = summary.issues.filter(
    ({ kind }) => kind === 'unreadable_cell' || kind === 'set_aside',
  );
  for (const warning of [
    ...summary.warnings.slice(0, WARNINGS_SHOWN),
    ...faults.slice(0, ISSUES_SHOWN).map(describeIssue),
  ])
    note(`Warning: ${warning}`);
  if (summary.warnings.length > WARNINGS_SHOWN)
    note(`…and ${counted(summary.warnings.length - WARNINGS_SHOWN, 'more warning')}.`);
  if (faults.length > ISSUES_SHOWN)
    note(`…and ${thousands(faults.length - ISSUES_SHOWN)} more: see "f1dw check --issues".`);

  for (const said of summary.isDemo ? [] : summary.notes.slice(-WARNINGS_SHOWN))
    note(`Note: ${said}`);
  if (summary.notes.length > WARNINGS_SHOWN)
    note(
      `…and ${counted(summary.notes.length - WARNINGS_SHOWN, 'more note')}; --dry-run lists each file's session.`,
    );
  if (isDryRun) return reportDryRun(summary);

  const { added, replaced, unchanged } = summary.sessions;
  const warehouse = summary.warehouse;
  if (summary.isUnchanged) {
    print(
      `The input is unchanged: ${warehouse} already holds its ${counted(unchanged, 'session')}.`,
    );
  } else {
    print(
      `Loaded ${warehouse}: ${counted(added, 'session')} added, ${thousands(replaced)} replaced, ${thousands(unchanged)} unchanged.`,
    );
    if (summary.timedSessions.length <= SESSIONS_SHOWN && !summary.isDemo)
      for (const { season, grandPrix, session, outcome } of summary.timedSessions)
        print(`  ${season} ${grandPrix}, ${session}: ${outcome}`);
    for (const [label, count] of figures(summary))
      print(`  ${label.padEnd(38)}${thousands(count).padStart(9)}`);
  }
  if (summary.isDemo) note(DEMO_NOTICE);
}
