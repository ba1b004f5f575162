// From the filters that a user wrote to tests that the compiler can trust.
import type { Value } from '../../schema/table.ts';
import type { Cube } from '../model/model.ts';
import { calledText, membersCalled, suggestion, type AliasesOf } from './aliases.ts';
import { lookUp, QueryError, quoted } from './errors.ts';
import {
  OPERATORS,
  QUERY_LIMITS,
  type Comparison,
  type Operator,
  type Selection,
} from './query.ts';
import { parseShortForm } from './short-form.ts';
import { matchingMembers, typedValue, type TextOperator } from './values.ts';

export type Test =
  | { kind: 'and' | 'or'; tests: Test[] }
  | { kind: 'not'; test: Test }
  | { kind: 'in'; member: string; values: Value[] }
  | { kind: 'gt' | 'gte' | 'lt' | 'lte'; member: string; value: Value }
  | { kind: 'unknown' | 'counted'; member: string };

export interface Tests {
  /** On rows, before they are grouped. */
  rows: Test[];
  /** On measures, after. */
  groups: Test[];
  warnings: string[];
  /** The dimensions whose aliases are needed, to make sense of a text. */
  unmatched: Set<string>;
}

/** The members of a text dimension. */
export type MembersOf = (dimension: string) => readonly string[];

const MOST_WARNINGS = 10;

const NEGATIONS: Partial<Record<Operator, Operator>> = {
  not_equals: 'equals',
  not_in: 'equals',
  not_contains: 'contains',
  set: 'not_set',
};

export function leavesOf(test: Test): Extract<Test, { member: string }>[] {
  if ('member' in test) return [test];
  return 'test' in test ? leavesOf(test.test) : test.tests.flatMap(leavesOf);
}

class FilterReader {
  readonly warnings: string[] = [];
  readonly unmatched = new Set<string>();
  private readonly cube: Cube;
  private readonly aliasesOf: AliasesOf;
  private readonly membersOf: MembersOf;
  private filters = 0;
  private values = 0;

  constructor(cube: Cube, membersOf: MembersOf, aliasesOf: AliasesOf) {
    this.aliasesOf = aliasesOf;
    this.cube = cube;
    this.membersOf = membersOf;
  }

  read(filter: unknown, depth: number): Test {
    if (depth > QUERY_LIMITS.filterDepth)
      throw new QueryError(`Filters nest deeper than the limit of ${QUERY_LIMITS.filterDepth}.`);
    if (++this.filters > QUERY_LIMITS.filters)
      throw new QueryError(`There are more filters than the limit of ${QUERY_LIMITS.filters}.`);
    if (typeof filter === 'string') {
      const { or } = parseShortForm(
        filter,
        (member, value) => matchingMembers(this.membersOf(member), 'equals', value).length > 0,
      );
      return this.read(or.length === 1 ? or[0] : { or }, depth);
    }
    const entries: [string, unknown][] =
      typeof filter === 'object' && filter !== null ? Object.entries(filter) : [];
    const [kind, inner] = (entries.length === 1 && entries[0]) || [];
    if (kind === 'not') return { kind, test: this.read(inner, depth + 1) };
    if ((kind === 'and' || kind === 'or') && Array.isArray(inner) && inner.length > 0) {
      return { kind, tests: inner.map((item) => this.read(item, depth + 1)) };
    }
    const keys = entries.map(([key]) => key);
    if (keys.includes('member') && keys.every((key) => ['member', 'op', 'values'].includes(key)))
      return this.comparison(filter as Comparison);
    throw new QueryError(
      'A filter is {"member", "op", "values"}, {"and": […]}, {"or": […]}, {"not": …} or a text such as "season=2023".',
    );
  }

  private comparison({ member, op = 'equals', values = [] }: Comparison): Test {
    if (typeof member !== 'string') throw new QueryError('The member of a filter must be a name.');
    const declared = Object.hasOwn(this.cube.dimensions, member)
      ? this.cube.dimensions[member]
      : undefined;
    if (!declared && !Object.hasOwn(this.cube.measures, member)) {
      lookUp(
        { ...this.cube.dimensions, ...this.cube.measures },
        member,
        `member of ${this.cube.name} called`,
      );
    }
    if (!OPERATORS.includes(op))
      throw new QueryError(
        `There is no operator ${quoted(op)}. Use one of ${OPERATORS.join(', ')}.`,
      );
    const positive = NEGATIONS[op];
    if (positive) return { kind: 'not', test: this.comparison({ member, op: positive, values }) };
    if (op === 'not_set') return { kind: 'unknown', member };
    if (op === 'counted') {
      lookUp(this.cube.measures, member, 'measure');
      return { kind: 'counted', member };
    }

    const type = declared?.type ?? 'number';
    const typed = this.checked(values, op, member).map((value) => typedValue(value, type, member));
    if (op === 'between') {
      const [from = null, to = null] = typed;
      return {
        kind: 'and',
        tests: [
          this.comparison({ member, op: 'gte', values: [from] }),
          this.comparison({ member, op: 'lte', values: [to] }),
        ],
      };
    }
    const known = typed.filter((value) => value !== null);
    const test =
      type === 'text'
        ? this.textTest(member, op === 'in' ? 'equals' : (op as TextOperator), known as string[])
        : plainTest(member, op, known);
    return known.length < typed.length
      ? { kind: 'or', tests: [test, { kind: 'unknown', member }] }
      : test;
  }

  private checked(values: unknown, op: Operator, member: string): unknown[] {
    const isOrdering = ['gt', 'gte', 'lt', 'lte', 'between'].includes(op);
    const wanted = op === 'between' ? 2 : isOrdering ? 1 : undefined;
    if (
      !Array.isArray(values) ||
      values.length === 0 ||
      values.length !== (wanted ?? values.length) ||
      (isOrdering && values.includes(null))
    ) {
      throw new QueryError(
        `The filter ${op} on ${member} needs a list of ${wanted === 2 ? 'two values' : wanted ? 'one value' : 'values'}.`,
      );
    }
    if ((this.values += values.length) > QUERY_LIMITS.filterValues) {
      throw new QueryError(
        `The filters have more values than the limit of ${QUERY_LIMITS.filterValues}.`,
      );
    }
    return values;
  }

  /** For a text that no member matches. */
  private guess(member: string, op: TextOperator, text: string): string[] {
    const aliases = this.aliasesOf(member);
    if (!aliases) this.unmatched.add(member);
    const { knownBy, findCalled = membersCalled } = this.cube.dimensions[member] ?? {};
    const { members, isSure } = findCalled(text, (op === 'equals' && knownBy && aliases) || []);
    const [likeliest, ...others] = members;
    if (this.warnings.length >= MOST_WARNINGS) return likeliest === undefined ? [] : [likeliest];
    if (likeliest === undefined)
      this.warn(
        `No ${member} ${op === 'contains' ? 'contains' : 'is'} ${quoted(text)}.${suggestion(text, aliases ?? [])}`,
      );
    else if (others.length > 0)
      this.warn(
        `The ${member} ${quoted(text)} is taken as ${quoted(likeliest)}. It could also be ${others
          .slice(0, 5)
          .map((other) => calledText(other, text, aliases ?? []))
          .join(' or ')}.`,
      );
    else if (!isSure) this.warn(`The ${member} ${quoted(text)} is taken as ${quoted(likeliest)}.`);
    return likeliest === undefined ? [] : [likeliest];
  }

  private warn(message: string): void {
    if (this.warnings.length < MOST_WARNINGS) this.warnings.push(message);
  }

  private textTest(member: string, op: TextOperator, texts: string[]): Test {
    const members = this.membersOf(member);
    const values = texts.flatMap((text) => {
      const matches = matchingMembers(members, op, text, this.cube.dimensions[member]);
      if (matches.length === 0 && (op === 'equals' || op === 'contains'))
        return this.guess(member, op, text);
      if (matches.length > 1 && op === 'equals')
        this.warn(
          `The ${member} ${quoted(text)} is each of ${matches.map(quoted).join(' and ')}. Write == to have just one.`,
        );
      return matches;
    });
    const { isRelated } = this.cube.dimensions[member] ?? {};
    for (const value of isRelated && op === 'equals' ? values : []) {
      const leftOut = members.filter(
        (other) => isRelated?.(value, other) && !values.includes(other),
      );
      if (leftOut.length > 0)
        this.warn(
          `The ${member} ${quoted(value)} leaves out ${leftOut.map(quoted).join(', ')}, which the results list apart. With F1DB, a car counts for its chassis, whatever its engine.`,
        );
    }
    return { kind: 'in', member, values: [...new Set(values)] };
  }
}

function plainTest(member: string, op: Operator, values: Value[]): Test {
  if (op === 'equals' || op === 'in' || op === 'is') return { kind: 'in', member, values };
  if (op === 'gt' || op === 'gte' || op === 'lt' || op === 'lte')
    return { kind: op, member, value: values[0] ?? null };
  throw new QueryError(`The filter ${op} is for text, which ${member} is not.`);
}

function conjuncts(test: Test): Test[] {
  return test.kind === 'and' ? test.tests.flatMap(conjuncts) : [test];
}

function filterList(where: Selection['where'] = []): Extract<Selection['where'], unknown[]> {
  return Array.isArray(where)
    ? where
    : Object.entries(where).map(([member, values]) => ({ member, values: [values].flat() }));
}

export function readFilters(
  cube: Cube,
  where: Selection['where'],
  membersOf: MembersOf,
  aliasesOf: AliasesOf = () => undefined,
): Tests {
  const reader = new FilterReader(cube, membersOf, aliasesOf);
  const tests: Tests = {
    rows: [],
    groups: [],
    warnings: reader.warnings,
    unmatched: reader.unmatched,
  };
  for (const test of filterList(where).flatMap((filter) => conjuncts(reader.read(filter, 1)))) {
    const onMeasures = leavesOf(test).map(
      ({ kind, member }) => kind !== 'counted' && Object.hasOwn(cube.measures, member),
    );
    if (new Set(onMeasures).size > 1) {
      throw new QueryError(
        'One "or" or "not" cannot mix dimensions and measures: the first filter rows, the second groups.',
      );
    }
    tests[onMeasures[0] ? 'groups' : 'rows'].push(test);
  }
  return tests;
}
