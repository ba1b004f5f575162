import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { CubeInfo } from '../../../cube/model/describe.ts';
import { request, useApi, useQuery, type Answer } from '../../api.ts';
import { Card, Notice } from '../../components/card.tsx';
import { Picker, Select, SmallButton, type Choice } from '../../components/controls.tsx';
import { Table } from '../../components/table.tsx';
import type { PageProps } from '../../page-filters.ts';
import { navigate } from '../../url-state.ts';
import { PivotTable, type Cell } from './pivot-table.tsx';
import { apiPath, pivotOf, SCOPES, type Pivot } from './pivot.ts';

const MOST_LINES = 300;
const MOST_COLUMNS = 30;

const choicesOf = (members: readonly { name: string; title: string }[]): Choice[] =>
  members.map(({ name, title }) => ({ value: name, label: title }));

/** Downloads the CSV through `request`, as a plain link could not carry the token. */
async function download(pivot: Pivot): Promise<void> {
  const href = URL.createObjectURL(await (await request(`${apiPath(pivot)}&format=csv`)).blob());
  Object.assign(document.createElement('a'), { href, download: `${pivot.cube.name}.csv` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

function Settings({ pivot, cubes }: { pivot: Pivot; cubes: readonly CubeInfo[] }): JSX.Element {
  const { cube, rows, column, measures, subtotals, scope, drilled } = pivot;
  const others = cube.dimensions.filter(({ name }) => !rows.includes(name));
  return (
    <div class="controls">
      <Select
        label="Cube"
        choices={choicesOf(cubes)}
        value={cube.name}
        onChange={(name) =>
          navigate({ cube: name, rows: null, columns: null, measures: null, drill: null })
        }
      />
      <Picker
        label="Rows"
        none="None"
        choices={choicesOf(cube.dimensions)}
        value={rows}
        onChange={(names) => navigate({ rows: names.length > 0 ? names : '' })}
      />
      <Select
        label="Columns"
        choices={[{ value: '', label: 'None' }, ...choicesOf(others)]}
        value={column ?? ''}
        onChange={(columns) => navigate({ columns })}
      />
      <Picker
        label="Measures"
        choices={choicesOf(cube.measures)}
        value={measures}
        onChange={(names) => navigate({ measures: names })}
      />
      <Select
        label="Subtotals"
        choices={['yes', 'no']}
        value={subtotals ? 'yes' : 'no'}
        onChange={(value) => navigate({ subtotals: value })}
      />
      <Select
        label="Filters"
        choices={SCOPES}
        value={scope}
        onChange={(filters) => navigate({ filters })}
      />
      {drilled.map((filter) => (
        <SmallButton
          onClick={() => navigate({ drill: drilled.filter((other) => other !== filter) })}
        >
          {filter.replace(/==?/, ': ')} ✕
        </SmallButton>
      ))}
    </div>
  );
}

function RowsBehind({
  pivot,
  cell,
  onClose,
}: {
  pivot: Pivot;
  cell: Cell;
  onClose: () => void;
}): JSX.Element {
  const where = [...pivot.where, ...cell.where, { member: cell.measure, op: 'counted' }];
  const answer = useApi<Answer>(`cubes/${pivot.cube.name}/rows`, { where, limit: MOST_LINES });
  const anchor = useRef<HTMLDivElement>(null);
  useEffect(() => void anchor.current?.scrollIntoView({ block: 'nearest' }), [answer.reply]);
  const note = [
    cell.where.join(', ').replaceAll('==', ': '),
    answer.reply?.truncated && `The first ${MOST_LINES}.`,
  ]
    .filter(Boolean)
    .join('. ');
  return (
    <Card
      title="Rows behind the cell"
      note={note}
      needs={[answer]}
      actions={<SmallButton onClick={onClose}>Close</SmallButton>}
    >
      <div ref={anchor}>
        {answer.reply && <Table rows={answer.reply.data} columns={answer.reply.columns} />}
      </div>
    </Card>
  );
}

function PivotCard({ pivot, cubes }: { pivot: Pivot; cubes: readonly CubeInfo[] }): JSX.Element {
  const { cube, rows, column, measures, subtotals, where } = pivot;
  const path = apiPath(pivot);
  const [opened, setOpened] = useState<{ path: string; cell: Cell }>();
  const [failure, setFailure] = useState<string>();
  const totals = useQuery({ measures, by: rows, where, subtotals, limit: MOST_LINES }, cube.name);
  const heads = useQuery(column ? { by: [column], where, limit: MOST_COLUMNS } : null, cube.name);
  const cells = useQuery(
    column ? { measures, by: [column, ...rows], where, subtotals } : null,
    cube.name,
  );
  const needs = [totals, heads, cells];
  const isCutOff = needs.some(({ reply }) => reply?.truncated);
  const csv = (
    <SmallButton
      onClick={() => void download(pivot).catch((error: Error) => setFailure(error.message))}
    >
      Download CSV
    </SmallButton>
  );
  return (
    <>
      <section class="card" aria-label="Pivot settings">
        <Settings pivot={pivot} cubes={cubes} />
      </section>
      <Card
        title="Pivot table"
        note="Choose a name with › to drill down, or a figure to see the rows behind it."
        needs={needs}
        warnings={totals.reply?.warnings}
        actions={csv}
      >
        {needs.some(({ isLoading }) => isLoading) ? (
          <Notice>Loading…</Notice>
        ) : totals.reply?.data.some((row) => !row.is_total || rows.length === 0) ? (
          <PivotTable
            pivot={pivot}
            totals={totals.reply}
            cells={cells.reply}
            heads={heads.reply?.data.map((row) => row[column ?? ''] ?? null) ?? []}
            onOpen={(cell) => setOpened({ path, cell })}
          />
        ) : (
          <Notice>Nothing in this cube matches the filters.</Notice>
        )}
        {isCutOff && (
          <p class="muted">
            Cut off at {MOST_LINES} rows and {MOST_COLUMNS} columns. The CSV has more.
          </p>
        )}
        {failure && <p role="alert">{failure}</p>}
        <code aria-label="API URL">{new URL(`api/${path}`, location.href).href}</code>
      </Card>
      {opened?.path === path && (
        <RowsBehind pivot={pivot} cell={opened.cell} onClose={() => setOpened(undefined)} />
      )}
    </>
  );
}

export function ExplorePage({ selection, params }: PageProps): JSX.Element {
  const cubes = useApi<{ data: [CubeInfo, ...CubeInfo[]] }>('cubes');
  return cubes.reply ? (
    <PivotCard pivot={pivotOf(cubes.reply.data, params, selection)} cubes={cubes.reply.data} />
  ) : (
    <Card title="Pivot table" needs={[cubes]} />
  );
}
