import type { JSX } from 'preact';
import { formatValue } from '../../../common/format.ts';
import { listed } from '../../../common/text.ts';
import { useQuery, type Row } from '../../api.ts';
import { barRanking, dotRanking, withSecondMark } from '../../charts/ranking.ts';
import { wearCurves } from '../../charts/stints.ts';
import { ChartCard } from '../../components/card.tsx';
import { whyMissing } from '../../components/reasons.tsx';
import { atEvent, chosenAt, isNarrowed, type PageProps } from '../../page-filters.ts';
import { PaceGapCard, rankingOf } from '../shared.tsx';

/** A point of a curve, a driver's median or a compound's slope needs this many laps to mean anything. */
const FEWEST_LAPS = { age: 3, driver: 10, slope: 20 };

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
      liveryOf={(row) => props.liveries.driver(row.driver)}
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
      liveryOf={(row) => liveries.driver(row.driver)}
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

/** The wear of each compound that has the laps to support a figure. */
function wearInWords(slopes: readonly Row[]): string {
  const known = slopes.filter(({ tyre_wear }) => tyre_wear !== null);
  const isSupported = (row: Row): boolean => Number(row.clean_lap_count) >= FEWEST_LAPS.slope;
  const nameOf = ({ tyre }: Row): string => String(tyre).toLowerCase();
  const quoted = known
    .filter(isSupported)
    .map((row) => `${nameOf(row)} ${formatValue(row.tyre_wear)} (${row.clean_lap_count} laps)`);
  const thin = known.filter((row) => !isSupported(row)).map(nameOf);
  return [
    quoted.length > 0 ? ` Seconds lost per lap: ${quoted.join(', ')}.` : '',
    thin.length > 0 ? ` Too few clean laps for a figure: ${listed(thin)}.` : '',
  ].join('');
}

export function WearCurves({ selection }: PageProps): JSX.Element {
  const where = chosenAt(selection);
  const fewest = isNarrowed(selection) ? 1 : FEWEST_LAPS.age;
  const curves = useQuery({
    measures: ['tyre_effect', 'clean_lap_count'],
    by: ['tyre', 'tyre_life'],
    where: [...where, 'tyre_life!=null', `clean_lap_count>=${fewest}`],
  });
  const slopes = useQuery({ measures: ['tyre_wear', 'clean_lap_count'], by: ['tyre'], where });
  return (
    <ChartCard
      title="Tyre wear"
      note={`Lap time without driver, fuel and traffic${isNarrowed(selection) ? ', of the chosen cars' : ''}.${wearInWords(slopes.reply?.data ?? [])}`}
      width="half"
      answer={curves}
      needs={[slopes]}
      shows="tyre_effect"
      draw={(rows, { columns }) => wearCurves(rows, columns, 500)}
    />
  );
}
