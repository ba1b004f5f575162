// What qualifying and practice both show.
import type { JSX } from 'preact';
import { useQuery, type Row } from '../api.ts';
import { barRanking, dotRanking, withSecondMark } from '../charts/ranking.ts';
import { ChartCard } from '../components/card.tsx';
import { atEvent, type PageProps } from '../page-filters.ts';
import { rankingOf, reshaped } from './shared.tsx';

export function BestLaps({ selection, liveries, note }: PageProps & { note: string }): JSX.Element {
  const answer = useQuery({
    measures: ['gap_to_leader', 'lap_time_min'],
    by: ['driver', 'tyre'],
    where: [...atEvent(selection), 'gap_to_leader!=null'],
    order: ['gap_to_leader'],
  });
  return (
    <ChartCard
      title="Best laps"
      note={note}
      width="half"
      answer={answer}
      shows="gap_to_leader"
      liveryOf={(row) => liveries.driver(row.driver)}
      draw={(rows, { columns }) => {
        const ranking = rankingOf('driver', rows, liveries);
        return barRanking({
          ...ranking,
          columns,
          value: 'gap_to_leader',
          axisName: 'Behind the quickest (s)',
          nameOf: (row, rank) =>
            `${ranking.nameOf(row, rank)} · ${String(row.tyre).toLowerCase().replace('_', ' ')}`,
        });
      }}
    />
  );
}

export function IdealLaps({ selection, liveries }: PageProps): JSX.Element {
  const measures = ['best_lap', 'ideal_lap', 'best_sector1', 'best_sector2', 'best_sector3'];
  const answer = useQuery(
    {
      measures,
      by: ['driver'],
      where: [...atEvent(selection), 'ideal_lap!=null'],
      order: ['ideal_lap'],
    },
    'drives',
  );
  const card = {
    answer: reshaped(answer, ({ data, columns }) => ({
      data,
      columns: columns.map((column) => ({
        ...column,
        marksLowest: measures.includes(column.name),
      })),
    })),
    liveryOf: (row: Row) => liveries.driver(row.driver),
    width: 'half',
    shows: 'ideal_lap',
  } as const;
  return (
    <>
      <ChartCard
        {...card}
        title="Ideal lap"
        note="The sum of a driver's three best sectors, beside the best lap that was driven."
        draw={(rows, { columns }) => {
          const ranking = {
            ...rankingOf('driver', rows, liveries),
            columns,
            value: 'ideal_lap',
            axisName: 'Lap time (min:s)',
          };
          return withSecondMark(dotRanking(ranking), ranking, 'best_lap');
        }}
      />
      <ChartCard
        {...card}
        title="Best sectors"
        note="The quickest of each column is in bold purple."
      />
    </>
  );
}
