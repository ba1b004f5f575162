import type { JSX } from 'preact';
import { formatValue } from '../../../common/format.ts';
import { useQuery } from '../../api.ts';
import { barRanking, dotRanking, withSecondMark } from '../../charts/ranking.ts';
import { wearCurves } from '../../charts/stints.ts';
import { ChartCard } from '../../components/card.tsx';
import { whyMissing } from '../../components/reasons.tsx';
import { atEvent, chosenAt, isNarrowed, type PageProps } from '../../page-filters.ts';
import { PaceGapCard, rankingOf } from '../shared.tsx';

/** A point of a curve, or a driver's median, needs this many laps to mean anything. */
const FEWEST_LAPS = { age: 3, driver: 10 };

export function RacePace(props: PageProps): JSX.Element {
  const measures = [
    'corrected_pace',
    'corrected_pace_error',
    'pace',
    'pace_gap_pct',
    'clean_lap_count',
  ];
  const answer = useQuery(
    { measures, by: ['driver'], where: atEvent(props.selection), order: ['corrected_pace'] },
    'drives',
  );
  const whyUncorrected = answer.reply?.gaps && whyMissing(answer.reply, 'corrected_pace');
  if (whyUncorrected)
    return (
      <PaceGapCard
        {...props}
        title="Race pace"
        note={`Each clean lap against the field's on the same lap. ${whyUncorrected}`}
      />
    );
  return (
    <ChartCard
      title="Race pace"
      note="Corrected to equal fuel and tyres in free air, with one standard error either side. Where bars overlap, the order is open."
      width="half"
      answer={answer}
      shows="corrected_pace"
      draw={(rows, { columns }) => {
        const ranking = {
          ...rankingOf('driver', rows, props.liveries),
          columns,
          value: 'corrected_pace',
          axisName: 'Lap time (min:s)',
        };
        return withSecondMark(dotRanking(ranking, 'corrected_pace_error'), ranking, 'pace');
      }}
    />
  );
}

export function OfficialPace({ selection, liveries }: PageProps): JSX.Element {
  const where = [...atEvent(selection), `lap_count>=${FEWEST_LAPS.driver}`];
  const answer = useQuery(
    {
      measures: ['field_gap_median', 'lap_time_min', 'lap_count'],
      by: ['driver'],
      where,
      order: ['field_gap_median'],
    },
    'race_laps',
  );
  return (
    <ChartCard
      title="Race pace"
      note="Each official lap against the field's on the same lap, as a median. It is not corrected for tyres or traffic."
      answer={answer}
      shows="field_gap_median"
      draw={(rows, { columns }) =>
        barRanking({
          ...rankingOf('driver', rows, liveries),
          columns,
          value: 'field_gap_median',
          axisName: 'Against the field (s per lap)',
        })
      }
    />
  );
}

export function WearCurves({ selection }: PageProps): JSX.Element {
  const where = chosenAt(selection);
  const fewest = isNarrowed(selection) ? 1 : FEWEST_LAPS.age;
  const curves = useQuery({
    measures: ['tyre_effect', 'clean_lap_count'],
    by: ['tyre', 'tyre_life'],
    where: [...where, 'tyre_life!=null', `clean_lap_count>=${fewest}`],
  });
  const slopes = useQuery({ measures: ['tyre_wear'], by: ['tyre'], where });
  const known = slopes.reply?.data.filter(({ tyre_wear }) => tyre_wear !== null) ?? [];
  const wear = known.map(
    ({ tyre, tyre_wear }) => `${String(tyre).toLowerCase()} ${formatValue(tyre_wear)}`,
  );
  return (
    <ChartCard
      title="Tyre wear"
      note={`Lap time without driver, fuel and traffic.${wear.length > 0 ? ` Seconds lost per lap: ${wear.join(', ')}.` : ''}`}
      width="half"
      answer={curves}
      needs={[slopes]}
      shows="tyre_effect"
      draw={(rows, { columns }) => wearCurves(rows, columns, 500)}
    />
  );
}
