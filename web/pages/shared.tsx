// Cards and queries that several pages use.
import type { JSX } from 'preact';
import { useQuery, type Answer, type Loaded, type Row, type Value } from '../api.ts';
import { barRanking, dotRanking, type Ranking } from '../charts/ranking.ts';
import { driverName } from '../charts/parts.ts';
import type { Liveries } from '../colours.ts';
import { ChartCard, type Figures } from '../components/card.tsx';
import {
  atEvent,
  chosenAt,
  isRacing,
  isNarrowed,
  ofLapKind,
  type PageProps,
  type PageFilters,
} from '../page-filters.ts';

const POOLED = 'This pools circuits, so it depends on where the most laps were driven.';

export const NEEDS_HISTORY = '"f1dw update history" brings the official results.';

/** The whole field's rows in their order, with a number before each driver. */
export function rankingOf(
  by: 'driver' | 'team',
  rows: readonly Row[],
  liveries: Liveries,
): Pick<Ranking, 'rows' | 'nameOf' | 'liveryOf'> {
  return {
    rows,
    nameOf: (row) =>
      by === 'driver'
        ? `${rows.indexOf(row) + 1}  ${driverName(row.driver, liveries.driver(row.driver))}`
        : String(row.team),
    liveryOf: (row) => liveries[by](row[by]),
  };
}

/** The same request, with its answer reshaped for a card. */
export function reshaped(
  answer: Loaded<Answer>,
  shape: (reply: Answer) => Figures,
): Loaded<Figures> {
  return { ...answer, reply: answer.reply && { ...answer.reply, ...shape(answer.reply) } };
}

/** Drivers by their gap to the median driver, which holds in any weather and over any circuits. */
export function PaceGapCard({
  selection,
  liveries,
  ...card
}: PageProps & { title: string; note: string }): JSX.Element {
  const answer = useQuery(
    {
      measures: ['pace_gap_pct', 'clean_lap_count'],
      by: ['driver'],
      where: atEvent(selection),
      order: ['pace_gap_pct'],
    },
    'drives',
  );
  return (
    <ChartCard
      {...card}
      width={selection.grandPrix === null ? undefined : 'half'}
      answer={answer}
      shows="pace_gap_pct"
      liveryOf={(row) => liveries.driver(row.driver)}
      draw={(rows, { columns }) =>
        barRanking({
          ...rankingOf('driver', rows, liveries),
          columns,
          value: 'pace_gap_pct',
          axisName: 'Against the median driver (%)',
        })
      }
    />
  );
}

interface RankedProps extends PageProps {
  title: string;
  note?: string;
  width?: 'half' | 'third' | 'quarter';
  by: 'driver' | 'team';
  /** A family of measures, such as `lap_time`. Its mean is ranked. */
  family: string;
  axisName: string;
  /**
   * `times` are ranked lowest first and show their spread. The other kinds are ranked highest
   * first.
   */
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
  // Outside races the best lap is ranked. Most laps are slow on purpose, so a mean would favour
  // whoever did the fewest of those.
  const isBest = kind === 'times' && !isRacing(selection);
  const [mean, spread, extreme] = ['avg', 'stddev', kind === 'times' ? 'min' : 'max'].map(
    (statistic) => `${family}_${statistic}`,
  );
  const value = (isBest ? extreme : mean) ?? '';
  const answer = useQuery({
    measures: isBest ? [value, 'lap_count'] : [value, spread ?? '', extreme ?? '', 'lap_count'],
    by: [by],
    where: [...atEvent(selection), ...ofLapKind(selection), ...(isBest ? ['deleted!=true'] : [])],
    order: [kind === 'times' ? value : `-${value}`],
  });
  return (
    <ChartCard
      {...card}
      answer={answer}
      warnings={
        answer.reply?.warnings.some((text) => text.includes('pools circuits')) ? [POOLED] : []
      }
      shows={value}
      liveryOf={(row) => liveries[by](row[by])}
      draw={(rows, { columns }) => {
        const ranking = { ...rankingOf(by, rows, liveries), columns, value, axisName };
        return kind === 'shares'
          ? barRanking(ranking)
          : dotRanking(ranking, kind === 'times' && !isBest ? spread : undefined);
      }}
    />
  );
}

interface ShareProps {
  selection: PageFilters;
  title: string;
  by: string;
  colourOf: (member?: Value) => string;
}

/** Shares of all laps. It ignores the filter on clean laps, as shares of those would say little. */
export function ShareCard({ selection, title, by, colourOf }: ShareProps): JSX.Element {
  const answer = useQuery({
    measures: ['lap_share', 'lap_count'],
    by: [by],
    where: chosenAt(selection),
    order: ['-lap_count'],
  });
  return (
    <ChartCard
      title={title}
      note={`Of all laps${isNarrowed(selection) ? ' of the chosen cars' : ''}, clean or not.`}
      answer={answer}
      shows="lap_share"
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
export function useLapStatuses(selection: PageFilters): Loaded<Answer> {
  const isOneRace = selection.grandPrix !== null && isRacing(selection) && selection.isTimed;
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

/** Wins and losses against the teammate, as "20 – 2". */
export function score(row: Row | undefined): string | null {
  return row?.teammate_wins || row?.teammate_losses
    ? `${row.teammate_wins} – ${row.teammate_losses}`
    : null;
}
