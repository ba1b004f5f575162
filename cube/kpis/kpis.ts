import { groupBy, isKnown, unique } from '../../common/collections.ts';
import { median, sum } from '../../common/statistics.ts';
import type { Row } from '../../schema/table.ts';
import { UNKNOWN } from '../../schema/tables/shared-dimensions.ts';
import { notInSource } from '../coverage/causes.ts';
import type { CubeReader } from '../cube-reader.ts';
import { memberInfo, type MemberInfo } from '../model/describe.ts';
import { lookUp, QueryError } from '../query/errors.ts';
import type { Answer, Filter, Reason } from '../query/query.ts';
import { drs } from './drs.ts';
import type { Figures, Kpi, KpiContext, Sample, Target } from './kpi.ts';
import { braking, pace, speed } from './season-change.ts';
import { teammateGap } from './teammate-gap.ts';

export const KPIS: Record<string, Kpi> = { pace, 'teammate-gap': teammateGap, speed, braking, drs };

export interface KpiQuery {
  season: number;
  /** By default the season before. */
  baseline?: number;
  grandPrix?: string;
  team?: string;
  basis?: 'clean' | 'all';
  /** Overrides the KPI's own target, in the unit of its figure. */
  target?: number;
  /** Overrides the target for top speed of the `drs` KPI. */
  topSpeedTarget?: number;
}

export interface KpiInfo {
  name: string;
  title: string;
  description: string;
  figures: MemberInfo[];
  targets: Target[];
  caveat?: string;
}

export interface KpiAnswer {
  kpi: KpiInfo;
  /** A row per team. */
  data: Row[];
  /** A row per team and Grand Prix. */
  grands_prix: Row[];
  /** A row per team and driver. */
  drivers: Row[];
  warnings: string[];
  /** Set if no team has laps. */
  reason?: Reason;
}

export function describeKpi(name: string): KpiInfo {
  const { title, description, figures, targets, caveat } = lookUp(KPIS, name, 'KPI');
  return {
    name,
    title,
    description,
    figures: Object.entries(figures).map(([figure, described]) => memberInfo(figure, described)),
    targets,
    ...(caveat && { caveat }),
  };
}

function medians(kpi: Kpi, samples: readonly Sample[]): Figures {
  const names = unique([
    ...Object.keys(kpi.figures),
    ...samples.flatMap(({ figures }) => Object.keys(figures)),
  ]);
  const rounded = (value: number | null): number | null => value && Math.round(value * 1e9) / 1e9;
  return Object.fromEntries(
    names.map((name) => [
      name,
      rounded(median(samples.map(({ figures }) => figures[name]).filter(isKnown))),
    ]),
  );
}

function statusOf(targets: readonly Target[], figures: Figures): 'met' | 'missed' | 'no_data' {
  const verdicts = targets.map(({ figure, bound, value }) => {
    const measured = figures[figure] ?? null;
    return measured === null ? null : bound === 'at_most' ? measured <= value : measured >= value;
  });
  return verdicts.includes(null) ? 'no_data' : verdicts.includes(false) ? 'missed' : 'met';
}

function summary(
  kpi: Kpi,
  context: KpiContext,
  samples: readonly Sample[],
  field: readonly Sample[],
): Row {
  const figures = medians(kpi, samples);
  const fieldFigures = medians(kpi, field);
  const judged = kpi.targets.map(({ figure }) => figure);
  const counted = samples.filter((sample) =>
    judged.some((figure) => isKnown(sample.figures[figure])),
  );
  const status = statusOf(kpi.targets, figures);
  return {
    ...figures,
    ...(kpi.hasField &&
      Object.fromEntries(judged.map((name) => [`field_${name}`, fieldFigures[name] ?? null]))),
    ...kpi.summarise?.(samples),
    ...Object.fromEntries(kpi.targets.map(({ name, value }) => [name, value])),
    status,
    ...Object.fromEntries(
      kpi.targets.flatMap((target) =>
        target.verdict ? [[target.verdict, statusOf([target], figures)]] : [],
      ),
    ),
    laps: sum(counted.map(({ laps }) => laps)),
    races: counted.length,
    reason: status === 'no_data' ? kpi.whyNoData(context, samples) : null,
  };
}

function withTargets(kpi: Kpi, { target, topSpeedTarget }: KpiQuery): Kpi {
  const set = Object.entries({ target, top_speed_target: topSpeedTarget }).filter(
    ([, value]) => value !== undefined,
  );
  for (const [name, value] of set) {
    if (!Number.isFinite(value)) throw new QueryError('A target must be a number, such as -1.5.');
    if (!kpi.targets.some((own) => own.name === name))
      throw new QueryError(`The KPI ${kpi.title} has no ${name}.`);
  }
  const values = new Map(set);
  return {
    ...kpi,
    targets: kpi.targets.map((own) => ({ ...own, value: values.get(own.name) ?? own.value })),
  };
}

const noTeams = (season: number): Reason =>
  notInSource(`A KPI is a team's, and the race laps of ${season} that are loaded name no team.`);

/** A KPI for each team that raced in the season, with the Grands Prix and the drivers behind it. */
export async function runKpi(
  reader: CubeReader,
  name: string,
  query: KpiQuery,
): Promise<KpiAnswer> {
  const kpi = withTargets(lookUp(KPIS, name, 'KPI'), query);
  const { season, baseline = season - 1, basis = 'clean' } = query;
  if (!Number.isInteger(season) || !Number.isInteger(baseline))
    throw new QueryError('A KPI needs a season, such as 2023.');
  if (basis !== 'clean' && basis !== 'all')
    throw new QueryError('The basis of a KPI is clean or all.');
  const only = (member: string, value?: string): Filter[] =>
    value === undefined ? [] : [{ member, values: [value] }];

  // The baseline's races are not narrowed: a Grand Prix may have had another name then.
  const racesOf = (year: number): Filter[] => [
    'session=race',
    `season=${year}`,
    ...(year === season ? only('grand_prix', query.grandPrix) : []),
  ];
  const entered = await reader.query('laps', {
    by: ['team'],
    measures: ['lap_count'],
    where: [...racesOf(season), ...only('team', query.team)],
  });
  const teams = entered.data.map(({ team }) => team ?? null).filter((team) => team !== UNKNOWN);
  const reason = entered.reason ?? (teams.length === 0 ? noTeams(season) : undefined);
  const info = { ...describeKpi(name), targets: kpi.targets };
  if (reason) {
    const warnings = unique([...entered.warnings, reason.message]);
    return { kpi: info, data: [], grands_prix: [], drivers: [], warnings, reason };
  }

  // Only the gaps of these are told: their figures pool circuits, which the KPI does not.
  const measures = ['lap_count', ...(kpi.restsOn ? [kpi.restsOn] : [])];
  const coverageOf = (year: number): Promise<Answer> =>
    reader.query('laps', { measures, where: racesOf(year) });
  const { gaps = [] } = await coverageOf(season);
  const before = kpi.hasBaseline ? await coverageOf(baseline) : undefined;
  const context: KpiContext = {
    season,
    baseline,
    basis,
    whyNoBaseline: before?.reason?.message,
    ask: (year, measures, by, where) =>
      reader.data('laps', { measures, by, where: [...racesOf(year), ...where] }),
  };

  const field = kpi.hasField ? await kpi.sample(context, []) : [];
  const byTeam = groupBy(await kpi.sample(context, ['team']), ({ members }) => members.team);
  const byDriver = groupBy(
    await kpi.sample(context, ['team', 'driver']),
    ({ members }) => members.team,
  );
  const seasons = { season, ...(kpi.hasBaseline && { baseline }) };
  const fieldAt = ({ members }: Sample): Sample[] =>
    field.filter((sample) => sample.members.grand_prix === members.grand_prix);
  return {
    kpi: info,
    data: teams.map((team) => ({
      team,
      ...seasons,
      ...summary(kpi, context, byTeam.get(team) ?? [], field),
    })),
    grands_prix: teams.flatMap((team) =>
      (byTeam.get(team) ?? []).map((sample) => ({
        team,
        grand_prix: sample.members.grand_prix ?? null,
        ...sample.more,
        ...summary(kpi, context, [sample], fieldAt(sample)),
      })),
    ),
    drivers: teams.flatMap((team) =>
      [...groupBy(byDriver.get(team) ?? [], ({ members }) => members.driver ?? null)].map(
        ([driver, samples]) => ({ team, driver, ...summary(kpi, context, samples, field) }),
      ),
    ),
    warnings: unique([
      ...entered.warnings,
      ...gaps.map(({ message }) => message),
      ...(before?.gaps ?? []).map(({ message }) => `Baseline: ${message}`),
      ...(kpi.warningsOf?.(context, field) ?? []),
      ...(kpi.caveat ? [kpi.caveat] : []),
    ]),
  };
}

export const KPI_LEVELS = ['team', 'grand_prix', 'driver'] as const;

export function rowsAt(answer: KpiAnswer, level: (typeof KPI_LEVELS)[number] = 'team'): Row[] {
  return { team: answer.data, grand_prix: answer.grands_prix, driver: answer.drivers }[level];
}
