// What a KPI declares, and the helpers that the KPIs share.
import type { Row } from '../../schema/table.ts';
import type { Described } from '../model/model.ts';
import type { Filter } from '../query/query.ts';

/** Whose figures: the whole field's, each team's, or each driver's within a team. */
export type Level = [] | ['team'] | ['team', 'driver'];

export type Figures = Record<string, number | null>;

/** A KPI at one Grand Prix. A season's figure is the median of these. */
export interface Sample {
  /** The sample's `grand_prix`, and its team and driver as far as its level has them. */
  members: Row;
  figures: Figures;
  laps: number;
  /** Further columns to show for this Grand Prix. */
  more?: Row;
}

export interface KpiContext {
  season: number;
  baseline: number;
  basis: 'clean' | 'all';
  /** Why the baseline has no race laps at all, if the KPI needs them. */
  whyNoBaseline?: string;
  /**
   * Queries a season's race laps. A chosen Grand Prix narrows the KPI's season, but not the
   * baseline.
   */
  ask: (season: number, measures: string[], by: string[], where: Filter[]) => Promise<Row[]>;
}

export interface Target {
  /** The name of the answer's column that shows the target. */
  name: string;
  figure: string;
  /** The figure must be at most, or at least, the value. */
  bound: 'at_most' | 'at_least';
  value: number;
  /** The name of the column for this target's own verdict, where a KPI has several targets. */
  verdict?: string;
}

export interface Kpi extends Described {
  /** The first figure is the headline. */
  figures: Record<string, Described>;
  targets: Target[];
  /** What must be said beside the figures. */
  caveat?: string;
  /** A measure of `laps` that it needs, and whose gaps it has. */
  restsOn?: string;
  hasBaseline: boolean;
  /** Whether the whole field has a figure to stand beside a team's. */
  hasField: boolean;
  sample(context: KpiContext, level: Level): Promise<Sample[]>;
  /** Further columns for a summary of samples, besides their medians. */
  summarise?: (samples: readonly Sample[]) => Row;
  warningsOf?: (context: KpiContext, samples: readonly Sample[]) => string[];
  whyNoData(context: KpiContext, samples: readonly Sample[]): string;
}

export function changePct(now: number | null, before: number | null): number | null {
  return now === null || !before ? null : (now / before - 1) * 100;
}

export function percentage(title: string, description: string): Described {
  return { title, description, unit: '%', format: 'gap' };
}

/** Clean laps on dry tyres, or every lap. */
export function basisFilters({ basis }: KpiContext): Filter[] {
  return basis === 'clean'
    ? ['lap_kind=clean', { not: { member: 'tyre_type', op: 'is', values: ['wet'] } }]
    : [];
}
