import type { JSX } from 'preact';
import { formatValue } from '../../common/format.ts';
import { useQuery, type Filter, type Row } from '../api.ts';
import { driverLines, neutralisedLaps } from '../charts/lap-lines.ts';
import { lapAxis, legend, rowTooltip, valueAxis } from '../charts/parts.ts';
import { ChartCard } from '../components/card.tsx';
import {
  atEvent,
  chosenAt,
  isRacing,
  lapsInWords,
  ofChosen,
  ofLapKind,
  oneOf,
  type PageProps,
} from '../page-filters.ts';
import { PaceGapCard, RankedCard, useLapStatuses } from './shared.tsx';

const DRIVERS_BY_DEFAULT = 3;

interface StatProps extends Pick<PageProps, 'liveries'> {
  title: string;
  /** The measure, with a leading minus if the highest value is the best. */
  order: string;
  where: Filter[];
  cube?: string;
}

/** The driver who comes first in a measure. */
function Stat({ title, order, where, cube, liveries }: StatProps): JSX.Element {
  const measure = order.replace('-', '');
  const { reply, isLoading } = useQuery(
    {
      measures: [measure],
      by: ['driver', 'driver_name'],
      where: [...where, `${measure}!=null`],
      order: [order],
      limit: 1,
    },
    cube,
  );
  const best = reply?.data[0];
  const column = reply?.columns.at(-1);
  const figure = formatValue(best?.[measure], column);
  return (
    <div class="stat quarter" aria-busy={isLoading}>
      <span class="muted">{title}</span>
      <strong>
        {figure} {best && !figure.includes(':') && <small class="muted">{column?.unit}</small>}
      </strong>
      {best && <span class="swatch" style={{ background: liveries.driver(best.driver).colour }} />}
      {best ? (
        (best.driver_name ?? best.driver)
      ) : (
        <span class="muted">{isLoading ? '…' : 'Not in the data'}</span>
      )}
    </div>
  );
}

function LapByLap({ selection, liveries }: PageProps): JSX.Element {
  const isChosen = ofChosen(selection).length > 0;
  const quickest = useQuery({
    by: ['driver'],
    where: [...chosenAt(selection), ...ofLapKind(selection)],
    order: [isRacing(selection) ? 'pace_gap_pct' : 'lap_time_min', 'lap_time_avg'],
    limit: isChosen ? undefined : DRIVERS_BY_DEFAULT,
  });
  const drivers = quickest.reply?.data.map(({ driver }) => driver) ?? [];
  const where = [...atEvent(selection), ...oneOf('driver', ...drivers)];
  const canDraw = drivers.length > 0;
  const laps = useQuery(
    canDraw
      ? {
          measures: ['lap_time_avg'],
          by: ['driver', 'lap_number', 'tyre', 'lap_kind'],
          where: [...where, ...ofLapKind(selection)],
        }
      : null,
  );
  const stops = useQuery(
    canDraw
      ? {
          measures: ['pit_time_avg'],
          by: ['driver', 'lap_number'],
          where: [...where, 'pit_stop=true'],
        }
      : null,
  );
  const statuses = useLapStatuses(selection);

  const stopMarks = (driver: unknown, lane: number): object => ({
    type: 'scatter',
    name: String(driver),
    yAxisIndex: 1,
    symbol: liveries.driver(String(driver)).isSecond ? 'emptyTriangle' : 'triangle',
    symbolSize: 11,
    itemStyle: { color: liveries.driver(String(driver)).colour, opacity: 1 },
    tooltip: rowTooltip(stops.reply?.columns ?? []),
    data: stops.reply?.data
      .filter((row) => row.driver === driver)
      .map((row: Row) => ({ row, value: [row.lap_number, 0.02 + 0.03 * (lane % 4)] })),
  });
  return (
    <ChartCard
      title="Lap by lap"
      note={`${isChosen ? 'The chosen drivers' : 'The three quickest, unless you choose drivers'}, over ${lapsInWords(selection)}. ▲ is a visit to the pits; a safety car is shaded.`}
      width="half"
      answer={laps}
      needs={[quickest, stops, statuses]}
      shows="lap_time_avg"
      draw={(rows, { columns }) => ({
        heightPx: 478,
        option: {
          tooltip: rowTooltip(
            columns.map((column) => ({ ...column, title: column.title.replace(', mean', '') })),
          ),
          legend: legend(drivers.map(String)),
          grid: { left: 4, right: 10, top: 32, bottom: 4 },
          xAxis: lapAxis([1, ...rows.map((row) => Number(row.lap_number))]),
          yAxis: [
            {
              ...valueAxis('Lap time (min:s)', { format: 'time' }, true),
              scale: true,
              boundaryGap: ['12%', '3%'],
            },
            { type: 'value', min: 0, max: 1, show: false },
          ],
          series: [
            ...driverLines(rows, 'lap_time_avg', liveries),
            ...drivers.map(stopMarks),
            { type: 'line', markArea: neutralisedLaps(statuses.reply?.data ?? []) },
          ],
        },
      })}
    />
  );
}

export function PacePage(props: PageProps): JSX.Element {
  const { selection, liveries } = props;
  if (selection.grandPrix === null)
    return (
      <PaceGapCard
        {...props}
        title="Pace gap"
        note="Each session against its median driver, as lap times of different circuits cannot be compared. Choose a Grand Prix for those."
      />
    );
  const stat = { where: chosenAt(selection), liveries };
  const isRace = isRacing(selection);
  return (
    <>
      <Stat
        {...stat}
        title="Best pace, against the median driver"
        order="pace_gap_pct"
        cube="drives"
      />
      <Stat
        {...stat}
        title="Fastest lap"
        order="lap_time_min"
        where={[...stat.where, 'deleted!=true']}
      />
      <Stat {...stat} title="Top speed on the straight" order="-speed_ls_max" />
      {isRace ? (
        <Stat {...stat} title="Shortest time in the pit lane" order="pit_time_min" />
      ) : (
        <Stat {...stat} title="Most laps" order="-lap_count" />
      )}
      <RankedCard
        {...props}
        title="Lap time"
        note={`${isRace ? `Mean of ${lapsInWords(selection)}, not corrected, and one standard deviation either side.` : "Each driver's best lap."} Of two teammates, one is hollow.`}
        width="half"
        by="driver"
        family="lap_time"
        kind="times"
        axisName="Lap time (min:s)"
      />
      <LapByLap {...props} />
      {[1, 2, 3].map((sector) => (
        <RankedCard
          {...props}
          title={`Sector ${sector}`}
          width="third"
          by="driver"
          family={`sector${sector}`}
          kind="times"
          axisName="Sector time (s)"
        />
      ))}
    </>
  );
}
