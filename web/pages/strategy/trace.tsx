// A plan's race beside the real one, lap by lap.
import type { LineSeriesOption } from 'echarts';
import type { JSX } from 'preact';
import { indexBy, isKnown } from '../../../common/collections.ts';
import type { Strategy, StrategyRace, TracePoint } from '../../../cube/strategy/answer.ts';
import { numberOf, type Loaded, type Row } from '../../api.ts';
import { driverLines, shadedLaps } from '../../charts/lap-lines.ts';
import { lineEnds, type LineEnd } from '../../charts/line-ends.ts';
import {
  columnNamed,
  driverName,
  lapAxis,
  legend,
  rowTooltip,
  valueAxis,
} from '../../charts/parts.ts';
import { STATUS_OF_FLAG, type Liveries } from '../../colours.ts';
import { ChartCard } from '../../components/card.tsx';
import type { Column } from '../../components/table.tsx';
import type { PageProps } from '../../page-filters.ts';
import { themeColour } from '../../theme.ts';
import { useGaps, withoutStoppages } from '../race/lap-charts.tsx';

const HEIGHT_PX = 420;
const AXES_PX = 80;
const AXIS_STEP_S = 10;

const columnsWith = (otherTitle: string): Column[] => [
  { name: 'lap_number', title: 'Lap' },
  { name: 'plan_gap', title: 'Your plan', unit: 's' },
  { name: 'plan_position', title: 'Your plan, position' },
  { name: 'as_run_gap', title: otherTitle, unit: 's' },
  { name: 'as_run_position', title: `${otherTitle}, position` },
];

function rowsOf(laps: number, traces: (readonly TracePoint[])[]): Row[] {
  const [plan, asRun] = traces.map((trace) => indexBy(trace, ({ lap_number }) => lap_number));
  return Array.from({ length: laps }, (_, before) => before + 1).map((lap) => ({
    lap_number: lap,
    plan_gap: plan?.get(lap)?.gap_to_leader ?? null,
    plan_position: plan?.get(lap)?.position ?? null,
    as_run_gap: asRun?.get(lap)?.gap_to_leader ?? null,
    as_run_position: asRun?.get(lap)?.position ?? null,
  }));
}

/** Wide enough for the driver's own lines, in steps, so that it seldom moves under a drag. */
function gapAxis(rows: readonly Row[]): { min: number; max: number } {
  const gapsS = rows
    .flatMap(({ plan_gap, as_run_gap }) => [plan_gap, as_run_gap])
    .map(numberOf)
    .filter(isKnown);
  return {
    min: AXIS_STEP_S * Math.floor(Math.min(0, ...gapsS) / AXIS_STEP_S),
    max: AXIS_STEP_S * (Math.floor(Math.max(0, ...gapsS) / AXIS_STEP_S) + 1),
  };
}

function ownLines(
  rows: readonly Row[],
  columns: readonly Column[],
  colour: string,
): LineSeriesOption[] {
  const styles = {
    plan_gap: { color: colour, width: 3.5 },
    as_run_gap: { color: themeColour('text'), width: 1.5 },
  };
  return Object.entries(styles).map(([name, lineStyle]) => ({
    type: 'line',
    name: columnNamed(columns, name).title,
    data: rows.map((row) => ({ row, value: [Number(row.lap_number), numberOf(row[name])] })),
    symbol: 'none',
    z: 4,
    lineStyle,
    itemStyle: { color: lineStyle.color },
  }));
}

/** The rivals that are still on the chart at the flag. */
function rivalEnds(rivals: readonly Row[], lap: number, maxS: number, of: Liveries): LineEnd[] {
  return rivals
    .filter((row) => row.lap_number === lap && Number(row.gap_to_leader) <= maxS)
    .map(({ driver, gap_to_leader }) => ({
      ...of.driver(driver),
      name: driverName(driver, of.driver(driver)),
      x: lap,
      y: Number(gap_to_leader),
    }));
}

interface Props extends PageProps {
  race: StrategyRace;
  hasFlags: boolean;
  tried: Loaded<Strategy>;
}

export function PlanTrace({ selection, liveries, race, hasFlags, tried }: Props): JSX.Element {
  const gaps = useGaps(selection);
  const field = hasFlags ? gaps.reply : undefined;
  const rivals = field
    ? withoutStoppages(field).data.filter(({ driver }) => driver !== race.driver)
    : [];
  const stood = (lap: number): boolean =>
    lap < race.laps &&
    !!field?.data.some(
      (row) => row.is_stoppage && row.driver === race.driver && row.lap_number === lap,
    );
  const faded: Liveries = {
    ...liveries,
    driver: (code) => ({ ...liveries.driver(code), isFaded: true }),
  };
  const columns = columnsWith(hasFlags ? 'Real' : 'As run');
  const traces = [
    tried.reply?.race?.courses[0]?.trace ?? [],
    hasFlags ? race.real_trace : race.as_run.trace,
  ];
  const data = rowsOf(
    race.laps,
    traces.map((trace) => trace.filter(({ lap_number }) => !stood(lap_number))),
  );
  const periods = (hasFlags ? race.flags : []).map((flag) => ({
    status: STATUS_OF_FLAG[flag.neutralisation] ?? '',
    from: flag.first_lap,
    to: flag.last_lap,
  }));
  return (
    <ChartCard
      title="Trace"
      note={
        hasFlags
          ? 'The real gap to the leader, and that gap moved by what the plan changes. A negative gap is ahead of the real leader. The faded lines are the rivals, as they really ran.'
          : 'The gap to whoever would have led each lap without flags. Both lines are simulated.'
      }
      answer={{ reply: { data, columns }, isLoading: false }}
      needs={[gaps]}
      shows="lap_number"
      draw={(rows) => {
        const axis = gapAxis(rows);
        const own = ownLines(rows, columns, liveries.driver(race.driver).colour);
        const ends = rivalEnds(rivals, race.laps, axis.max, faded);
        return {
          heightPx: HEIGHT_PX,
          option: {
            tooltip: { ...rowTooltip(columns), trigger: 'axis' },
            legend: legend(own.map(({ name }) => String(name))),
            grid: { left: 4, right: 44, top: 32, bottom: 4 },
            xAxis: lapAxis([1, race.laps], race.laps),
            yAxis: { ...valueAxis('Behind the leader (s)', {}, true), ...axis, inverse: true },
            series: [
              ...own,
              ...driverLines(rivals, 'gap_to_leader', faded).map((line) => ({
                ...line,
                symbol: 'none',
                silent: true,
                emphasis: { disabled: true },
              })),
              lineEnds(ends, { ...axis, heightPx: HEIGHT_PX - AXES_PX }, race.laps),
              { type: 'line', markArea: shadedLaps(periods) },
            ],
          },
        };
      }}
    />
  );
}
