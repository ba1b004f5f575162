import type { JSX } from 'preact';
import { unique } from '../../../common/collections.ts';
import type { CubeInfo, MemberInfo } from '../../../cube/model/describe.ts';
import { inWords } from '../../components/reasons.tsx';
import { Select, SmallButton } from '../../components/controls.tsx';
import { CheckList, toggled, type Item } from './check-list.tsx';
import { FilterEditor } from './filter-editor.tsx';
import { memberOf } from './filters.ts';
import { bestFirst, change, opening, type Pivot } from './pivot.ts';
import { Shelf, type Chip } from './shelf.tsx';
import { filterLabel, memberNamed } from './words.ts';

const TOPS = [3, 5, 10, 20, 50, 100];

const itemsOf = (members: readonly MemberInfo[]): Item<string>[] =>
  members.map(({ name, title, description }) => ({
    value: name,
    label: title,
    hint: description === `${title}.` ? undefined : inWords(description),
  }));

function Shelves({ pivot }: { pivot: Pivot }): JSX.Element {
  const { cube, rows, column, measures, where } = pivot;
  const set = (changes: Partial<Pivot>): void => change(pivot, changes);
  const chip = (name: string, onRemove?: () => void): Chip => ({
    label: memberNamed(cube, name).title,
    onRemove,
  });
  const toggleRow = (name: string): void =>
    set({ rows: toggled(rows, name), ...(name === column && { column: null }) });
  const toggleMeasure = (name: string): void => {
    const next = toggled(measures, name);
    set({ measures: next.length > 0 ? next : measures });
  };
  const filterChips = where.map((text) => ({
    label: filterLabel(cube, text),
    subject: memberOf(text),
    onRemove: () => set({ where: toggled(where, text) }),
  }));
  return (
    <div class="shelves">
      <Shelf
        title="Rows"
        adding="Add rows"
        chips={rows.map((name) => chip(name, () => toggleRow(name)))}
      >
        {() => (
          <CheckList
            label="dimensions"
            items={itemsOf(cube.dimensions)}
            chosen={rows}
            onChoose={toggleRow}
          />
        )}
      </Shelf>
      <Shelf
        title="Columns"
        adding={column ? 'Change columns' : 'Add columns'}
        chips={column ? [chip(column, () => set({ column: null }))] : []}
      >
        {({ turnTo }) => (
          <CheckList
            label="dimensions"
            items={itemsOf(cube.dimensions)}
            onChoose={(name) => {
              turnTo(null);
              set({ column: name, rows: rows.filter((other) => other !== name) });
            }}
          />
        )}
      </Shelf>
      <Shelf
        title="Measures"
        adding="Add measures"
        chips={measures.map((name) =>
          chip(name, measures.length > 1 ? () => toggleMeasure(name) : undefined),
        )}
      >
        {() => (
          <CheckList
            label="measures"
            items={itemsOf(cube.measures)}
            chosen={measures}
            onChoose={toggleMeasure}
          />
        )}
      </Shelf>
      <Shelf
        title="Filters"
        adding="Add filter"
        chips={filterChips}
        onClear={() => set({ where: [] })}
      >
        {({ subject, turnTo }) =>
          subject ? (
            <FilterEditor
              pivot={pivot}
              member={memberNamed(cube, subject)}
              onDone={() => turnTo(null)}
            />
          ) : (
            <CheckList
              label="members"
              items={itemsOf([...cube.dimensions, ...cube.measures])}
              onChoose={turnTo}
            />
          )
        }
      </Shelf>
    </div>
  );
}

export function Settings({
  pivot,
  cubes,
}: {
  pivot: Pivot;
  cubes: readonly CubeInfo[];
}): JSX.Element {
  const { cube, rows, column, measures, subtotals, sort, top } = pivot;
  const tops = unique([...TOPS, ...(top ? [top] : [])]).sort((a, b) => a - b);
  function keepTop(count: string): void {
    // The first rows of the alphabet are not what anyone means by the top.
    const ranking = sort ?? (count ? bestFirst(cube, measures[0] ?? '') : null);
    change(pivot, { top: Number(count) || null, sort: ranking });
  }
  const swap = (): void =>
    change(pivot, {
      rows: [...rows.slice(0, -1), ...(column ? [column] : [])],
      column: rows.at(-1) ?? null,
    });
  return (
    <section class="card pivot-settings" aria-label="Pivot settings">
      <div class="controls">
        <Select
          label="Cube"
          choices={cubes.map(({ name, title }) => ({ value: name, label: title }))}
          value={cube.name}
          onChange={(name) =>
            change(pivot, opening(cubes.find((one) => one.name === name) ?? cube))
          }
        />
        <Select
          label="Show"
          choices={[
            { value: '', label: 'All rows' },
            ...tops.map((count) => ({ value: String(count), label: `Top ${count}` })),
          ]}
          value={String(top ?? '')}
          onChange={keepTop}
        />
        <Select
          label="Subtotals"
          choices={[
            { value: 'yes', label: 'Yes' },
            { value: 'no', label: 'No' },
          ]}
          value={subtotals ? 'yes' : 'no'}
          onChange={(value) => change(pivot, { subtotals: value === 'yes' })}
        />
        <SmallButton onClick={swap}>Swap rows and columns</SmallButton>
      </div>
      <p class="muted">{inWords(cube.description)}</p>
      <Shelves pivot={pivot} />
    </section>
  );
}
