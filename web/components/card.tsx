import type { ComponentChildren, JSX } from 'preact';
import type { ApiError, Loaded, Row } from '../api.ts';
import { Chart, StillChart, type Drawing } from '../charts/chart.tsx';
import type { Livery } from '../colours.ts';
import { SmallButton } from './controls.tsx';
import { coverageOf, inWords, Warnings, Why, type Figures } from './reasons.tsx';
import { SaveMenu } from './save-menu.tsx';
import { Table } from './table.tsx';
import { CardName, slugOf, tableView } from './view-state.ts';

export type { Figures };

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

const failureText = ({ message, isOutage }: ApiError): string =>
  isOutage ? `${message} Trying again…` : inWords(message);

/** Shows its children once every request has a reply, and keeps them through an outage. */
export function Awaiting({
  needs = [],
  children,
}: Pick<CardProps, 'needs' | 'children'>): JSX.Element {
  const failed = needs.find(({ error, reply }) => error && !reply)?.error;
  if (failed) return <p class="notice failure">{failureText(failed)}</p>;
  if (needs.some(({ isLoading, reply }) => isLoading && !reply)) return <Notice>Loading…</Notice>;
  const outage = needs.find(({ error }) => error)?.error;
  return (
    <>
      {outage && (
        <p class="muted warning failure" role="status">
          This is out of date. {failureText(outage)}
        </p>
      )}
      {children}
    </>
  );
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
        {actions && !import.meta.env.SSR && <div class="actions">{actions}</div>}
      </header>
      <Awaiting needs={needs}>
        <Warnings texts={warnings.map((warning) => inWords(warning))} />
        <CardName.Provider value={slugOf(title)}>{children}</CardName.Provider>
      </Awaiting>
    </section>
  );
}

interface ChartCardProps extends Omit<CardProps, 'children'> {
  answer: Loaded<Figures>;
  /** The column that is drawn. Rows in which it is unknown are not drawn as zero, but left out. */
  shows: string;
  /** Colours the rows of its table, and fades those that are not chosen. */
  liveryOf?: (row: Row) => Livery;
  /** Draws the chart. Without this, the card shows only a table. */
  draw?: (rows: Row[], answer: Figures) => Drawing;
}

/** A chart, and the same figures as a table for the keyboard and for screen readers. */
export function ChartCard({
  answer,
  shows,
  draw,
  liveryOf,
  needs = [],
  warnings = [],
  actions,
  ...card
}: ChartCardProps): JSX.Element {
  const [isTable, toggleTable] = tableView(slugOf(card.title));
  const { reply } = answer;
  const all = [answer, ...needs];
  const rows = reply?.data.filter((row) => (row[shows] ?? null) !== null) ?? [];
  if (!reply || rows.length === 0)
    return (
      <Card {...card} needs={all} actions={actions}>
        {reply && <Why answer={reply} measure={shows} />}
      </Card>
    );

  const caveats = [...warnings, ...coverageOf(reply, shows)];
  const notes = [card.note ?? '', ...caveats];
  const buttons = (
    <>
      {actions}
      {draw && <SmallButton onClick={toggleTable}>{isTable ? 'Chart' : 'Table'}</SmallButton>}
      <SaveMenu title={card.title} notes={notes} figures={reply} hasChart={!!draw && !isTable} />
    </>
  );
  return (
    <Card {...card} needs={all} warnings={caveats} actions={buttons}>
      {isTable || !draw ? (
        <Table rows={reply.data} columns={reply.columns} liveryOf={liveryOf} />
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
