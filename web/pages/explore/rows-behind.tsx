import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { thousands } from '../../../common/text.ts';
import { useApi, type Answer } from '../../api.ts';
import { Card } from '../../components/card.tsx';
import { SmallButton } from '../../components/controls.tsx';
import { Why } from '../../components/reasons.tsx';
import { Table } from '../../components/table.tsx';
import { change, type Cell, type Pivot } from './pivot.ts';
import { factFilters } from './queries.ts';
import { filterLabel, memberNamed, withLabels } from './words.ts';

/** More than this takes a browser seconds to lay out. */
const MOST_ROWS = 4800;

export function RowsBehind({ pivot, cell }: { pivot: Pivot; cell: Cell }): JSX.Element {
  const { cube } = pivot;
  const [limit, setLimit] = useState(300);
  const where = [...factFilters(pivot), ...cell.where, { member: cell.measure, op: 'counted' }];
  const answer = useApi<Answer>(`cubes/${cube.name}/rows`, { where, limit });
  const { reply } = answer;

  // The focus follows the user down here, and goes back to the figure afterwards.
  const anchor = useRef<HTMLDivElement>(null);
  const [opener] = useState(document.activeElement as HTMLElement | null);
  useEffect(() => anchor.current?.focus(), [Boolean(reply)]);
  function close(): void {
    opener?.focus();
    change(pivot, { cell: null });
  }

  const said = [
    memberNamed(cube, cell.measure).title,
    ...cell.where.map((text) => filterLabel(cube, text)),
  ];
  const rows = reply?.data.map(withLabels);
  return (
    <Card
      title="Rows behind the cell"
      note={`${said.join('. ')}.`}
      needs={[answer]}
      actions={<SmallButton onClick={close}>Close</SmallButton>}
    >
      <div
        ref={anchor}
        class="rows-behind"
        tabIndex={-1}
        onKeyDown={({ key }) => key === 'Escape' && close()}
      >
        {reply &&
          (rows?.length ? <Table rows={rows} columns={reply.columns} /> : <Why answer={reply} />)}
      </div>
      {reply?.truncated && (
        <p class="more muted">
          Only the first {thousands(reply.data.length)} rows are shown and sorted.
          {limit < MOST_ROWS ? (
            <SmallButton onClick={() => setLimit(limit * 4)}>Show more rows</SmallButton>
          ) : (
            ' Add a filter to reach the others.'
          )}
        </p>
      )}
    </Card>
  );
}
