import { isKnown } from '../common/collections.ts';
import type { Row } from '../schema/table.ts';
import type { Snapshot } from './engines/engine.ts';
import { CUBES } from './model/cubes.ts';
import { memberInfo, type MemberInfo } from './model/describe.ts';
import type { Cube } from './model/model.ts';
import { aliasesIn, type Aliases } from './query/aliases.ts';
import { coveragePlan, gapsIn } from './coverage/starts.ts';
import { lookUp, QueryError } from './query/errors.ts';
import { ordering, planQuery, type Plan } from './query/plan.ts';
import type { Answer, Query, Selection } from './query/query.ts';
import { onPage, withSubtotals } from './query/subtotals.ts';
import { pooledCircuits } from './query/warnings.ts';
import { caveatColumn, compileQuery, compileRows, type Statement } from './sql/compile.ts';
import { textDimensions } from './sql/fact-sql.ts';

function columnsOf({ cube, by, measures }: Plan): MemberInfo[] {
  return [
    ...by.map(({ name, dimension }) => memberInfo(name, dimension)),
    ...measures.map((name) => memberInfo(name, lookUp(cube.measures, name, 'measure'))),
  ];
}

/**
 * Rounds to the double nearest to nine decimals, which MariaDB's driver can miss by a digit. It
 * also turns -0 into 0.
 */
function settled(value: number): number {
  if (Number.isInteger(value)) return value + 0;
  return Math.abs(value) < 1e6 ? Math.round(value * 1e9) / 1e9 + 0 : Number(value.toPrecision(15));
}

/** The text dimensions whose members a query may need. Listing one too many only costs time. */
function textsIn(cube: Cube, { where = [], measures = [] }: Query): string[] {
  const words = new Set<string>();
  // Not by recursion: the depth of the filters has yet to be checked.
  for (const open: unknown[] = [where]; open.length > 0;) {
    const next = open.pop();
    if (typeof next === 'string') for (const word of next.match(/\w+/g) ?? []) words.add(word);
    else if (typeof next === 'object' && next !== null)
      for (const entry of Object.entries(next)) open.push(...entry);
  }
  return textDimensions(cube).filter(
    (name) => words.has(name) || (name === cube.unmixable && measures.length > 0),
  );
}

/**
 * Runs queries against one snapshot of the warehouse, so that their answers agree with each other.
 */
export class CubeReader {
  readonly snapshot: Snapshot;

  constructor(snapshot: Snapshot) {
    this.snapshot = snapshot;
  }

  async query(cube: string, query: Query): Promise<Answer> {
    const plan = await this.plan(cube, query);
    const answer = await this.run(plan, this.compile(plan), columnsOf(plan));
    answer.warnings.push(...(await this.whyUnknown(plan, answer)));
    if (query.subtotals && plan.measures.length === 0)
      throw new QueryError('Subtotals need a measure.');
    const data = query.subtotals ? await this.withTotals(plan, answer) : answer.data;
    const recorded = coveragePlan(plan, answer.data);
    if (!recorded) return { ...answer, data };
    const starts = await this.run(recorded, this.compile(recorded), columnsOf(recorded));
    const { partial, warnings } = gapsIn(plan, data, recorded, starts.data);
    answer.warnings.push(...warnings);
    return { ...answer, data, ...(warnings.length > 0 && { partial }) };
  }

  /** The rows alone, for a caller that has warnings of its own. */
  async data(cube: string, query: Query): Promise<Row[]> {
    const plan = await this.plan(cube, query);
    return (await this.run(plan, this.compile(plan), columnsOf(plan))).data;
  }

  /** Drill-through: the facts behind a cell, one row each. */
  async rows(cube: string, selection: Selection): Promise<Answer> {
    const { dimensions, values } = lookUp(CUBES, cube, 'cube').detail;
    const shown = { ...Object.fromEntries(dimensions.map((name) => [name, name])), ...values };
    const order = selection.order
      ?.map(ordering)
      .map(({ name, isDescending }) => (isDescending ? '-' : '') + lookUp(shown, name, 'column'));
    const plan = await this.plan(cube, {
      ...selection,
      order,
      by: dimensions,
      measures: Object.values(values),
    });
    if (plan.tests.groups.length > 0)
      throw new QueryError('Single rows cannot be filtered on measures, only on dimensions.');
    const names = Object.keys(shown);
    const columns = columnsOf(plan).map((column, index) => ({
      ...column,
      name: names[index] ?? '',
      title: column.title.replace(/, \w+$/, ''),
    }));
    return this.run(plan, compileRows(plan, this.snapshot.source(plan.cube)), columns);
  }

  /** The members of a dimension that the facts in `selection` have, in their own order. */
  members(cube: string, dimension: string, selection: Selection = {}): Promise<Answer> {
    return this.query(cube, { ...selection, by: [dimension] });
  }

  /** The number of rows that a query has without its limit. */
  async count(cube: string, query: Query): Promise<number> {
    const { sql, values } = this.compile({ ...(await this.plan(cube, query)), limit: null });
    const [row] = await this.snapshot.db.query<{ n: number }>(
      `SELECT COUNT(*) AS n FROM (${sql}) counted`,
      values,
    );
    return row?.n ?? 0;
  }

  async sql(cube: string, query: Query): Promise<Statement> {
    return this.compile(await this.plan(cube, query));
  }

  private async plan(name: string, query: Query): Promise<Plan> {
    const cube = lookUp(CUBES, name, 'cube');
    const members = await this.snapshot.members(cube, textsIn(cube, query));
    const plan = planQuery(cube, query, members);
    if (plan.tests.unmatched.size === 0) return plan;
    const aliases = new Map<string, Aliases[]>();
    for (const dimension of plan.tests.unmatched)
      aliases.set(dimension, await this.aliases(cube, dimension));
    return planQuery(cube, query, members, (dimension) => aliases.get(dimension));
  }

  private async aliases(cube: Cube, dimension: string): Promise<Aliases[]> {
    const by = [dimension, ...(cube.dimensions[dimension]?.knownBy ?? [])];
    const [count] =
      Object.entries(cube.measures).find(
        ([, { aggregate, where }]) => aggregate === 'count' && !where,
      ) ?? [];
    const { data } = await this.query(cube.name, {
      by,
      where: [`${dimension}!=null`],
      order: count ? [`-${count}`] : [],
    });
    return data.map((row) => aliasesIn(row, by));
  }

  /**
   * Warnings that explain why a measure is unknown in some rows, where the cube declares reasons.
   */
  private async whyUnknown(plan: Plan, { data }: Answer): Promise<string[]> {
    const names = plan.measures.filter(
      (name) => plan.cube.measures[name]?.unknownBy && data.some((row) => row[name] === null),
    );
    const unknownBy = plan.cube.measures[names[0] ?? '']?.unknownBy;
    if (!unknownBy) return [];
    const { by } = await this.plan(plan.cube.name, { by: [unknownBy.dimension] });
    const causes = {
      ...plan,
      by,
      measures: [],
      ofCircuit: [],
      order: [],
      limit: null,
      offset: 0,
      tests: { ...plan.tests, groups: [] },
    };
    const found = await this.run(causes, this.compile(causes), columnsOf(causes));
    const reasons = found.data
      .map((row) => unknownBy.reasons[String(row[unknownBy.dimension])])
      .filter(isKnown);
    return reasons.length > 0
      ? [`There is no ${names.join(' or ')} for some of these laps: ${reasons.join('; ')}.`]
      : [];
  }

  private compile(plan: Plan): Statement {
    return compileQuery(plan, this.snapshot.source(plan.cube));
  }

  private async run(
    plan: Plan,
    { sql, values }: Statement,
    columns: MemberInfo[],
  ): Promise<Answer> {
    const rows = await this.snapshot.db.query(sql, values);
    const keys = columns.map(({ name, type }, index) => ({
      name,
      column: `c${index}`,
      isBoolean: type === 'boolean',
    }));
    const data = rows.slice(0, plan.limit ?? undefined).map((stored) => {
      const row: Row = {};
      for (const { name, column, isBoolean } of keys) {
        const value = stored[column] ?? null;
        // MySQL's booleans are numbers.
        row[name] =
          isBoolean && value !== null
            ? Boolean(value)
            : typeof value === 'number'
              ? settled(value)
              : value;
      }
      return row;
    });
    const { warnings } = plan.tests;
    const pooling = rows.some(({ pooled }) => pooled) && pooledCircuits(plan.cube, plan.ofCircuit);
    const caveats = plan.measures
      .filter((name) => rows.some((row) => row[caveatColumn(name)]))
      .map((name) => plan.cube.measures[name]?.caveat?.warning);
    for (const warning of [pooling, ...caveats])
      if (warning && !warnings.includes(warning)) warnings.push(warning);
    return { data, columns, truncated: rows.length > data.length, warnings };
  }

  private async withTotals(plan: Plan, answer: Answer): Promise<Row[]> {
    const totals: Row[][] = [];
    for (let depth = 0; depth < plan.by.length; depth++)
      totals.push(await this.totals(plan, depth, answer));
    return withSubtotals(
      answer.data,
      totals,
      plan.by.map(({ name }) => name),
    );
  }

  /**
   * The subtotals of one level. Each level takes its own query, as MariaDB has no GROUPING and
   * medians do not roll up.
   */
  private async totals(plan: Plan, depth: number, { data }: Answer): Promise<Row[]> {
    const by = plan.by.slice(0, depth);
    const level = {
      ...plan,
      by,
      order: [],
      limit: null,
      offset: 0,
      tests: { ...plan.tests, groups: onPage(by, data) },
    };
    return (await this.run(level, this.compile(level), columnsOf(level))).data;
  }
}
