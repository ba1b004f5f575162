import { adviceAsTyped } from '../common/command-line.ts';
import { within } from '../common/promises.ts';
import { openWarehouse } from '../warehouse/open.ts';
import { requireLastLoad, type LoadRecord } from '../warehouse/state.ts';
import type { Warehouse } from '../warehouse/warehouse.ts';
import { Catalogue } from './compare/catalogue.ts';
import type { CompareQuery, Comparison } from './compare/compare.ts';
import { CubeReader } from './cube-reader.ts';
import { databaseEngine } from './engines/database-engine.ts';
import { CubeNotHeld, type Engine, type EngineName } from './engines/engine.ts';
import { Lanes } from './engines/lanes.ts';
import type { Backtest, BacktestQuery } from './forecast/backtest.ts';
import type { Forecast, ForecastQuery } from './forecast/forecast.ts';
import type { WinChances } from './forecast/in-race.ts';
import type { ProspectQuery, ReadProspect } from './forecast/prospect.ts';
import { runKpi, type KpiAnswer, type KpiQuery } from './kpis/kpis.ts';
import { liveOf, type Live } from './live.ts';
import { CUBES } from './model/cubes.ts';
import type { Equivalents, WrittenQuery } from './query/equivalents.ts';
import { lookUp, QueryError, QueryTimeoutError } from './query/errors.ts';
import {
  QUERY_LIMITS,
  type Answer,
  type Query,
  type Reason,
  type RowSelection,
} from './query/query.ts';
import { runReport, type ReportQuery } from './reports/reports.ts';
import type { ReviewQuery } from './review/facts.ts';
import type { Review } from './review/review.ts';
import type { Strategy, StrategyQuery } from './strategy/answer.ts';
import type { Title, TitleQuery } from './title/title.ts';

export interface OpenOptions {
  /** A `mysql://` URL or a DuckDB file. By default `DATABASE_URL`, else `warehouse.duckdb`. */
  db?: string;
  /** `memory`, the default, answers from a copy; `database` sends the SQL to the warehouse. */
  engine?: EngineName;
  /** How long one question may take. */
  timeoutSeconds?: number;
}

/** The cubes of one warehouse. They follow its loads until they are closed. */
export class Cubes {
  readonly engine: Engine;
  private readonly warehouse: Warehouse;
  private readonly timeoutSeconds: number;
  private readonly namedDb: string | undefined;
  private readonly lanes = new Lanes();
  private catalogue = new Catalogue();

  constructor(warehouse: Warehouse, engine: Engine, timeoutSeconds: number, namedDb?: string) {
    this.namedDb = namedDb;
    this.warehouse = warehouse;
    this.engine = engine;
    this.timeoutSeconds = timeoutSeconds;
  }

  /** Runs `work` on the newest state of the warehouse, within the time limit. */
  async ask<Result>(
    work: (reader: CubeReader, load: LoadRecord) => Promise<Result>,
  ): Promise<Result> {
    await this.engine.currentLoad();
    const stopper = new AbortController();
    const answer = this.lanes.run(
      (signal) =>
        this.engine.use(
          (snapshot) => work(new CubeReader(snapshot, this.namedDb), snapshot.load),
          signal,
        ),
      stopper.signal,
    );
    try {
      return await within(
        this.timeoutSeconds * 1000,
        answer,
        () => new QueryTimeoutError(this.timeoutSeconds),
      );
    } catch (error) {
      if (error instanceof QueryTimeoutError) stopper.abort();
      if (error instanceof QueryError) error.message = adviceAsTyped(error.message, this.namedDb);
      if (!(error instanceof CubeNotHeld)) throw error;
      // The time spent copying the cube into memory does not count towards the time limit.
      await error.ready;
      return this.ask(work);
    }
  }

  query(cube: string, query: Query): Promise<Answer> {
    return this.ask((reader) => reader.query(cube, query));
  }

  rows(cube: string, selection: RowSelection = {}): Promise<Answer> {
    return this.ask((reader) => reader.rows(cube, selection));
  }

  equivalents(cube: string, query: WrittenQuery): Promise<Equivalents> {
    return this.ask((reader) => reader.equivalents(cube, query, this.warehouse.dialect));
  }

  kpi(name: string, query: KpiQuery): Promise<KpiAnswer> {
    return this.ask((reader) => runKpi(reader, name, query));
  }

  report(name: string, query?: ReportQuery): Promise<Answer> {
    return this.ask((reader) => runReport(reader, name, query));
  }

  async review(query: ReviewQuery): Promise<Review> {
    const { runReview } = await import('./review/review.ts');
    return this.ask((reader) => runReview(reader, query));
  }

  async strategy(query: StrategyQuery): Promise<Strategy> {
    const { answerQuestion, readQuestion } = await import('./strategy/strategy.ts');
    return answerQuestion(await this.ask((reader) => readQuestion(reader, query)));
  }

  async forecast(query: ForecastQuery): Promise<Forecast> {
    if (query.lap !== undefined) {
      const { forecastFromLap } = await import('./forecast/in-race.ts');
      return forecastFromLap(await this.prospect(query), query);
    }
    const { runForecast } = await import('./forecast/forecast.ts');
    return this.ask((reader) => runForecast(reader, query));
  }

  async winChances(query: ProspectQuery): Promise<WinChances> {
    const { winChances } = await import('./forecast/in-race.ts');
    return winChances(await this.prospect(query));
  }

  async backtest(query: BacktestQuery): Promise<Backtest> {
    if (query.at?.length) {
      const { runInRaceBacktest } = await import('./forecast/in-race-backtest.ts');
      return runInRaceBacktest((work) => this.ask(work), query);
    }
    const { runBacktest } = await import('./forecast/backtest.ts');
    return this.ask((reader) => runBacktest(reader, query));
  }

  async title(query: TitleQuery): Promise<Title> {
    const { draftTitle, finishTitle } = await import('./title/title.ts');
    return finishTitle(await this.ask((reader) => draftTitle(reader, query)));
  }

  async compare(query: CompareQuery): Promise<Comparison> {
    const { runCompare } = await import('./compare/compare.ts');
    const { warehouse, timeoutSeconds } = this;
    const read = (warehouse.readOften ?? warehouse.read).bind(warehouse);
    const stopper = new AbortController();
    const answer = read(
      async (db) => runCompare(db, (this.catalogue = await this.catalogue.asOf(db)), query),
      stopper.signal,
    );
    return within(
      timeoutSeconds * 1000,
      answer,
      () => (stopper.abort(), new QueryTimeoutError(timeoutSeconds)),
    );
  }

  async live(): Promise<Live> {
    // The notice is read first, so that the load is at least as new as the notice.
    const notice = await this.warehouse.readNotice();
    return liveOf(notice, await this.engine.currentLoad(), this.namedDb);
  }

  async close(): Promise<void> {
    await this.engine.close();
    await this.warehouse.close();
  }

  private async prospect(query: ProspectQuery): Promise<ReadProspect | Reason> {
    const { readProspect } = await import('./forecast/prospect.ts');
    return this.ask((reader) => readProspect(reader, query));
  }
}

/**
 * `first` are the cubes to copy into memory at once; the others follow when they are queried. With
 * `isForOneQuestion`, a DuckDB file is queried directly, which is quicker than making a copy.
 */
export async function openCubes(
  options: OpenOptions = {},
  first: readonly string[] = [],
  isForOneQuestion = false,
): Promise<Cubes> {
  const cubes = first.map((name) => lookUp(CUBES, name, 'cube'));
  const warehouse = await openWarehouse(options.db);
  const isDirect = isForOneQuestion && 'staysOpen' in warehouse;
  if (isDirect) warehouse.staysOpen = true;
  try {
    const load = await requireLastLoad(warehouse);
    const engine =
      options.engine === 'database' || isDirect
        ? databaseEngine(warehouse, load)
        : await (await import('./engines/memory-engine.ts')).memoryEngine(warehouse, cubes);
    return new Cubes(warehouse, engine, options.timeoutSeconds ?? QUERY_LIMITS.seconds, options.db);
  } catch (error) {
    await warehouse.close();
    throw error;
  }
}
