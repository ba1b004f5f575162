// A query, written out so that it can be asked in other ways.
import { commandAsTyped, shellWord } from '../../common/command-line.ts';
import type { Dialect } from '../../schema/ddl.ts';
import type { Query } from './query.ts';

/** A query whose filters are all in the short form, as a command and a URL take no other. */
export interface WrittenQuery extends Pick<Query, 'measures' | 'by' | 'order' | 'limit'> {
  where?: string[];
}

export interface Equivalents {
  /** For a POSIX shell. */
  command: string;
  /** Relative to the server's address. */
  url: string;
  /** For the warehouse itself, in its `dialect`. */
  sql: string;
  dialect: Dialect;
}

/** The command's flags and the URL's parameters have the same names and values. */
function settingsOf({ measures, by, where = [], order, limit }: WrittenQuery): [string, string][] {
  const all: [string, string | undefined][] = [
    ['measures', measures?.join()],
    ['by', by?.join()],
    ...where.map((filter): [string, string] => ['where', filter]),
    ['order', order?.join()],
    ['limit', limit?.toString()],
  ];
  return all.filter((setting): setting is [string, string] => Boolean(setting[1]));
}

export function commandOf(cube: string, query: WrittenQuery, db?: string): string {
  const flags = settingsOf(query).map(([name, value]) => `--${name} ${shellWord(value)}`);
  return commandAsTyped(`f1dw query ${cube} ${flags.join(' ')}`, db);
}

export function urlOf(cube: string, query: WrittenQuery): string {
  // Commas and equals signs are safe in a value, and easier to read than their codes.
  const parameters = String(new URLSearchParams(settingsOf(query)));
  return `api/cubes/${cube}/query?${parameters.replace(/%2C|%3D/g, decodeURIComponent)}`;
}
