import type { JSX } from 'preact';
import { indexBy } from '../../../common/collections.ts';
import { useQuery } from '../../api.ts';
import { barRanking } from '../../charts/ranking.ts';
import { liveriesOf } from '../../colours.ts';
import { ChartCard } from '../../components/card.tsx';
import { oneOf } from '../../page-filters.ts';
import { reshaped } from '../shared.tsx';
import { championshipOf, marked, PARTIAL_NOTE, titlesOf, type Subject } from './subject.ts';

const FIGURES = ['starts', 'wins', 'podiums', 'poles', 'fastest_laps', 'points'];

export function Seasons({ profile, where }: Subject): JSX.Element {
  const by = profile === 'driver' ? ['season', 'team'] : ['season'];
  const results = useQuery({ by, measures: FIGURES, where, order: ['-season'] }, 'results');
  const tables = useQuery(
    {
      by: ['season'],
      measures: ['position_min', titlesOf(profile)],
      where: [...where, championshipOf(profile), 'is_latest=true'],
    },
    'standings',
  );
  const placed = indexBy(tables.reply?.data ?? [], ({ season }) => season);
  const answer = reshaped(results, (reply) => ({
    data: marked(reply).map((row) => {
      const table = placed.get(row.season);
      return {
        ...row,
        championship: table?.[titlesOf(profile)] ? 'Champion' : (table?.position_min ?? null),
      };
    }),
    columns: reply.columns.toSpliced(by.length, 0, {
      name: 'championship',
      title: 'Championship',
      description: '',
      type: 'number',
    }),
  }));
  return (
    <ChartCard
      title="Season by season"
      note={`Points are all that were scored, whether or not they counted. ${answer.reply?.data.some((row) => row.partial) ? PARTIAL_NOTE : ''}`}
      answer={answer}
      needs={[tables]}
      shows="season"
    />
  );
}

export function SeasonPace({
  where,
  session,
}: Subject & { session: 'race' | 'qualifying' }): JSX.Element {
  const answer = useQuery(
    {
      by: ['season', 'team', 'team_colour'],
      measures: ['pace_gap_pct'],
      where: [...where, ...oneOf('session', session)],
      order: ['-season'],
    },
    'drives',
  );
  const liveries = liveriesOf(answer.reply?.data ?? []);
  return (
    <ChartCard
      title={`Pace in ${session === 'race' ? 'races' : session}`}
      width="half"
      note="From the laps that are loaded. Left of zero is quicker than the median driver."
      answer={reshaped(answer, ({ data, columns }) => ({
        data,
        columns: columns.filter(({ name }) => name !== 'team_colour'),
      }))}
      shows="pace_gap_pct"
      draw={(rows, { columns }) =>
        barRanking({
          rows,
          columns,
          value: 'pace_gap_pct',
          nameOf: (row) => `${row.season} ${row.team}`,
          liveryOf: (row) => liveries.team(row.team),
          axisName: 'Against the median driver (%)',
        })
      }
    />
  );
}
