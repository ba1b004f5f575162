// The vocabulary in which cubes are declared. SQL, the API, the docs and the exports derive from it.
import type { SessionKind } from '../../racing/sessions.ts';
import type { LapOrigin } from '../../racing/sources.ts';
import type { Condition } from '../../schema/condition.ts';
import type { Fact } from '../../schema/fact.ts';
import type { Table } from '../../schema/table.ts';
import type { Aliases, Called } from '../query/aliases.ts';

export interface Described {
  title: string;
  description: string;
  unit?: string;
  /** `time` reads as 1:37.455, `gap` as +0.249. */
  format?: 'time' | 'gap';
}

export type DimensionType = 'text' | 'number' | 'boolean' | 'date';

export interface Dimension extends Described {
  type: DimensionType;
  /** The cube's fact, or a table that it has a foreign key to. */
  table: Table;
  column: string;
  /** Set if the member is not the column's value, but whether that passes a test. */
  test?: Condition;
  /** Set if members sort by something other than themselves: by the least value of this SQL. */
  sortBy?: { table: Table; sql: (alias: string) => string };
  /** Set if a filter may name a member by some of its words, or by those of these other dimensions. */
  knownBy?: string[];
  /** Whether a filter's text is another name for a member. */
  isCalled?: (member: string, text: string) => boolean;
  /** Finds the members for a text that names none. By default, those whose `knownBy` names have its words. */
  findCalled?: (text: string, all: readonly Aliases[]) => Called;
  /** Whether whoever asks for a member may well have meant this other one too. */
  isRelated?: (member: string, other: string) => boolean;
}

export const STATISTICS = ['avg', 'min', 'max', 'sum', 'median', 'stddev'] as const;
export type Statistic = (typeof STATISTICS)[number];

export type Aggregation =
  /** With `knownIn`, the count is unknown, not 0, if that column is NULL in all the group's rows. */
  | { aggregate: 'count'; knownIn?: string }
  /** The rows of a group as a percentage of all that the filters let through. */
  | { aggregate: 'share' }
  /** Each row counts once for each of the conditions that it meets. */
  | { aggregate: 'tally'; conditions: Condition[] }
  | { aggregate: Statistic | 'distinct'; column: string }
  /** One count as a percentage of another. */
  | { aggregate: 'rate'; part: Measure; whole: Measure }
  /** Least squares of `column` over `over`, with a level of its own for each value of `within`. */
  | { aggregate: 'slope'; column: string; over: string; within: string[] };

/** What was not recorded in every era. */
export interface Coverage {
  /** The measure of `results` that counts the starts with a record of it. */
  startsWith: string;
  /** Who has it from when, and any remedy. */
  why: string;
  /** The first season that any source has it for. */
  since: number;
}

/** What a cube can hold at most. */
export interface Reach {
  /** What its rows are called. */
  rows: string;
  /** The kinds of session, the one that is most asked for first. */
  kinds: readonly SessionKind[];
  /** The first season that any source has. */
  since: number;
  /** Why a session can have no rows, though what they come from is loaded. */
  lacks?: string;
  /** A timed fact without which a session's rows are only some of those that `measures` ask about. */
  fullerWith?: { fact: Fact; what: string; measures: string[]; without: string };
}

/** Something that only some of the loaded sessions have on record. */
export interface Recorded {
  /** Completes "There is no …". */
  what: string;
  /** The fact's columns that need it. A row has it if the first is known, or else if `known` holds. */
  columns: [string, ...string[]];
  known?: Condition;
  /** Whether only some rows have a value even where it is on record, as only in-laps have a pit time. */
  isOfSomeRows?: boolean;
  /** The kinds of session that can have it, if not all. */
  kinds?: readonly SessionKind[];
  /** The seasons in which the sport has had it, if not all. */
  era?: { first?: number; last?: number; saying: string };
  /** A column that tells why a session lacks it, with the reason that each value gives. */
  cause?: { column: string; reasons: Record<string, string | null> };
  /** Why a session lacks it, if that is always the same. */
  lacks?: string;
  /** Whether it comes with the history. */
  isOfHistory?: boolean;
  /** Whether an update can add it to laps from this source. */
  isFetched?: (source: LapOrigin) => boolean;
}

/** When a right figure misleads: if the rows behind it have several members of the dimension `pooling`, or if any meets `having`. */
export type Caveat = { warning: string } & ({ pooling: string } | { having: Condition[] });

export type Measure = Described &
  Aggregation & {
    /** Only rows that meet all of these take part. */
    where?: Condition[];
    /** The result is divided by this: 1000 turns stored milliseconds into seconds. */
    divisor?: number;
    /** Whether it depends on the circuit more than on the car, as a lap time or a speed does. */
    isOfCircuit?: boolean;
    coverage?: Coverage;
    caveat?: Caveat;
  };

export interface Hierarchy extends Described {
  /** Dimensions, from the top down. */
  levels: string[];
}

export interface Cube extends Described {
  name: string;
  fact: Fact;
  reach: Reach;
  /** A member inherits the first of these that it reads a column of. */
  recorded?: Recorded[];
  dimensions: Record<string, Dimension>;
  hierarchies: Record<string, Hierarchy>;
  measures: Record<string, Measure>;
  /** A dimension whose members seldom belong in one figure. A query that pools them is warned. */
  unmixable?: string;
  /** Questions that are easily asked and misread: any of `measures` with any of `dimensions`. */
  pitfalls?: { measures: string[]; dimensions: string[]; warning: string }[];
  /** What it means that no row passes a filter that begins with this text. With `before`, the sport had no such thing until that season. */
  absences?: { filter: string; saying: string; before?: number }[];
  /** What a drill-through shows of each row: dimensions, and the value behind each of some measures. */
  detail: { dimensions: string[]; values: Record<string, string> };
}
