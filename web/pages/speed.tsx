import type { JSX } from 'preact';
import { useQuery, type Filter } from '../api.ts';
import { dotRanking, withSecondMark } from '../charts/ranking.ts';
import { ChartCard } from '../components/card.tsx';
import { atEvent, lapsInWords, ofLapKind, type PageProps } from '../page-filters.ts';
import { Missing } from './missing.tsx';
import { poolingWarnings, RankedCard, rankingOf, retitled } from './shared.tsx';

const TRAPS = {
  speed_ls: 'Longest straight',
  speed_fl: 'Finish line',
  speed_s1: 'Trap in sector 1',
  speed_s2: 'Trap in sector 2',
};

const AXIS_NAME = 'Speed (km/h)';

interface TopSpeedsProps extends PageProps {
  title: string;
  note: string;
  width?: 'half' | 'third';
  /** A family of measures, such as `speed_ls`. */
  family: string;
  where: Filter[];
  cube?: string;
}

/** Drivers by their top speed, with the mean beside it, as one tow can make a top speed. */
function TopSpeeds({
  selection,
  liveries,
  family,
  where,
  cube,
  ...card
}: TopSpeedsProps): JSX.Element {
  const top = `${family}_max`;
  const mean = `${family}_avg`;
  const answer = useQuery(
    {
      measures: [top, mean, 'lap_count'],
      // Over a season, a driver who changed teams would be ranked twice.
      by: selection.grandPrix === null ? ['driver'] : ['driver', 'team'],
      where: [...atEvent(selection), ...where],
      order: [`-${top}`, `-${mean}`],
    },
    cube,
  );
  return (
    <ChartCard
      {...card}
      answer={retitled(answer, { [top]: 'Top speed', [mean]: 'Mean' })}
      warnings={poolingWarnings(answer)}
      shows={top}
      liveryOf={(row) => liveries.driver(row.driver)}
      draw={(rows, { columns }) => {
        const ranking = {
          ...rankingOf('driver', rows, liveries),
          columns,
          value: top,
          beside: mean,
          axisName: AXIS_NAME,
        };
        return withSecondMark(dotRanking(ranking), ranking, mean);
      }}
    />
  );
}

function OfTimedLaps(props: PageProps): JSX.Element {
  const { selection } = props;
  const laps = lapsInWords(selection);
  const sources = useQuery({ by: ['source'], where: atEvent(selection) });
  // OpenF1 has no trap at the finish line, and an empty chart would look like a fault.
  const lacksFinishLine = sources.reply?.data.every(({ source }) => source === 'openf1');
  const traps = Object.entries(TRAPS).filter(
    ([family]) => family !== 'speed_fl' || !lacksFinishLine,
  );
  const meanOf = (
    family: string,
  ): Omit<Parameters<typeof RankedCard>[0], 'title' | 'axisName'> => ({
    ...props,
    note: `Mean of ${laps}.`,
    width: 'third',
    order: `-${family}_avg`,
    also: [`${family}_stddev`, `${family}_max`],
  });
  return (
    <>
      {traps.map(([family, title]) => (
        <TopSpeeds
          key={family}
          {...props}
          title={title}
          note={`The top speed and the mean of ${laps}. Of two teammates, one is hollow.`}
          width={lacksFinishLine ? 'third' : 'half'}
          family={family}
          where={ofLapKind(selection)}
        />
      ))}
      <RankedCard {...meanOf('speed')} title="Average speed" axisName={AXIS_NAME} />
      <RankedCard
        {...meanOf('brake')}
        title="Braking"
        isBar
        axisName="Share of the lap on the brakes (%)"
      />
      <RankedCard
        {...meanOf('drs')}
        title="DRS"
        isBar
        axisName="Share of the lap with DRS open (%)"
      />
    </>
  );
}

export function SpeedPage(props: PageProps): JSX.Element {
  const { selection } = props;
  const timed = useQuery(selection.isTimed ? null : { by: ['session'], where: atEvent(selection) });
  return (
    <>
      {selection.isTimed && <OfTimedLaps {...props} />}
      {selection.isTraced && (
        <TopSpeeds
          {...props}
          title="Top speed on the lap"
          note="The highest speed anywhere on a lap, and its mean. It is only of the laps whose traces are loaded, clean or not."
          family="top_speed"
          where={['missing_reason=null']}
          cube="traces"
        />
      )}
      {!selection.isTimed && (
        <Missing lacks={[{ what: 'Speed traps, braking and DRS', answer: timed }]} />
      )}
    </>
  );
}
