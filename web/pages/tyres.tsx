import type { JSX } from 'preact';
import { unique } from '../../common/collections.ts';
import { useQuery } from '../api.ts';
import { strategyChart, wearChart } from '../charts/stints.ts';
import { compoundColour } from '../colours.ts';
import { ChartCard } from '../components/card.tsx';
import { atEvent, type PageProps } from '../page-filters.ts';
import { ShareCard } from './shared.tsx';

/** A slope through fewer laps is mostly noise. */
const FEWEST_LAPS = 5;

export function TyresPage({ selection, liveries }: PageProps): JSX.Element {
  const where = atEvent(selection);
  const isOneRace = selection.grandPrix !== null;
  const by = ['driver', 'stint', 'tyre'];
  const order = useQuery({ by: ['laps_behind', 'place', 'driver'], where }, 'drives');
  const stints = useQuery(
    isOneRace
      ? {
          measures: ['lap_number_min', 'lap_number_max', 'lap_count', 'pace'],
          by,
          where: [...where, 'stint!=null'],
        }
      : null,
  );
  const wear = useQuery(
    isOneRace
      ? {
          measures: ['tyre_wear', 'degradation', 'clean_lap_count'],
          by,
          where: [...where, `clean_lap_count>=${FEWEST_LAPS}`],
        }
      : null,
  );
  const value = wear.reply?.data.some((row) => row.tyre_wear !== null)
    ? 'tyre_wear'
    : 'degradation';
  const drivers = unique(order.reply?.data.map(({ driver }) => String(driver)) ?? []);
  return (
    <>
      <ChartCard
        title="Strategy"
        note="Each stint, with its number of laps. Drivers are in the order in which they finished on the road."
        width="half"
        answer={stints}
        needs={[order]}
        shows="lap_count"
        draw={(rows, { columns }) => strategyChart(rows, columns, { drivers, liveries })}
      />
      <ChartCard
        title={value === 'tyre_wear' ? 'Wear per stint' : 'Degradation per stint'}
        note={`Stints of ${FEWEST_LAPS} clean laps or more. ${value === 'tyre_wear' ? 'Corrected for fuel and traffic.' : 'Not corrected: burning fuel or a drying track can outweigh the wear.'}`}
        width="half"
        answer={wear}
        needs={[order]}
        shows={value}
        draw={(rows, { columns }) => wearChart(rows, columns, { drivers, liveries }, value)}
      />
      <ShareCard
        selection={selection}
        title="Laps per compound"
        by="tyre"
        colourOf={compoundColour}
      />
    </>
  );
}
