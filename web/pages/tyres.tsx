import type { JSX } from 'preact';
import { unique } from '../../common/collections.ts';
import { useQuery, type Answer, type Loaded, type Row } from '../api.ts';
import { strategyChart, wearChart } from '../charts/stints.ts';
import { compoundColour } from '../colours.ts';
import { ChartCard, type Figures } from '../components/card.tsx';
import { atEvent, isRacing, type PageProps } from '../page-filters.ts';
import { NeedsGrandPrix, reshaped, ShareCard } from './shared.tsx';

/** A slope through fewer laps is mostly noise. */
const FEWEST_LAPS = 5;

function orderInWords({ selection, entrants }: PageProps): string {
  if (selection.isOfficial) return 'Drivers are in the order of the official result.';
  if (entrants.every(({ place }) => place === null)) return 'The order of the finish is unknown.';
  return isRacing(selection)
    ? 'Drivers are in the order in which they finished on the road, before penalties.'
    : 'Drivers are in the order that their lap times give.';
}

function Stints(props: PageProps): JSX.Element {
  const { selection, entrants, liveries } = props;
  const where = atEvent(selection);
  const by = ['driver', 'stint', 'tyre'];
  const stints = useQuery({
    measures: ['lap_number_min', 'lap_number_max', 'lap_count', 'pace'],
    by,
    where: [...where, 'stint!=null'],
  });
  const wear = useQuery({
    measures: ['tyre_wear', 'degradation', 'clean_lap_count'],
    by,
    where: [...where, `clean_lap_count>=${FEWEST_LAPS}`],
  });
  const value = wear.reply?.data.some((row) => row.tyre_wear !== null)
    ? 'tyre_wear'
    : 'degradation';
  const drivers = unique(entrants.map(({ driver }) => String(driver)));
  const inOrder = (answer: Loaded<Answer>): Loaded<Figures> =>
    reshaped(answer, ({ data, columns }) => ({
      columns,
      data: drivers.flatMap((driver) => data.filter((row) => row.driver === driver)),
    }));
  const card = { width: 'half', liveryOf: (row: Row) => liveries.driver(row.driver) } as const;
  return (
    <>
      <ChartCard
        {...card}
        title="Strategy"
        note={`Each stint, with its number of laps. ${orderInWords(props)}`}
        answer={inOrder(stints)}
        shows="lap_count"
        draw={(rows, { columns }) => strategyChart(rows, columns, { drivers, liveries })}
      />
      <ChartCard
        {...card}
        title={value === 'tyre_wear' ? 'Wear per stint' : 'Degradation per stint'}
        note={`Stints of ${FEWEST_LAPS} clean laps or more; a larger dot has more. ${value === 'tyre_wear' ? 'Corrected for fuel and traffic.' : 'Not corrected: burning fuel or a drying track can outweigh the wear.'}`}
        answer={inOrder(wear)}
        shows={value}
        draw={(rows, { columns }) => wearChart(rows, columns, { drivers, liveries }, value)}
      />
    </>
  );
}

export function TyresPage(props: PageProps): JSX.Element {
  const { selection } = props;
  return (
    <>
      {selection.grandPrix === null ? (
        <NeedsGrandPrix what="its strategies, and the wear of each stint" />
      ) : (
        <Stints {...props} />
      )}
      <ShareCard
        selection={selection}
        title="Laps per compound"
        by="tyre"
        colourOf={compoundColour}
      />
    </>
  );
}
