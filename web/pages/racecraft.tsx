// Who passed, who started well and which crew was quick: of one race, or of a season.
import type { JSX } from 'preact';
import { useQuery, type Filter } from '../api.ts';
import { barRanking, dotRanking } from '../charts/ranking.ts';
import { ChartCard } from '../components/card.tsx';
import type { PageProps } from '../page-filters.ts';
import { rankingOf } from './shared.tsx';

interface Props extends PageProps {
  where: Filter[];
  width: 'half' | 'third';
}

export function Overtakes({ where, width, liveries }: Props): JSX.Element {
  const measures = ['overtake_count', 'timed_overtake_count'];
  const answer = useQuery(
    { measures, by: ['driver'], where: [...where, 'overtake_count>0'], order: ['-overtake_count'] },
    'overtakes',
  );
  return (
    <ChartCard
      title="Overtakes"
      note="Passes on the track that the lap chart shows. Starts, stops and lapping are left out."
      width={width}
      answer={answer}
      shows="overtake_count"
      draw={(rows, { columns }) =>
        barRanking({ ...rankingOf('driver', rows, liveries), columns, value: 'overtake_count' })
      }
    />
  );
}

export function Starts({ where, width, selection, liveries }: Props): JSX.Element {
  const value = selection.grandPrix === null ? 'start_gain_avg' : 'start_gain';
  const query = { measures: [value], by: ['driver'], where, order: [`-${value}`] };
  // Sprints and the latest races have no official laps.
  const official = useQuery(query, 'results');
  const isLacking = selection.isTimed && official.reply?.data.every((row) => row[value] === null);
  const timed = useQuery(isLacking ? query : null, 'drives');
  return (
    <ChartCard
      title="The start"
      note="Places won from the grid to the end of lap 1. The further back a car starts, the more it can win."
      width={width}
      answer={isLacking ? timed : official}
      shows={value}
      draw={(rows, { columns }) =>
        barRanking({ ...rankingOf('driver', rows, liveries), columns, value })
      }
    />
  );
}

export function Crews({ where, width, selection, liveries }: Props): JSX.Element {
  const ranked = (...measures: [string, ...string[]]): Parameters<typeof useQuery>[0] => ({
    measures,
    by: ['team'],
    where,
    order: [measures[0]],
  });
  const atRest = useQuery(
    selection.isTimed ? ranked('stationary_time_median', 'stationary_time_min') : null,
  );
  const isLacking =
    !selection.isTimed || atRest.reply?.data.every((row) => row.stationary_time_median === null);
  const inLane = useQuery(isLacking ? ranked('pit_time_median') : null, 'pit_stops');
  const value = isLacking ? 'pit_time_median' : 'stationary_time_median';
  return (
    <ChartCard
      title="Pit crews"
      note={
        isLacking
          ? 'No times at rest are on record here, so this is the median time in the pit lane. That also depends on the circuits at which a team stopped most.'
          : 'The median time that the cars stood in the box.'
      }
      width={width}
      answer={isLacking ? inLane : atRest}
      shows={value}
      draw={(rows, { columns }) =>
        dotRanking({ ...rankingOf('team', rows, liveries), columns, value, axisName: 'Seconds' })
      }
    />
  );
}
