import type { JSX } from 'preact';
import { unique } from '../../common/collections.ts';
import { formatValue } from '../../common/format.ts';
import { listed } from '../../common/text.ts';
import { useQuery, type Filter, type Row } from '../api.ts';
import { driverLines, neutralisedLaps } from '../charts/lap-lines.ts';
import { driverName, lapAxis, legend, markStyle, rowTooltip, valueAxis } from '../charts/parts.ts';
import { Awaiting, Card, ChartCard } from '../components/card.tsx';
import { whyMissing } from '../components/reasons.tsx';
import {
  atEvent,
  chosenAt,
  isNarrowed,
  isRacing,
  lapsInWords,
  ofLapKind,
  oneOf,
  type PageProps,
} from '../page-filters.ts';
import { PaceGapCard, RankedCard, useLapStatuses } from './shared.tsx';

const DRIVERS_BY_DEFAULT = 3;

interface StatProps extends Pick<PageProps, 'liveries' | 'selection'> {
  title: string;
  /** The measure, with a leading minus if the highest value is the best. */
  order: string;
  where?: Filter[];
  cube?: string;
}

/** The driver who comes first in a measure, of the chosen cars. */
function Stat({ title, order, where = [], cube, selection, liveries }: StatProps): JSX.Element {
  const measure = order.replace('-', '');
  const answer = useQuery(
    {
      measures: [measure],
      by: ['driver', 'driver_name'],
      where: [...chosenAt(selection), ...where],
      order: [order],
    },
    cube,
  );
  const { reply } = answer;
  const best = reply?.data.find((row) => row[measure] !== null);
  const column = reply?.columns.at(-1);
  const figure = formatValue(best?.[measure], column);
  const livery = liveries.driver(best?.driver);
  return (
    <div class="stat quarter" aria-busy={answer.isLoading}>
      <span class="muted">
        {title}
        {isNarrowed(selection) && ', of the chosen cars'}
      </span>
      <Awaiting needs={[answer]}>
        <strong>
          {figure} {best && !figure.includes(':') && <small class="muted">{column?.unit}</small>}
        </strong>
        {best ? (
          <>
            <span class="swatch" style={{ background: livery.colour }} />
            {best.driver_name ?? best.driver}
            {livery.isDisqualified && ' · DSQ'}
          </>
        ) : (
          <span class="muted">{whyMissing(reply, measure)}</span>
        )}
      </Awaiting>
    </div>
  );
}

function LapByLap({ selection, entrants, liveries }: PageProps): JSX.Element {
  const field = useQuery({
    by: ['driver'],
    where: [...atEvent(selection), ...ofLapKind(selection)],
    order: [isRacing(selection) ? 'pace_gap_pct' : 'lap_time_min', 'lap_time_avg'],
  });
  const byPace = field.reply?.data.map(({ driver }) => String(driver)) ?? [];
  const chosen = unique(entrants.map(({ driver }) => String(driver))).filter(
    (driver) => isNarrowed(selection) && !liveries.driver(driver).isFaded,
  );
  const drivers = byPace.filter((driver, at) => at < DRIVERS_BY_DEFAULT || chosen.includes(driver));
  const lapless = chosen.filter((driver) => !byPace.includes(driver));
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
    symbol: 'triangle',
    symbolSize: 11,
    itemStyle: markStyle(liveries.driver(String(driver)), 1.5),
    tooltip: rowTooltip(stops.reply?.columns ?? []),
    data: stops.reply?.data
      .filter((row) => row.driver === driver)
      .map((row: Row) => ({ row, value: [row.lap_number, 0.02 + (0.1 * lane) / drivers.length] })),
  });
  return (
    <ChartCard
      title="Lap by lap"
      note={`${chosen.length > 0 ? 'The chosen drivers and, faded, the three quickest' : 'The three quickest, unless you choose drivers'}, over ${lapsInWords(selection)}. ▲ is a visit to the pits; a safety car is shaded.`}
      width="half"
      warnings={
        lapless.length > 0
          ? [`There are no ${lapsInWords(selection).replace('all ', '')} of ${listed(lapless)}.`]
          : []
      }
      answer={canDraw ? laps : field}
      needs={[field, stops, statuses]}
      shows="lap_time_avg"
      draw={(rows, { columns }) => ({
        heightPx: 478,
        option: {
          tooltip: rowTooltip(
            columns.map((column) => ({ ...column, title: column.title.replace(', mean', '') })),
          ),
          legend: {
            ...legend(drivers),
            formatter: (driver) => driverName(driver, liveries.driver(driver)),
          },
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

/**
 * The mean in a dry race, and otherwise the best. Outside races most laps are slow on purpose, and
 * in the wet a mean tells more of when a car ran than of how quick it was.
 */
function timesOf(
  family: string,
  isMean: boolean,
): { order: string; spread?: string; also?: string[] } {
  return isMean
    ? { order: `${family}_avg`, spread: `${family}_stddev`, also: [`${family}_min`] }
    : { order: `${family}_min` };
}

function OfSession(props: PageProps): JSX.Element {
  const { selection } = props;
  const isRace = isRacing(selection);
  const bases = useQuery(
    isRace ? { by: ['pace_basis'], where: atEvent(selection) } : null,
    'drives',
  );
  const isWet = bases.reply?.data.some(({ pace_basis }) => pace_basis === 'wet');
  const isMean = isRace && !isWet;
  const isKnown = !isRace || bases.reply !== undefined;
  return (
    <>
      <Stat
        {...props}
        title="Best pace, against the median driver"
        order="pace_gap_pct"
        cube="drives"
      />
      <Stat {...props} title="Fastest lap" order="lap_time_min" where={['deleted!=true']} />
      <Stat {...props} title="Top speed on the straight" order="-speed_ls_max" />
      {isRace ? (
        <Stat {...props} title="Shortest time in the pit lane" order="pit_time_min" />
      ) : (
        <Stat {...props} title="Most laps" order="-lap_count" />
      )}
      {!isKnown ? (
        <Card title="Lap time" width="half" needs={[bases]} />
      ) : isWet ? (
        <PaceGapCard
          {...props}
          title="Pace gap"
          note="The track was wet for some of this race, so mean lap times would mislead. Each clean lap is set against the field's on the same lap."
        />
      ) : (
        <RankedCard
          {...props}
          {...timesOf('lap_time', isMean)}
          title="Lap time"
          note={`${isMean ? `Mean of ${lapsInWords(selection)}, not corrected, and one standard deviation either side.` : "Each driver's best lap."} Of two teammates, one is hollow.`}
          width="half"
          axisName="Lap time (min:s)"
        />
      )}
      <LapByLap {...props} />
      {(isKnown ? [1, 2, 3] : []).map((sector) => (
        <RankedCard
          {...props}
          {...timesOf(`sector${sector}`, isMean)}
          title={`Sector ${sector}`}
          note={
            isMean
              ? `Mean of ${lapsInWords(selection)}.`
              : `Each driver's best${isWet ? ', which depends on how dry the track was then' : ''}.`
          }
          width="third"
          axisName="Sector time (s)"
        />
      ))}
    </>
  );
}

export function PacePage(props: PageProps): JSX.Element {
  return props.selection.grandPrix === null ? (
    <PaceGapCard
      {...props}
      title="Pace gap"
      note="Each session against its median driver, as lap times of different circuits cannot be compared. Choose a Grand Prix for those."
    />
  ) : (
    <OfSession {...props} />
  );
}
