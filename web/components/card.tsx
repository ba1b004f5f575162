import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Loaded, Row } from '../api.ts';
import { Chart, type Drawing } from '../charts/chart.tsx';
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

export interface Figures {
  data: Row[];
  columns: readonly Column[];
}

interface ChartCardProps extends Omit<CardProps, 'children' | 'actions'> {
  answer: Loaded<Figures>;
  /** The column that is drawn. Rows in which it is unknown are not drawn as zero, but left out. */
  shows: string;
  /** The text to show if no row is left to draw. */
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
  ...card
}: ChartCardProps): JSX.Element {
  const [isTable, setIsTable] = useState(false);
  const { reply } = answer;
  const rows = reply?.data.filter((row) => (row[shows] ?? null) !== null) ?? [];
  const toggle = draw && rows.length > 0 && (
    <SmallButton onClick={() => setIsTable(!isTable)}>{isTable ? 'Chart' : 'Table'}</SmallButton>
  );
  return (
    <Card {...card} needs={[answer, ...needs]} actions={toggle}>
      {!reply || rows.length === 0 ? (
        <Notice>{missing}</Notice>
      ) : isTable || !draw ? (
        <Table rows={reply.data} columns={reply.columns} colourOf={colourOf} />
      ) : (
        <Chart label={card.title} drawing={draw(rows, reply)} rows={rows} />
      )}
    </Card>
  );
}
