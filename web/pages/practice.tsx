import type { JSX } from 'preact';
import { useQuery } from '../api.ts';
import { dotRanking } from '../charts/ranking.ts';
import { compoundInk } from '../colours.ts';
import { ChartCard } from '../components/card.tsx';
import { atEvent, type PageProps } from '../page-filters.ts';
import { BestLaps, IdealLaps } from './best-laps.tsx';

export function PracticePage(props: PageProps): JSX.Element {
  const runs = useQuery({
    measures: ['long_run_pace', 'lap_time_stddev', 'lap_count'],
    by: ['driver', 'stint', 'tyre'],
    where: [...atEvent(props.selection), 'is_long_run=true'],
    order: ['tyre', 'long_run_pace'],
  });
  return (
    <>
      <BestLaps {...props} note="With the compound that each was set on. Fuel loads are unknown." />
      <ChartCard
        title="Long runs"
        note="The mean of five or more steady laps, by compound, with one standard deviation either side. Fuel loads are unknown."
        width="half"
        answer={runs}
        shows="long_run_pace"
        liveryOf={(row) => props.liveries.driver(row.driver)}
        draw={(rows, { columns }) =>
          dotRanking(
            {
              rows,
              columns,
              value: 'long_run_pace',
              axisName: 'Lap time (min:s)',
              nameOf: ({ driver, tyre, lap_count }) =>
                `${driver} · ${lap_count} ${String(tyre).toLowerCase().replace('_', ' ')}`,
              liveryOf: ({ driver, tyre }) => ({
                colour: compoundInk(tyre),
                isFaded: props.liveries.driver(driver).isFaded,
              }),
            },
            'lap_time_stddev',
          )
        }
      />
      <IdealLaps {...props} />
    </>
  );
}
