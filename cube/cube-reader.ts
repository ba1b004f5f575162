import { unique } from '../common/collections.ts';
import type { Dialect } from '../schema/ddl.ts';
import type { Row } from '../schema/table.ts';
import { answerOf, asTyped, columnsOf, spansOf, withColumns } from './answer.ts';
import { covered, type Question } from './coverage/covered.ts';
import type { Names } from './coverage/empty.ts';
import type { Snapshot } from './engines/engine.ts';
import { CUBES } from './model/cubes.ts';
import { isIntegerInRow } from './model/integers.ts';
import type { Cube } from './model/model.ts';
import { aliasesIn, type Aliases } from './query/aliases.ts';
import { commandOf, urlOf, type Equivalents, type WrittenQuery } from './query/equivalents.ts';
import { lookUp, QueryError } from './query/errors.ts';
import { ordering, planQuery, type Plan } from './query/plan.ts';
import type { Answer, Query, RowSelection, Selection } from './query/query.ts';
import { onPage, withSubtotals } from './query/subtotals.ts';
import { compileQuery, compileRows, type Statement } from './sql/compile.ts';
import { textDimensions } from './sql/fact-sql.ts';
import { standaloneSql } from './sql/standalone.ts';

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

  /** The warehouse as the user named it, for the commands that answers advise. */
  readonly db: string | undefined;

  constructor(snapshot: Snapshot, db?: string) {
    this.snapshot = snapshot;
    this.db = db;
  }

  async query(cube: string, query: Query): Promise<Answer> {
    const { plan, names } = await this.planWithNames(cube, query);
    if (query.subtotals && plan.measures.length === 0)
      throw new QueryError('Subtotals need a measure.');
    return this.covered(plan, query, names, async (probing) => {
      const { answer, spans } = await this.run(probing);
      if (query.subtotals) answer.data = await this.withTotals(plan, answer);
      return { answer, spans };
    });
  }

  /** The rows alone, for a caller that has warnings of its own. */
  async data(cube: string, query: Query): Promise<Row[]> {
    return this.dataOf(await this.plan(cube, query));
  }

  /** Drill-through: the facts behind a cell, one row each. */
  async rows(cube: string, { columns: asked = [], ...selection }: RowSelection): Promise<Answer> {
    const { detail, dimensions } = lookUp(CUBES, cube, 'cube');
    const usual = [...detail.dimensions, ...Object.keys(detail.values)];
    const members = {
      ...Object.fromEntries(Object.keys(dimensions).map((name) => [name, name])),
      ...detail.values,
    };
    const memberOf = (name: string): string => lookUp(members, name, 'column');
    const order = (selection.order ?? []).map(ordering);
    const shown = asked.length > 0 ? unique(asked) : usual;
    const further = unique([...shown, ...order.map(({ name }) => name)])
      .filter((name) => !usual.includes(name))
      .map(memberOf);
    const { plan: usualPlan, names: held } = await this.planWithNames(cube, {
      ...selection,
      order: [],
      by: detail.dimensions,
      measures: Object.values(detail.values),
    });
    if (usualPlan.tests.groups.length > 0)
      throw new QueryError('Single rows cannot be filtered on measures, only on dimensions.');
    // The usual columns are always read, so that the rows keep their order whichever are shown.
    const plan: Plan = {
      ...usualPlan,
      by: [
        ...usualPlan.by,
        ...further.map((name) => ({
          name,
          member: name,
          dimension: lookUp(dimensions, name, 'column'),
        })),
      ],
      order: order.map((by) => ({ ...by, name: memberOf(by.name) })),
    };
    const names = [...detail.dimensions, ...further, ...Object.keys(detail.values)];
    const columns = columnsOf(plan, isIntegerInRow).map((column, index) => ({
      ...column,
      name: names[index] ?? '',
      title: column.title.replace(/, \w+$/, ''),
    }));
    const statement = compileRows(plan, this.snapshot.source(plan.cube));
    // Single rows sum nothing up, so they have no gaps, only a reason if there are none.
    const filters = { ...plan, by: [], measures: [], order: [] };
    const run = (): ReturnType<Question['run']> => this.run(plan, statement, columns);
    return withColumns(await this.covered(filters, selection, held, run), shown);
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

  /** `dialect` is the warehouse's own, which a copy in memory may not share. */
  async equivalents(cube: string, query: WrittenQuery, dialect: Dialect): Promise<Equivalents> {
    const plan = await this.plan(cube, query);
    return {
      command: commandOf(cube, query, this.db),
      url: urlOf(cube, query),
      sql: standaloneSql({ ...plan, limit: query.limit ?? null }, dialect),
      dialect,
    };
  }

  private async plan(cube: string, query: Query): Promise<Plan> {
    return (await this.planWithNames(cube, query)).plan;
  }

  private async planWithNames(name: string, query: Query): Promise<{ plan: Plan; names: Names }> {
    const cube = lookUp(CUBES, name, 'cube');
    const membersOf = await this.snapshot.members(cube, textsIn(cube, query));
    const aliases = new Map<string, Aliases[]>();
    const names: Names = { membersOf, aliasesOf: (dimension) => aliases.get(dimension) };
    const plan = planQuery(cube, query, membersOf);
    if (plan.tests.unmatched.size === 0) return { plan, names };
    for (const dimension of plan.tests.unmatched)
      aliases.set(dimension, await this.aliases(cube, dimension));
    return { plan: planQuery(cube, query, membersOf, names.aliasesOf), names };
  }

  private async covered(
    plan: Plan,
    { where }: Selection,
    names: Names,
    run: Question['run'],
  ): Promise<Answer> {
    const ask = (other: Plan): Promise<Row[]> => this.dataOf(other);
    return asTyped(await covered(this.snapshot, { plan, where, names, run, ask }), this.db);
  }

  private async aliases(cube: Cube, dimension: string): Promise<Aliases[]> {
    const by = [dimension, ...(cube.dimensions[dimension]?.knownBy ?? [])];
    const [count] =
      Object.entries(cube.measures).find(
        ([, { aggregate, where }]) => aggregate === 'count' && !where,
      ) ?? [];
    const data = await this.data(cube.name, {
      by,
      where: [`${dimension}!=null`],
      order: count ? [`-${count}`] : [],
    });
    return data.map((row) => aliasesIn(row, by));
  }

  private async dataOf(plan: Plan): Promise<Row[]> {
    return (await this.run(plan)).answer.data;
  }

  private compile(plan: Plan): Statement {
    return compileQuery(plan, this.snapshot.source(plan.cube));
  }

  private async run(
    plan: Plan,
    { sql, values }: Statement = this.compile(plan),
    columns = columnsOf(plan),
  ): ReturnType<Question['run']> {
    const rows = await this.snapshot.db.query(sql, values);
    return {
      answer: answerOf(plan, rows, columns),
      spans: plan.tellsSpans ? spansOf(plan, rows) : [],
    };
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
    return this.dataOf(level);
  }
}
