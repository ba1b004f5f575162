// The package's public API. Everything else may change between releases.
import { openCubes, type Cubes, type OpenOptions } from './cube/open.ts';

export { UserError } from './common/errors.ts';
export { load } from './etl/load.ts';
export { remove } from './etl/remove.ts';

export type { Progress } from './common/progress.ts';
export type { SessionKind } from './racing/sessions.ts';
export type { ComparedLap, CompareQuery, Comparison } from './cube/compare/compare.ts';
export type { Backtest, BacktestQuery } from './cube/forecast/backtest.ts';
export type { Forecast, ForecastQuery } from './cube/forecast/forecast.ts';
export type { WinChances } from './cube/forecast/in-race.ts';
export type { KpiAnswer, KpiQuery } from './cube/kpis/kpis.ts';
export type { OpenOptions } from './cube/open.ts';
export type {
  Answer,
  Filter,
  Gap,
  Query,
  Reason,
  RowSelection,
  Selection,
} from './cube/query/query.ts';
export type { ReportQuery } from './cube/reports/reports.ts';
export type { ReviewQuery } from './cube/review/facts.ts';
export type { Review } from './cube/review/review.ts';
export type { Strategy, StrategyQuery } from './cube/strategy/answer.ts';
export type { Title, TitleQuery } from './cube/title/title.ts';
export type { LoadOptions } from './etl/options.ts';
export type { RemoveOptions } from './etl/remove.ts';
export type { StoredSession } from './etl/store/removal.ts';
export type { LoadedSession, LoadIssue, LoadSummary } from './etl/summary.ts';
export type { Row, Value } from './schema/table.ts';

/** The cubes of a warehouse. They follow its loads until they are closed. */
export type OpenCube = Pick<
  Cubes,
  | 'query'
  | 'rows'
  | 'kpi'
  | 'report'
  | 'review'
  | 'strategy'
  | 'forecast'
  | 'winChances'
  | 'backtest'
  | 'title'
  | 'compare'
  | 'close'
>;

export function openCube(options?: OpenOptions): Promise<OpenCube> {
  return openCubes(options);
}
