import type { JSX } from 'preact';
import { groupBy, indexBy } from '../../../common/collections.ts';
import { useQuery, type Row } from '../../api.ts';
import { ChartCard } from '../../components/card.tsx';
import type { Column } from '../../components/table.tsx';
import { yearsText } from '../../years.ts';
import { reshaped, score } from '../shared.tsx';
import { marked, PARTIAL_NOTE, type Subject } from './subject.ts';

const DUELS = ['teammate_wins', 'teammate_losses'];

const BOTH: Column[] = [
  { name: 'seasons', title: 'Seasons' },
  { name: 'starts', title: 'Starts', unit: 'count' },
  { name: 'qualifying', title: 'Qualifying', isFigure: true },
  { name: 'finishes', title: 'Finishes', isFigure: true },
];

const VIEWS = {
  driver: {
    title: 'Teammates',
    note: 'Ahead and behind, in a team of two cars.',
    by: ['teammate'],
    columns: [{ name: 'teammate', title: 'Teammate' }, ...BOTH],
  },
  team: {
    title: 'Drivers',
    note: 'Ahead of and behind the teammate, where the team had two cars.',
    by: ['driver', 'driver_name'],
    columns: [
      { name: 'driver_name', title: 'Driver' },
      ...BOTH.toSpliced(2, 0, { name: 'wins', title: 'Wins', unit: 'count' }),
    ],
  },
};

export function Teammates({ profile, where }: Subject): JSX.Element {
  const { title, note, by, columns } = VIEWS[profile];
  const whoIn = (row: Row): unknown => row[by[0] ?? ''];
  const results = useQuery(
    {
      by,
      measures: ['starts', 'wins', ...DUELS],
      where: [...where, { member: by[0] ?? '', op: 'set' }],
    },
    'results',
  );
  const qualifying = useQuery({ by, measures: DUELS, where }, 'qualifying');
  const seasons = useQuery({ by: [...by, 'season'], where }, 'results');
  const qualified = indexBy(qualifying.reply ? marked(qualifying.reply) : [], whoIn);
  const seasonsOf = groupBy(seasons.reply?.data ?? [], whoIn);
  const years = (row: Row): number[] =>
    seasonsOf.get(whoIn(row))?.map(({ season }) => Number(season)) ?? [];
  const answer = reshaped(results, ({ data }) => ({
    columns,
    data: data
      .toSorted(
        (a, b) =>
          Math.max(...years(b)) - Math.max(...years(a)) || Number(b.starts) - Number(a.starts),
      )
      .map((row) => ({
        ...row,
        seasons: yearsText(years(row)),
        qualifying: score(qualified.get(whoIn(row))),
        finishes: score(row),
        partial: qualified.get(whoIn(row))?.partial ? 'qualifying' : '',
      })),
  }));
  return (
    <ChartCard
      title={title}
      note={`${note} Finishes count where both started and at least one was classified. ${answer.reply?.data.some((row) => row.partial) ? PARTIAL_NOTE : ''}`}
      answer={answer}
      needs={[qualifying, seasons]}
      shows={by[0] ?? ''}
    />
  );
}
