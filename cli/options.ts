// Options and arguments that several commands share.
import { InvalidArgumentError, Option, type Command } from 'commander';
import { UserError } from '../common/errors.ts';
import { TRACE_LEVELS } from '../racing/channels.ts';
import { SESSION_KINDS, sessionKindOf, type SessionKind } from '../racing/sessions.ts';
import { FORMATS } from './output.ts';

export function dbOption(): Option {
  return new Option(
    '--db <url|file>',
    'a mysql:// URL or a DuckDB file (default: DATABASE_URL, else warehouse.duckdb)',
  );
}

export function formatOption(formats: readonly string[] = FORMATS): Option {
  return new Option('--format <format>', 'how to print the result')
    .choices(formats)
    .default('table');
}

/** A hook for a command that offers Parquet, so that it fails before it does any work. */
export function refuseParquetOnTerminal(command: Command): void {
  if (command.getOptionValue('format') === 'parquet' && process.stdout.isTTY)
    throw new UserError(
      'Parquet is not text, so a terminal cannot show it. Send it to a file: add "> answer.parquet".',
    );
}

export function tracesOption(): Option {
  return new Option(
    '--traces <laps>',
    "the laps whose samples are kept, for compare (default: each driver's best, if there is telemetry)",
  ).choices(TRACE_LEVELS);
}

export function wholeNumber(text: string): number {
  if (!/^\d{1,9}$/.test(text)) throw new InvalidArgumentError('It must be a whole number.');
  return Number(text);
}

export function year(text: string): number {
  if (!/^(19[5-9]|20\d)\d$/.test(text))
    throw new InvalidArgumentError('It must be a year such as 2023.');
  return Number(text);
}

export function sessionKind(text: string): SessionKind {
  const kind = sessionKindOf(text);
  if (!kind) throw new InvalidArgumentError(`It must be one of ${SESSION_KINDS.join(', ')}.`);
  return kind;
}

export function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  ${line}`).join('\n')}`;
}

/** For an option that takes a list, as `a,b` or given more than once. */
export function commaList(text: string, earlier: string[] = []): string[] {
  return [
    ...earlier,
    ...text
      .split(',')
      .map((item) => item.trim())
      .filter(Boolean),
  ];
}

export function anyNumber(text: string): number {
  const value = Number(text.replace('−', '-').replace(/%$/, ''));
  if (text.trim() === '' || !Number.isFinite(value))
    throw new InvalidArgumentError('It must be a number, such as -1.5.');
  return value;
}

export function positiveNumber(text: string): number {
  if (!(Number(text) > 0 && Number(text) <= 1e6))
    throw new InvalidArgumentError('It must be a number above 0.');
  return Number(text);
}
