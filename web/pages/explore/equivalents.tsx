import type { JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import type { Equivalents } from '../../../cube/query/equivalents.ts';
import { useApi } from '../../api.ts';
import { Card } from '../../components/card.tsx';
import { SmallButton } from '../../components/controls.tsx';
import type { Pivot } from './pivot.ts';
import { plainQuery } from './queries.ts';

const STORES = { duckdb: 'DuckDB', mysql: 'MySQL' };

function Copyable({ name, note, text }: { name: string; note: string; text: string }): JSX.Element {
  const code = useRef<HTMLElement>(null);
  const [outcome, setOutcome] = useState({ of: '', message: '' });
  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(text);
      setOutcome({ of: text, message: 'Copied.' });
    } catch {
      // A page has no clipboard over plain HTTP, unless it comes from this machine.
      getSelection()?.selectAllChildren(code.current as Node);
      setOutcome({ of: text, message: 'It is selected. Press Ctrl+C to copy it.' });
    }
  }
  return (
    <div class="copyable" role="group" aria-label={name}>
      <h3>
        {name} <span class="muted">{note}</span>
      </h3>
      <span class="muted" role="status">
        {outcome.of === text && outcome.message}
      </span>
      <SmallButton onClick={() => void copy()}>Copy</SmallButton>
      <code ref={code}>{text}</code>
    </div>
  );
}

export function EquivalentsCard({ pivot }: { pivot: Pivot }): JSX.Element {
  const { query, hasMore } = plainQuery(pivot);
  const answer = useApi<Equivalents>(`cubes/${pivot.cube.name}/equivalents`, query);
  const { reply } = answer;
  const more = hasMore ? ' They also give the rows that this table drops by their totals.' : '';
  return (
    <Card
      title="The same question"
      note={`These give the figures as a plain list, without totals.${more}`}
      needs={[answer]}
    >
      {reply && (
        <>
          <Copyable name="Command" note="for a terminal" text={reply.command} />
          <Copyable
            name="API URL"
            note="for a program"
            text={new URL(reply.url, location.href).href}
          />
          <Copyable
            name="SQL"
            note={`for your ${STORES[reply.dialect]} warehouse`}
            text={reply.sql}
          />
        </>
      )}
    </Card>
  );
}
