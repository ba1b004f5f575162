import type { JSX } from 'preact';
import { useQuery } from '../../api.ts';
import { dotRanking } from '../../charts/ranking.ts';
import { ChartCard } from '../../components/card.tsx';
import { atEvent, type PageProps } from '../../page-filters.ts';
import { rankingOf, retitled } from '../shared.tsx';

export function PitLoss({ selection, liveries }: PageProps): JSX.Element {
  const answer = useQuery({
    measures: ['pit_loss', 'pit_loss_min', 'pit_stop_count'],
    by: ['team'],
    where: atEvent(selection),
    order: ['pit_loss'],
  });
  return (
    <ChartCard
      title="Pit loss"
      note="What a stop cost over its in-lap and out-lap. Stops under a flag, penalties and repairs are left out."
      width="half"
      answer={answer}
      shows="pit_loss"
      liveryOf={(row) => liveries.team(row.team)}
      draw={(rows, { columns }) =>
        dotRanking({
          ...rankingOf('team', rows, liveries),
          columns,
          value: 'pit_loss',
          axisName: 'Mean loss (s)',
        })
      }
    />
  );
}

const TITLES: Record<string, string> = {
  last_lap: 'Lap',
  undercut: 'Outcome',
  undercut_gain: 'Gain',
};

export function Undercuts({ selection, liveries }: PageProps): JSX.Element {
  const answer = useQuery(
    {
      measures: ['undercut_gain'],
      by: ['last_lap', 'driver', 'undercut_rival', 'undercut'],
      where: [...atEvent(selection), 'undercut!=null'],
    },
    'stints',
  );
  return (
    <ChartCard
      title="Undercuts"
      note="Stops from within 3 s of a car ahead, one to three laps before it. One worked if it came out in front."
      width="half"
      answer={retitled(answer, TITLES)}
      shows="undercut"
      liveryOf={(row) => liveries.driver(row.driver)}
    />
  );
}
