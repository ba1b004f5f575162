import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { fold, thousands } from '../../../common/text.ts';

const MOST_LISTED = 250;

export interface Item<Value> {
  value: Value;
  label: string;
  /** Shown beside the label, and searched too. */
  hint?: string;
}

interface Props<Value> {
  label: string;
  items: readonly Item<Value>[];
  /** The ticked values. Without these, the items are buttons, for a single choice. */
  chosen?: readonly Value[];
  onChoose: (value: Value) => void;
  takesFocus?: boolean;
}

/** The items that have every word of `search`, those with the words in their label first. */
function matching<Value>(items: readonly Item<Value>[], search: string): Item<Value>[] {
  const words = fold(search).split(' ');
  const has = (text: string): boolean => words.every((word) => fold(text).includes(word));
  const rankOf = ({ label }: Item<Value>): number =>
    fold(label) === fold(search) ? 0 : has(label) ? 1 : 2;
  return items
    .filter(({ label, hint = '' }) => has(`${label} ${hint}`))
    .sort((a, b) => rankOf(a) - rankOf(b));
}

/** A list with a search box, in which Enter chooses the first match. */
export function CheckList<Value>({
  label,
  items,
  chosen,
  onChoose,
  takesFocus = true,
}: Props<Value>): JSX.Element {
  const [search, setSearch] = useState('');
  const input = useRef<HTMLInputElement>(null);
  useEffect(() => {
    if (takesFocus) input.current?.focus({ preventScroll: true });
  }, []);
  const found = matching(items, search);
  function chooseFirst(event: KeyboardEvent): void {
    if (event.key !== 'Enter' || !search || !found[0]) return;
    event.preventDefault();
    onChoose(found[0].value);
    setSearch('');
  }
  return (
    <>
      <input
        ref={input}
        class="control"
        type="search"
        placeholder="Search"
        aria-label={`Search ${label}`}
        value={search}
        onInput={(event) => setSearch(event.currentTarget.value)}
        onKeyDown={chooseFirst}
      />
      <div class="check-list" role="group" aria-label={label}>
        {found.slice(0, MOST_LISTED).map(({ value, label: name, hint }) => {
          const props = { 'aria-label': name, onClick: () => onChoose(value) };
          const text = (
            <span>
              {name} {hint && <small class="muted">{hint}</small>}
            </span>
          );
          return chosen ? (
            <label key={JSON.stringify(value)}>
              <input type="checkbox" checked={chosen.includes(value)} {...props} />
              {text}
            </label>
          ) : (
            <button key={JSON.stringify(value)} type="button" class="plain" {...props}>
              {text}
            </button>
          );
        })}
      </div>
      <p class="muted" role="status">
        {search && found.length === 0 && 'Nothing matches the search.'}
        {found.length > MOST_LISTED &&
          `Search for the other ${thousands(found.length - MOST_LISTED)}.`}
      </p>
    </>
  );
}

export const toggled = <Value,>(chosen: readonly Value[], value: Value): Value[] =>
  chosen.includes(value) ? chosen.filter((other) => other !== value) : [...chosen, value];
