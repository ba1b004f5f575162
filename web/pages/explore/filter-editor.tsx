import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { indexBy, unique } from '../../../common/collections.ts';
import type { MemberInfo } from '../../../cube/model/describe.ts';
import { useQuery, type Value } from '../../api.ts';
import { Awaiting } from '../../components/card.tsx';
import { Select } from '../../components/controls.tsx';
import { Why } from '../../components/reasons.tsx';
import { titleWithUnit } from '../../components/table.tsx';
import { CheckList, toggled } from './check-list.tsx';
import { memberOf, readFilter, withFilter, type ListFilter, type RangeFilter } from './filters.ts';
import { change, type Pivot } from './pivot.ts';
import { factFilters } from './queries.ts';
import { valueLabel } from './words.ts';

interface Props {
  pivot: Pivot;
  member: MemberInfo;
}

/** A number, or a time such as 1:32.5. */
const NUMBER_PATTERN = String.raw`-?(\d{1,4}:)?\d+(\.\d+)?`;

const MODES = [
  { value: 'keep', label: 'Only these' },
  { value: 'exclude', label: 'All but these' },
];

const filtersOf = ({ pivot, member }: Props): (ListFilter | RangeFilter)[] =>
  pivot.where.flatMap((text) => (memberOf(text) === member.name && readFilter(text)) || []);

function RangeEditor({ onDone, ...props }: Props & { onDone: () => void }): JSX.Element {
  const { pivot, member } = props;
  const range = filtersOf(props).find((filter) => 'from' in filter);
  const form = useRef<HTMLFormElement>(null);
  useEffect(() => form.current?.querySelector('input')?.focus({ preventScroll: true }), []);
  function apply(event: Event): void {
    event.preventDefault();
    const ends = Object.fromEntries(new FormData(form.current ?? undefined));
    const filter = { member: member.name, ...ends } as RangeFilter;
    change(pivot, { where: withFilter(pivot.where, filter) });
    onDone();
  }
  const end = (name: 'from' | 'to', label: string): JSX.Element => (
    <label class="field">
      <span>{label}</span>
      <input
        class="control"
        name={name}
        defaultValue={range?.[name]}
        autocomplete="off"
        {...(member.type === 'date'
          ? { type: 'date' }
          : { pattern: NUMBER_PATTERN, title: 'A number, or a time such as 1:32.5' })}
      />
    </label>
  );
  return (
    <form ref={form} class="range" onSubmit={apply}>
      {end('from', 'From')}
      {end('to', 'To')}
      <button class="control">Apply</button>
    </form>
  );
}

/** Offers the values that the filters on other members leave. */
function ListEditor(props: Props): JSX.Element {
  const { pivot, member } = props;
  const { name } = member;
  const list = filtersOf(props).find((filter) => 'values' in filter);
  const values = list?.values ?? [];
  // A filter without values is not in the link, so until the first tick the mode is kept here.
  const [isExcluding, setIsExcluding] = useState(list?.isExcluding ?? false);
  const [atFirst] = useState(values);
  const answer = useQuery(
    {
      by: name === 'driver' ? [name, 'driver_name'] : [name],
      where: factFilters(pivot).filter((text) => memberOf(text) !== name),
      order: name === 'season' || name === 'date' ? [`-${name}`] : [],
    },
    pivot.cube.name,
  );
  const rows = indexBy(answer.reply?.data ?? [], (row) => row[name] ?? null);
  const items = unique([...atFirst, ...rows.keys(), ...values]).map((value) => ({
    value,
    label: valueLabel(value),
    hint: name === 'driver' ? rows.get(value)?.driver_name?.toString() : undefined,
  }));
  function set(next: Value[], isExcluding: boolean): void {
    setIsExcluding(isExcluding);
    if (values.length + next.length === 0) return;
    change(pivot, { where: withFilter(pivot.where, { member: name, values: next, isExcluding }) });
  }
  return (
    <div class="values" aria-busy={answer.isLoading}>
      <Select
        label="Keep"
        choices={MODES}
        value={isExcluding ? 'exclude' : 'keep'}
        onChange={(mode) => set(values, mode === 'exclude')}
      />
      <CheckList
        label="values"
        items={items}
        chosen={values}
        onChoose={(value) => set(toggled(values, value), isExcluding)}
        takesFocus={!hasRange(member)}
      />
      <Awaiting needs={[answer]}>{answer.reply?.reason && <Why answer={answer.reply} />}</Awaiting>
    </div>
  );
}

const hasRange = ({ type }: MemberInfo): boolean => type === 'number' || type === 'date';

export function FilterEditor({ onDone, ...props }: Props & { onDone: () => void }): JSX.Element {
  const { pivot, member } = props;
  const isMeasure = pivot.cube.measures.some(({ name }) => name === member.name);
  return (
    <>
      <strong>{titleWithUnit(member)}</strong>
      {hasRange(member) && <RangeEditor {...props} onDone={onDone} />}
      {isMeasure ? (
        <p class="muted">This keeps the rows whose figure over all columns is in the range.</p>
      ) : (
        <ListEditor {...props} />
      )}
    </>
  );
}
