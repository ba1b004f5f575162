import { Command } from 'commander';
import { adviceAsTyped } from '../../common/command-line.ts';
import { UserError } from '../../common/errors.ts';
import { sum } from '../../common/statistics.ts';
import { counted, thousands } from '../../common/text.ts';
import type { Doubt } from '../../etl/check/accounts.ts';
import type { CheckReport } from '../../etl/check/check.ts';
import type { Row } from '../../schema/table.ts';
import { DEMO_NOTICE, describeIssue } from '../load-report.ts';
import { dbOption, examples, formatOption } from '../options.ts';
import { note, print, printRows, type Format } from '../output.ts';

const ISSUES_SHOWN = 20;

function totalOf(sessions: readonly Row[]): Row {
  const labels: Row = { season: '', round: '', grand_prix: 'Total', session: '' };
  const counts = Object.keys(sessions[0] ?? {}).filter((name) => !(name in labels));
  return {
    ...labels,
    ...Object.fromEntries(
      counts.map((name) => [name, sum(sessions.map((row) => Number(row[name])))]),
    ),
  };
}

function doubtLines({ check, sessions, advice }: Doubt): string[] {
  if (sessions.length === 0) return [`ok      ${check}`];
  const more = sessions.length - ISSUES_SHOWN;
  const details = [...sessions.slice(0, ISSUES_SHOWN), ...(more > 0 ? [`…and ${more} more.`] : [])];
  return [
    `doubt   ${check}: not in ${counted(sessions.length, 'session')}. ${adviceAsTyped(advice)}`,
    ...details.map((detail) => `        ${detail}`),
  ];
}

function findings(report: CheckReport): string[] {
  const { issues, verdicts, doubts, agreement, disagreements, isDemo } = report;
  const listed = issues
    .slice(0, ISSUES_SHOWN)
    .map((issue) =>
      describeIssue({ ...issue, line: issue.line_number, column: issue.column_name }),
    );
  return [
    ...listed,
    ...(issues.length > ISSUES_SHOWN
      ? [`…and ${thousands(issues.length - ISSUES_SHOWN)} more: add --issues.`]
      : []),
    ...verdicts.flatMap(({ check, violations, details = [] }) => [
      violations === 0
        ? `ok      ${check}`
        : `FAILED  ${check}: ${counted(violations, 'violation')}`,
      ...details.map((detail) => `        ${detail}`),
    ]),
    ...doubts.flatMap(doubtLines),
    ...agreement.map(
      ({ season, compared, agreeing }) =>
        `note    ${season}: ${thousands(agreeing)} of ${thousands(compared)} lap times agree with the official results (${((100 * agreeing) / compared).toFixed(2)}%)`,
    ),
    ...disagreements.map(({ list, compared, differing, leftOut }) => {
      const counts = Object.entries(differing).map(
        ([name, count]) => `in ${name} on ${thousands(count)}`,
      );
      return `note    Of ${thousands(compared)} ${list}, F1DB and Ergast disagree ${counts.join(', ')}. F1DB's are stored, and lack ${thousands(leftOut)} of Ergast's.`;
    }),
    ...(isDemo ? [DEMO_NOTICE] : []),
  ];
}

async function runCheck({
  db,
  format,
  issues,
}: {
  db?: string;
  format: Format;
  issues?: boolean;
}): Promise<void> {
  const { check } = await import('../../etl/check/check.ts');
  const report = await check(db);
  if (issues) {
    printRows(report.issues, format);
  } else if (format === 'table') {
    if (report.sessions.length > 0)
      printRows([...report.sessions, totalOf(report.sessions)], format);
    print(`\n${findings(report).join('\n')}`);
  } else {
    printRows(report.sessions, format);
    note(findings(report).join('\n'));
  }
  const failed = report.verdicts.filter(({ violations }) => violations > 0);
  if (failed.length > 0 && failed.every(({ details }) => details))
    throw new UserError(`The warehouse needs mending. ${failed[0]?.details?.[0]}`);
  if (failed.length > 0) {
    throw new UserError(
      'The warehouse is not as f1dw left it. Load its files again with "f1dw etl --rebuild".',
    );
  }
}

export function checkCommand(): Command {
  return new Command('check')
    .description(
      'show what was repaired, is missing or was set aside, and verify keys, sums and orders',
    )
    .option('--issues', 'list every cell and row that was not loaded as it stood')
    .addOption(dbOption())
    .addOption(formatOption())
    .addHelpText('after', examples('f1dw check', 'f1dw check --issues --format csv'))
    .action(runCheck);
}
