import type { JSX } from 'preact';
import { useQuery } from '../api.ts';
import { degradationChart, strategyChart } from '../charts/stints.ts';
import { compoundColour } from '../colours.ts';
import { ChartCard } from '../components/card.tsx';
import { atEvent, NEEDS_ONE_RACE, ofChosen, type PageProps } from '../selection.ts';
import { ShareCard } from './shared.tsx';

/** A slope through fewer laps is mostly noise. */
const FEWEST_LAPS = 5;

export function TyresPage({ selection }: PageProps): JSX.Element {
  const where = [...atEvent(selection), ...ofChosen(selection)];
  const isOneRace = selection.grandPrix !== null;
  const by = ['driver', 'stint', 'tyre'];
  const order = useQuery({ by: ['driver'], where, order: ['-lap_count', 'lap_time_sum'] });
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
          measures: ['degradation', 'clean_lap_count'],
          by,
          where: [...where, `clean_lap_count>=${FEWEST_LAPS}`],
        }
      : null,
  );
  const drivers = order.reply?.data.map(({ driver }) => String(driver)) ?? [];
  return (
    <>
      <ChartCard
        title="Strategy"
        note="Each stint, with its number of laps. Drivers who went furthest and quickest come first."
        width="half"
        answer={stints}
        needs={[order]}
        shows="lap_count"
        missing={isOneRace ? 'These laps have no tyre data.' : NEEDS_ONE_RACE}
        draw={(rows, { columns }) => strategyChart(rows, columns, drivers)}
      />
      <ChartCard
        title="Degradation per stint"
        note={`Stints of ${FEWEST_LAPS} clean laps or more. Burning fuel hides some wear, and can outweigh it.`}
        width="half"
        answer={wear}
        needs={[order]}
        shows="degradation"
        missing={
          isOneRace
            ? `No stint has ${FEWEST_LAPS} clean laps with a known tyre age.`
            : NEEDS_ONE_RACE
        }
        draw={(rows, { columns }) => degradationChart(rows, columns, drivers)}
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
