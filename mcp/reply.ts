// From an answer of the cubes to a text that an assistant has room for.
import { counted, hasWordsOf, thousands } from '../common/text.ts';
import type { MemberInfo } from '../cube/model/describe.ts';
import { QueryError } from '../cube/query/errors.ts';
import type { Answer } from '../cube/query/query.ts';

export const REPLY_LIMITS = { rows: 200, defaultRows: 50, bytes: 24_000 } as const;

export interface Reply {
  /** Only its `data` is ever cut. */
  answer: Partial<Answer> & object;
  /** The most rows to give, if that is fewer than any reply may have. */
  rows?: number;
  /** How to get the rows that come after those that are given. */
  rest?: (given: Answer['data']) => string;
}

/** A description may lean on the title, which is left out only where the name says as much. */
export function definitionOf({ name, title, description, unit }: MemberInfo): string {
  const lead = hasWordsOf(title, name) ? '' : `${title}: `;
  return `${lead}${description}${unit && unit !== 'count' ? ` [${unit}]` : ''}`;
}

export function definitionsOf(members: readonly MemberInfo[]): Record<string, string> {
  return Object.fromEntries(members.map((member) => [member.name, definitionOf(member)]));
}

function textOf({ answer, rest }: Reply, count: number, limit: string): string {
  const { data, columns, warnings, reason, gaps, partial, truncated, ...more } = answer;
  const given = data?.slice(0, count) ?? [];
  const isCutHere = given.length < (data?.length ?? 0);
  const extent = isCutHere
    ? `${thousands(given.length)} of ${truncated ? 'over ' : ''}${counted(data?.length ?? 0, 'row')}, as a reply holds at most ${limit}`
    : `${counted(given.length, 'row')}, and there are more`;
  // What qualifies the figures comes before them, in case a client cuts the text in its turn.
  return JSON.stringify({
    warnings,
    reason,
    gaps,
    ...((isCutHere || truncated) && {
      truncated: true,
      cut: `These are the first ${extent}. ${rest?.(given) ?? 'Ask for less.'}`,
    }),
    ...more,
    columns: columns && definitionsOf(columns),
    partial:
      partial &&
      Object.fromEntries(
        Object.entries(partial).map(([name, rows]) => [name, rows.filter((row) => row < count)]),
      ),
    data: data && given,
  });
}

/** The reply as JSON, with as many of its first rows as the limits allow, and all of its warnings. */
export function boundedText(reply: Reply): string {
  const { rows = REPLY_LIMITS.rows, answer } = reply;
  const bytes = `${thousands(REPLY_LIMITS.bytes)} bytes`;
  const most = Math.min(rows, answer.data?.length ?? 0);
  for (let count = most; count >= Math.min(most, 1); count--) {
    const text = textOf(reply, count, count === most ? counted(rows, 'row') : bytes);
    if (Buffer.byteLength(text) <= REPLY_LIMITS.bytes) return text;
  }
  throw new QueryError(
    `The warnings and definitions of this answer leave no room for its rows in ${bytes}. Ask for fewer members, or filter on fewer values.`,
  );
}
