import type { Row, Value } from '../../schema/table.ts';
import type { MemberInfo } from '../model/describe.ts';

export const OPERATORS = [
  'equals',
  'not_equals',
  'in',
  'not_in',
  'is',
  'contains',
  'not_contains',
  'starts_with',
  'ends_with',
  'gt',
  'gte',
  'lt',
  'lte',
  'between',
  'set',
  'not_set',
  'counted',
] as const;

export type Operator = (typeof OPERATORS)[number];

export interface Comparison {
  member: string;
  /** `equals` if left out. `is` matches text exactly; `counted` keeps the rows that a measure takes in. */
  op?: Operator;
  values?: Value[];
}

/** A string is the short form of the command line: "season=2023", "pace<90". */
export type Filter = string | Comparison | { and: Filter[] } | { or: Filter[] } | { not: Filter };

export interface Selection {
  /** All must hold. As an object, each member must equal its value, or one of its values. */
  where?: Filter[] | Record<string, Value | Value[]>;
  /** Members; "-pace" is descending. Unknown values come last. */
  order?: string[];
  limit?: number;
  offset?: number;
}

export interface RowSelection extends Selection {
  /** The columns to show, in this order: any of the usual ones, and any dimension of the cube. */
  columns?: string[];
}

export interface Query extends Selection {
  measures?: string[];
  /** Dimensions; "geography.location" is a hierarchy down to that level, "date.month" a date rounded down. */
  by?: string[];
  /** Adds a row for each leading part of `by`, and a grand total. */
  subtotals?: boolean;
}

export const REASON_CODES = [
  'did_not_exist',
  'not_loaded',
  'filters_exclude',
  'not_in_source',
] as const;

/** Why something is missing. */
export interface Reason {
  code: (typeof REASON_CODES)[number];
  message: string;
  /** What gets it, if it is not loaded. */
  command?: string;
}

/** A part of what was asked that an answer does not rest on. */
export interface Gap extends Reason {
  /** The members that are not known throughout. None if whole sessions are missing. */
  members: string[];
  /** Sessions or, for the records of a career, starts. */
  known: number;
  asked: number;
}

export interface Answer {
  data: Row[];
  columns: MemberInfo[];
  /** Whether there are more rows than the limit let through. */
  truncated: boolean;
  warnings: string[];
  /** Set if there is no row, or no value in any. Its message is among the warnings. */
  reason?: Reason;
  /** Set if the answer covers only a part of what was asked. Their messages are among the warnings. */
  gaps?: Gap[];
  /** For each measure, the indexes of the rows that have a gap. */
  partial?: Record<string, number[]>;
}

export const QUERY_LIMITS = {
  rows: 100_000,
  dimensions: 12,
  filterDepth: 8,
  filters: 100,
  filterValues: 1000,
  seconds: 10,
} as const;
