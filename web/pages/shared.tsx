// Cards and queries that several pages use.
import type { JSX } from 'preact';
import { useQuery, type Answer, type Loaded, type Row, type Value } from '../api.ts';
import { barRanking, dotRanking, type Ranking } from '../charts/ranking.ts';
import { driverName } from '../charts/parts.ts';
import type { Liveries } from '../colours.ts';
import { ChartCard, type Figures } from '../components/card.tsx';
import type { Column } from '../components/table.tsx';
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
    nameOf: (row, rank) =>
      by === 'driver'
        ? `${rank}  ${driverName(row.driver, liveries.driver(row.driver))}`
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

/** The same request, with other titles for some of its columns. */
export function retitled(answer: Loaded<Answer>, titles: Record<string, string>): Loaded<Figures> {
  return reshaped(answer, ({ data, columns }) => ({
    data,
    columns: columns.map((column) => ({ ...column, title: titles[column.name] ?? column.title })),
  }));
}

/** Some of an answer's columns, in the order of `names`, with each percentage as a bar. */
export const columnsNamed = (columns: readonly Column[], names: readonly string[]): Column[] =>
  names
    .flatMap((name) => columns.filter((column) => column.name === name))
    .map((column) => ({ ...column, isShare: column.unit === '%' }));

/** In place of cards that are about one session, when a whole season is chosen. */
export function NeedsGrandPrix({ what }: { what: string }): JSX.Element {
  return <p class="muted">Choose a Grand Prix to see {what}.</p>;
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
  width?: 'half' | 'third';
  /** The measure that is ranked, with a leading minus if the highest comes first. */
  order: string;
  /** A measure that is drawn either side of each dot. */
  spread?: string;
  /** Measures for the table and the tooltip. */
  also?: string[];
  isBar?: boolean;
  axisName: string;
}

/** The cube's warning about circuits is for those who write queries. */
export const poolingWarnings = ({ reply }: Loaded<Answer>): string[] =>
  reply?.warnings.some((text) => text.includes('pools circuits')) ? [POOLED] : [];

/** The whole field by a measure of its laps. */
export function RankedCard({
  selection,
  liveries,
  order,
  spread,
  also = [],
  isBar,
  axisName,
  ...card
}: RankedProps): JSX.Element {
  const value = order.replace('-', '');
  const isBest = value.endsWith('_min');
  const answer = useQuery({
    measures: [value, ...(spread ? [spread] : []), ...also, 'lap_count'],
    by: ['driver'],
    where: [...atEvent(selection), ...ofLapKind(selection), ...(isBest ? ['deleted!=true'] : [])],
    order: [order],
  });
  return (
    <ChartCard
      {...card}
      answer={answer}
      warnings={poolingWarnings(answer)}
      shows={value}
      liveryOf={(row) => liveries.driver(row.driver)}
      draw={(rows, { columns }) => {
        const ranking = { ...rankingOf('driver', rows, liveries), columns, value, axisName };
        return isBar ? barRanking(ranking) : dotRanking(ranking, spread);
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
