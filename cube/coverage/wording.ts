// Sessions, seasons and filters in a sentence.
import { groupBy, unique } from '../../common/collections.ts';
import { counted, listed, shorten, thousands } from '../../common/text.ts';
import { SESSION_KINDS, type SessionKind } from '../../racing/sessions.ts';
import type { Test } from '../query/filters.ts';
import type { Session } from './sessions.ts';

const MOST_SEASONS_LISTED = 4;

function nounOf(kind: SessionKind): string {
  if (kind === 'race' || kind === 'sprint') return kind;
  return `${kind.replace(/_\d/, '').replace('_', ' ')} session`;
}

export const kindsText = (kinds: readonly SessionKind[]): string =>
  listed(unique(kinds.map((kind) => `${nounOf(kind)}s`)));

function sharedNoun(sessions: readonly Session[]): string {
  const [noun = 'session', other] = unique(sessions.map(({ kind }) => nounOf(kind)));
  return other ? 'session' : noun;
}

/** The seasons of some sessions as runs, such as 2018-2021 and 2024. */
function seasonRuns(sessions: readonly Session[], through: string): string[] {
  const seasons = unique(sessions.map(({ season }) => season)).sort();
  const runs = groupBy(seasons, (season) => season - seasons.indexOf(season));
  return [...runs.values()].map((run) => unique([run[0], run.at(-1)]).join(through));
}

/** "the race of the Monaco Grand Prix 2024", or "the 24 races of 2024". */
export function sessionsText(sessions: readonly Session[]): string {
  const seasons = listed(seasonRuns(sessions, ' to '));
  const [name, other] = unique(sessions.map(({ members }) => members.grand_prix));
  const noun = sharedNoun(sessions);
  return `the ${sessions.length > 1 ? counted(sessions.length, noun) : noun} of ${name && !other ? `the ${name} ` : ''}${seasons}`;
}

/** "3 of 24 races of 2025", for each season in which some of `asked` are `lacking`. */
export function sharesText(asked: readonly Session[], lacking: readonly Session[]): string {
  const share = (all: readonly Session[], without: number): string =>
    `${all.length > without ? thousands(all.length - without) : 'none'} of ${counted(all.length, sharedNoun(all))}`;
  const partOf = ({ season, kind }: Session): string => `${season} ${nounOf(kind)}`;
  const parts = groupBy(lacking, partOf);
  if (parts.size > MOST_SEASONS_LISTED)
    return `${share(asked, lacking.length)}, with gaps in ${listed(seasonRuns(lacking, ' to '))}`;
  const wholes = groupBy(asked, partOf);
  return listed(
    [...parts]
      .sort()
      .map(([part, own]) => `${share(wholes.get(part) ?? own, own.length)} of ${own[0].season}`),
  );
}

/** The command that fetches and loads these timed sessions. */
export function updateCommand(sessions: readonly Session[]): string {
  const seasons = seasonRuns(sessions, '-');
  const [round, ...others] = unique(sessions.map(({ members }) => members.round));
  const kinds = SESSION_KINDS.filter((kind) => sessions.some((session) => session.kind === kind));
  const isOneWeekend = round && others.length === 0 && /^\d+$/.test(seasons.join());
  const session = kinds.length === SESSION_KINDS.length ? 'all' : kinds.join();
  return `f1dw update ${seasons.join()}${isOneWeekend ? ` --round ${round}` : ''}${session === 'race' ? '' : ` --session ${session}`}`;
}

const SIGNS = { gt: '>', gte: '>=', lt: '<', lte: '<=' };

/** A text member's `=null` is read as "none of its members, or unknown". */
function simplified(test: Test): Test {
  if (test.kind !== 'or') return test;
  const [only, other] = test.tests.filter((one) => !('values' in one) || one.values.length > 0);
  return only && !other ? only : test;
}

/** A filter, much as the command line writes it. */
export function testText(test: Test): string {
  if ('tests' in test) return `(${test.tests.map(testText).join(` ${test.kind} `)})`;
  if (test.kind === 'not') {
    const inner = simplified(test.test);
    const text = testText(inner);
    return ['in', 'unknown'].includes(inner.kind) ? text.replace('=', '!=') : `not ${text}`;
  }
  if ('values' in test) return `${test.member}=${shorten(test.values.join(), 60)}`;
  if ('value' in test) return `${test.member}${SIGNS[test.kind]}${test.value}`;
  return test.kind === 'unknown' ? `${test.member}=null` : `a part in ${test.member}`;
}
