// The race lap by lap: from the official laps where they are loaded, as those have no holes.
import type { JSX } from 'preact';
import { indexBy } from '../../../common/collections.ts';
import { lineEnds, linesToResult, type LineEnd } from '../../charts/line-ends.ts';
import {
  numberOf,
  useQuery,
  type Answer,
  type Loaded,
  type Query,
  type Row,
  type Value,
} from '../../api.ts';
import { driverLines, eventMarks, MARKS_NOTE, neutralisedLaps } from '../../charts/lap-lines.ts';
import { driverName, lapAxis, ROW_HEIGHT_PX, rowTooltip, valueAxis } from '../../charts/parts.ts';
import type { Liveries } from '../../colours.ts';
import { ChartCard, type Figures } from '../../components/card.tsx';
import { atEvent, type PageProps, type PageFilters } from '../../page-filters.ts';
import { reshaped, useLapStatuses } from '../shared.tsx';
import { useReview } from './story.tsx';

const AXES_PX = 60;
/** A car that finishes up to this many laps down is still labelled with the finishers. */
const LAPS_BEHIND = 3;
/** The room for the step from the last lap to the official result, as a share of the race. */
const RESULT_STEP = 0.05;

/**
 * The official laps, or else the timed ones. The Live page uses only timed laps, as in a replay the
 * official ones would give the result away.
 */
function useLaps({ isTimed, session }: PageFilters, query: Query, isLive = false): Loaded<Answer> {
  const mayBeOfficial = !isLive && session === 'race';
  const official = useQuery(mayBeOfficial ? query : null, 'race_laps');
  const isLacking = !mayBeOfficial || (isTimed && official.reply?.data.length === 0);
  const timed = useQuery(isLacking ? query : null);
  return isLacking ? timed : official;
}

const hasRetired = (result?: Row): boolean =>
  !['finished', 'disqualified', undefined].includes(result?.outcome as string | undefined);

/**
 * Where each line ends. `results` are the official ones by driver. If the chart `leadsToResult`,
 * the cars that were classified or ran to the end are named at their official places. Otherwise
 * those that retired in the last laps are named below the finishers.
 */
function endsOf(
  rows: readonly Row[],
  value: string,
  results: ReadonlyMap<Value | undefined, Row>,
  liveries: Liveries,
  leadsToResult: boolean,
): LineEnd[] {
  const lastLap = Math.max(...rows.map(({ lap_number }) => Number(lap_number)));
  const lasts = indexBy(rows, ({ driver }) => driver);
  const finishers = [...lasts.values()].filter(({ driver }) => !hasRetired(results.get(driver)));
  const belowFinishers = Math.max(...finishers.map((last) => Number(last[value]))) + 1;
  return [...lasts].map(([driver, last]) => {
    const livery = liveries.driver(driver);
    const result = results.get(driver);
    const isOut = hasRetired(result);
    const isNearEnd = Number(last.lap_number) >= lastLap - LAPS_BEHIND;
    const isPlaced = leadsToResult && (isNearEnd || Boolean(result?.position));
    const finalY = (isPlaced && numberOf(result?.position_order)) || undefined;
    return {
      ...livery,
      name: `${driverName(driver, livery)}${isOut && (isNearEnd || finalY) ? ' · out' : ''}`,
      x: Number(last.lap_number),
      y: isOut && isNearEnd && !finalY ? belowFinishers : Number(last[value]),
      finalY,
      isCutShort: !finalY && !isNearEnd,
    };
  });
}

/** Gaps mean nothing while the cars stand under a red flag, unless that lap is the last, and so the result. */
export function withoutStoppages({ data, columns }: Answer): Figures {
  const lastLap = Math.max(...data.map(({ lap_number }) => Number(lap_number)));
  return {
    data: data.filter((row) => !row.is_stoppage || row.lap_number === lastLap),
    columns: columns.filter(({ name }) => name !== 'is_stoppage'),
  };
}

const gapsQuery = (selection: PageFilters): Query => ({
  by: ['driver', 'lap_number', 'is_stoppage'],
  measures: ['gap_to_leader'],
  where: [...atEvent(selection), 'gap_to_leader!=null'],
});

/** The rows of the race trace, with the laps on which a car stood under a red flag. */
export const useGaps = (selection: PageFilters): Loaded<Answer> =>
  useLaps(selection, gapsQuery(selection));

interface LapChartProps extends PageProps {
  isLive?: boolean;
  leadsToResult?: boolean;
  title: string;
  note: string;
  query: Query;
  value: string;
  /** The upright axis, and the chart's height. */
  frame: (values: number[]) => {
    yAxis: { min: number; max: number; interval?: number };
    heightPx: number;
  };
}

function LapChart({
  selection,
  entrants,
  liveries,
  leadsToResult = false,
  query,
  value,
  frame,
  note,
  isLive,
  ...card
}: LapChartProps): JSX.Element {
  const laps = useLaps(selection, query, isLive);
  const statuses = useLapStatuses(selection);
  const review = useReview(isLive ? null : selection);
  const results = indexBy(isLive ? [] : entrants, ({ driver }) => driver);
  const numbers = (rows: readonly Row[], name: string): number[] =>
    rows.map((row) => Number(row[name]));
  return (
    <ChartCard
      {...card}
      note={`${note} Of two teammates, one is dashed${selection.isTimed ? '; a safety car is shaded' : ''}. ${isLive ? '' : MARKS_NOTE}`.trim()}
      answer={reshaped(laps, withoutStoppages)}
      needs={[statuses]}
      shows={value}
      liveryOf={(row) => liveries.driver(row.driver)}
      draw={(rows, { columns }) => {
        const ends = endsOf(rows, value, results, liveries, leadsToResult);
        const finals = ends.flatMap(({ finalY }) => finalY ?? []);
        const { yAxis, heightPx } = frame([...numbers(rows, value), ...finals]);
        const lapNumbers = numbers(rows, 'lap_number');
        const lastLap = Math.max(...lapNumbers);
        const namesX = finals.length > 0 ? lastLap * (1 + RESULT_STEP) : lastLap;
        return {
          heightPx,
          option: {
            tooltip: rowTooltip(columns),
            grid: {
              left: 4,
              right: 20 + 6 * Math.min(12, Math.max(...ends.map(({ name }) => name.length))),
              top: 14,
              bottom: 4,
            },
            xAxis: lapAxis([...lapNumbers, Math.ceil(namesX)], lastLap),
            yAxis: { ...yAxis, inverse: true },
            series: [
              ...driverLines(rows, value, liveries).map((line) => ({
                ...line,
                symbolSize: 2,
              })),
              ...linesToResult(ends, namesX),
              lineEnds(ends, { ...yAxis, heightPx: heightPx - AXES_PX }, namesX),
              eventMarks(review.reply?.data ?? [], rows, value, liveries),
              { type: 'line', markArea: neutralisedLaps(statuses.reply?.data ?? []) },
            ],
          },
        };
      }}
    />
  );
}

/**
 * The end of the gap axis. It is capped, so that a car that spent laps in the garage does not
 * squash the other lines together.
 */
function traceEndS(gapsS: readonly number[]): number {
  const sorted = gapsS.toSorted((a, b) => a - b);
  const most = sorted.at(-1) ?? 0;
  const usual = sorted[Math.floor(sorted.length * 0.95)] ?? 0;
  return Math.max(1, Math.ceil(Math.min(most, usual * 1.5) / 20)) * 20;
}

export function RaceTrace(props: PageProps & { isLive?: boolean }): JSX.Element {
  return (
    <LapChart
      {...props}
      title="Race trace"
      note="The gap to the leader at the end of each lap. A line ends with its car, or where a lap's time is missing."
      query={gapsQuery(props.selection)}
      value="gap_to_leader"
      frame={(gapsS) => ({
        heightPx: 520,
        yAxis: {
          ...valueAxis('Behind the leader (s)', {}, true),
          min: 0,
          max: traceEndS(gapsS),
          interval: 20 * Math.ceil(traceEndS(gapsS) / 200),
        },
      })}
    />
  );
}

export function Positions(props: PageProps): JSX.Element {
  return (
    <LapChart
      {...props}
      title="Positions"
      note={`At the end of each lap.${props.selection.isOfficial ? ' The dotted step at the end leads to the official result.' : ''}`}
      leadsToResult
      query={{
        by: ['driver', 'lap_number', 'position'],
        where: [...atEvent(props.selection), 'position!=null'],
      }}
      value="position"
      frame={(places) => ({
        heightPx: Math.max(...places, 8) * (ROW_HEIGHT_PX + 3) + 60,
        yAxis: {
          ...valueAxis('Position', {}, true),
          min: 1,
          max: Math.max(...places),
          interval: 1,
        },
      })}
    />
  );
}
