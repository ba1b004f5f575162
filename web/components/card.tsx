import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Answer, Loaded, Reason, Row } from '../api.ts';
import { Chart, StillChart, type Drawing } from '../charts/chart.tsx';
import { SmallButton } from './controls.tsx';
import { Table, type Column } from './table.tsx';

interface CardProps {
  title: string;
  note?: string;
  width?: 'two-thirds' | 'half' | 'third' | 'quarter';
  /** The requests that the card waits for. */
  needs?: readonly Loaded<unknown>[];
  /** The cube's warnings about its answer. */
  warnings?: readonly string[];
  actions?: ComponentChildren;
  children?: ComponentChildren;
}

export function Notice({ children }: { children: ComponentChildren }): JSX.Element {
  return <p class="notice">{children}</p>;
}

export function Card({
  title,
  note,
  width,
  needs = [],
  warnings = [],
  actions,
  children,
}: CardProps): JSX.Element {
  const error = needs.find((need) => need.error)?.error;
  const isBlank = needs.some(({ isLoading, reply }) => isLoading && !reply);
  return (
    <section
      class={`card ${width ?? ''}`}
      aria-label={title}
      aria-busy={needs.some(({ isLoading }) => isLoading)}
    >
      <header>
        <div>
          <h2>{title}</h2>
          {note && <p class="muted">{note}</p>}
        </div>
        {actions}
      </header>
      {warnings.map((warning) => (
        <p class="muted warning">{warning}</p>
      ))}
      {error ? <Notice>{error.message}</Notice> : isBlank ? <Notice>Loading…</Notice> : children}
    </section>
  );
}

export interface Figures extends Pick<Answer, 'reason' | 'gaps'> {
  data: Row[];
  columns: readonly Column[];
}

/** The cube names members as a query does, and a page by their titles. */
function inWords({ message }: Reason, { columns }: Figures): string {
  const titles = new Map(columns.map(({ name, title }) => [name, title.toLowerCase()]));
  const text = message
    .replace(/ \([a-z\d_, ]+\)/, '')
    .replace(/"[^"]*"|\w+_\w+/g, (word) =>
      word.startsWith('"') ? word : (titles.get(word) ?? word.replaceAll('_', ' ')),
    );
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** The cube's reason why there is nothing of a measure, if the data is to blame and not the filters. */
export function whyMissing(figures: Figures | undefined, measure: string): string | undefined {
  const gap = figures?.gaps?.find(({ known, members }) => known === 0 && members.includes(measure));
  const why = gap ?? (figures?.reason?.code === 'filters_exclude' ? undefined : figures?.reason);
  return figures && why && inWords(why, figures);
}

/** What the cube says of the sessions that a drawn measure does not cover. */
function coverageOf(figures: Figures, measure: string): string[] {
  const others = figures.columns.map(({ name }) => name).filter((name) => name !== measure);
  return (figures.gaps ?? [])
    .filter(({ members }) => members.length === 0 || members.some((name) => !others.includes(name)))
    .map((gap) => inWords(gap, figures));
}

interface ChartCardProps extends Omit<CardProps, 'children' | 'actions'> {
  answer: Loaded<Figures>;
  /** The column that is drawn. Rows in which it is unknown are not drawn as zero, but left out. */
  shows: string;
  /** The text to show if the data is there, and the filters leave no row to draw. */
  missing: string;
  /** The colour beside each row of its table. */
  colourOf?: (row: Row) => string;
  /** Draws the chart. Without this, the card shows only a table. */
  draw?: (rows: Row[], answer: Figures) => Drawing;
}

/** A chart, and the same figures as a table for the keyboard and for screen readers. */
export function ChartCard({
  answer,
  shows,
  missing,
  draw,
  colourOf,
  needs = [],
  warnings = [],
  ...card
}: ChartCardProps): JSX.Element {
  const [isTable, setIsTable] = useState(false);
  const { reply } = answer;
  const rows = reply?.data.filter((row) => (row[shows] ?? null) !== null) ?? [];
  const toggle = draw && rows.length > 0 && !import.meta.env.SSR && (
    <SmallButton onClick={() => setIsTable(!isTable)}>{isTable ? 'Chart' : 'Table'}</SmallButton>
  );
  return (
    <Card
      {...card}
      needs={[answer, ...needs]}
      warnings={reply && rows.length > 0 ? [...warnings, ...coverageOf(reply, shows)] : []}
      actions={toggle}
    >
      {!reply || rows.length === 0 ? (
        <Notice>{whyMissing(reply, shows) ?? missing}</Notice>
      ) : isTable || !draw ? (
        <Table rows={reply.data} columns={reply.columns} colourOf={colourOf} />
      ) : import.meta.env.SSR ? (
        <StillChart
          label={card.title}
          drawing={draw(rows, reply)}
          widthPx={card.width ? 600 : 1200}
        />
      ) : (
        <Chart label={card.title} drawing={draw(rows, reply)} rows={rows} />
      )}
    </Card>
  );
}
