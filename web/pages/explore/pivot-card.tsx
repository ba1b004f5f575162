import type { JSX } from 'preact';
import { thousands } from '../../../common/text.ts';
import type { CubeInfo } from '../../../cube/model/describe.ts';
import { useQuery, type Answer, type Loaded } from '../../api.ts';
import { Card } from '../../components/card.tsx';
import { SmallButton } from '../../components/controls.tsx';
import { inWords, Warnings, Why, whyMissing } from '../../components/reasons.tsx';
import { save } from '../../download.ts';
import { tableCsv } from './csv.ts';
import type { Layout } from './layout.ts';
import { PivotTable } from './pivot-table.tsx';
import type { Pivot } from './pivot.ts';
import { factFilters, isNested } from './queries.ts';
import { memberNamed, valueLabel } from './words.ts';

/** The cube gives a reason only if a whole answer is blank, so the blank measures are asked alone. */
function useBlankMeasures(layout: Layout | undefined): Loaded<Answer> {
  const { pivot, totals } = layout ?? {};
  const isBlank = (name: string): boolean =>
    Boolean(totals?.data.every((row) => row[name] === null));
  const measures = pivot?.measures.filter(isBlank) ?? [];
  const isPartly = pivot && measures.length > 0 && !totals?.reason;
  return useQuery(isPartly ? { measures, where: factFilters(pivot) } : null, pivot?.cube.name);
}

function topNote(pivot: Pivot, ranked: number): string {
  const { cube, sort, top } = pivot;
  const share = `${top} of ${thousands(ranked)} ${isNested(pivot) ? 'groups' : 'rows'}`;
  if (!sort) return `These are the first ${share}.`;
  const column = sort.head === undefined ? '' : ` in the column ${valueLabel(sort.head)}`;
  return `These are the top ${share}, by ${memberNamed(cube, sort.member).title}${column}.`;
}

/** What the table leaves out, and what its marks mean. */
function footnotes({ pivot, totals, cells, ranked, hasPartial }: Layout): string[] {
  const { rows, where, subtotals, top } = pivot;
  const isCut = top !== null && top < ranked;
  const isSifted = factFilters(pivot).length < where.length;
  const cutOff = [totals, cells].find((answer) => answer?.truncated);
  const count = cutOff?.data.filter((row) => !row.is_total).length ?? 0;
  return [
    isCut && topNote(pivot, ranked),
    (isCut || isSifted) &&
      subtotals &&
      rows.length > 0 &&
      'Totals also count the rows that are left out.',
    cutOff &&
      `The cube gives at most ${thousands(count)} figures of a measure, so the last ${totals.truncated ? 'rows' : 'columns'} are missing. A filter brings them in.`,
    hasPartial && '† marks a figure that rests on only a part of what was asked.',
  ].filter((note) => typeof note === 'string');
}

export function PivotCard({
  layout,
  needs,
  cubes,
}: {
  layout: Layout | undefined;
  needs: Loaded<Answer>[];
  cubes: readonly CubeInfo[];
}): JSX.Element {
  const blank = useBlankMeasures(layout);
  // A message may name any member, even of another cube. Of two with one name, the later counts.
  const columns = [...cubes, ...(layout ? [layout.pivot.cube] : [])].flatMap((cube) => [
    ...cube.dimensions,
    ...cube.measures,
  ]);
  if (!layout || layout.totals.reason)
    return (
      <Card title="Pivot table" needs={needs}>
        {layout && <Why answer={{ ...layout.totals, columns }} />}
      </Card>
    );

  const { pivot, totals, cells } = layout;
  // The cells' answer is of the whole question. The totals' would advise grouping by the column.
  const said = (cells ?? totals).warnings.map((warning) => inWords(warning, columns));
  const why = blank.reply && !blank.isLoading && whyMissing({ ...blank.reply, columns });
  const download = (): void =>
    save(new Blob([tableCsv(layout)], { type: 'text/csv' }), `${pivot.cube.name}.csv`);
  return (
    <Card
      title="Pivot table"
      note="Choose a heading to sort, a name with › to drill down, or a figure to see the rows behind it."
      needs={[...needs, { isLoading: blank.isLoading, reply: layout }]}
      actions={<SmallButton onClick={download}>Download CSV</SmallButton>}
    >
      <Warnings texts={why && !said.some((text) => why.includes(text)) ? [why, ...said] : said} />
      <PivotTable key={[pivot.cube.name, pivot.column, pivot.measures].join()} layout={layout} />
      <p class="muted" role="status">
        {footnotes(layout).join(' ')}
      </p>
    </Card>
  );
}
