// Cards and queries that several pages use.
import type { JSX } from 'preact';
import { useQuery, type Answer, type Loaded, type Value } from '../api.ts';
import { barRanking, dotRanking } from '../charts/ranking.ts';
import { ChartCard } from '../components/card.tsx';
import { atEvent, ofChosen, selected, type PageProps, type Selection } from '../selection.ts';

interface RankedProps extends PageProps {
  title: string;
  note?: string;
  width?: 'half' | 'third' | 'quarter';
  by: 'driver' | 'team';
  /** A family of measures, such as `lap_time`. Its mean is ranked. */
  family: string;
  axisName: string;
  missing: string;
  /** `times` rank the lowest first, with their spread; the others the highest. */
  kind: 'times' | 'speeds' | 'shares';
}

export function RankedCard({
  selection,
  liveries,
  by,
  family,
  kind,
  axisName,
  ...card
}: RankedProps): JSX.Element {
  const [value, spread] = [`${family}_avg`, `${family}_stddev`];
  const answer = useQuery({
    measures: [value, spread, `${family}_${kind === 'times' ? 'min' : 'max'}`, 'lap_count'],
    by: [by],
    where: selected(selection),
    order: [kind === 'times' ? value : `-${value}`],
  });
  return (
    <ChartCard
      {...card}
      answer={answer}
      shows={value}
      draw={(rows, { columns }) => {
        const nameOf = (row: (typeof rows)[number]): string =>
          by === 'driver' ? `${rows.indexOf(row) + 1}  ${row.driver}` : String(row.team);
        const ranking = {
          rows,
          columns,
          value,
          axisName,
          nameOf,
          liveryOf: (row: (typeof rows)[number]) => liveries[by](row[by]),
        };
        return kind === 'shares'
          ? barRanking(ranking)
          : dotRanking(ranking, kind === 'times' ? spread : undefined);
      }}
    />
  );
}

interface ShareProps {
  selection: Selection;
  title: string;
  by: string;
  colourOf: (member?: Value) => string;
}

/** Of all laps, whatever the filter on clean laps: a share of the clean ones would say little. */
export function ShareCard({ selection, title, by, colourOf }: ShareProps): JSX.Element {
  const answer = useQuery({
    measures: ['lap_share', 'lap_count'],
    by: [by],
    where: [...atEvent(selection), ...ofChosen(selection)],
    order: ['-lap_count'],
  });
  return (
    <ChartCard
      title={title}
      note="Of all laps, clean or not."
      answer={answer}
      shows="lap_share"
      missing="No laps match the filters."
      draw={(rows, { columns }) =>
        barRanking({
          rows,
          columns,
          value: 'lap_share',
          nameOf: (row) => String(row[by]),
          liveryOf: (row) => ({ colour: colourOf(row[by]) }),
        })
      }
    />
  );
}

/** The track statuses of each lap of the whole field, the commonest first. */
export function useLapStatuses(selection: Selection): Loaded<Answer> {
  const isOneRace = selection.grandPrix !== null && ['race', 'sprint'].includes(selection.session);
  return useQuery(
    isOneRace
      ? {
          by: ['lap_number', 'track_status'],
          where: atEvent(selection),
          order: ['lap_number', '-lap_count'],
        }
      : null,
  );
}
