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

export interface Query extends Selection {
  measures?: string[];
  /** Dimensions; "geography.location" is a hierarchy down to that level, "date.month" a date rounded down. */
  by?: string[];
  /** Adds a row for each leading part of `by`, and a grand total. */
  subtotals?: boolean;
}

export interface Answer {
  data: Row[];
  columns: MemberInfo[];
  /** Whether there are more rows than the limit let through. */
  truncated: boolean;
  warnings: string[];
  /**
   * For each measure, the indexes of the rows in which it is on record for only some races, or
   * none.
   */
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
