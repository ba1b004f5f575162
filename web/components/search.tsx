import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { fold } from '../../common/text.ts';
import { useEveryone, type Profile } from '../names.ts';
import { navigate } from '../url-state.ts';

const MOST_SHOWN = 8;

interface Found {
  page: Profile;
  name: string;
  title: string;
}

/** The entries in which each typed word begins some word. An exact name or code comes first. */
function matching(text: string, all: readonly Found[]): Found[] {
  const wordsOf = (name: string): string[] => fold(name).match(/[\p{L}\d]+/gu) ?? [];
  const typed = wordsOf(text);
  const isExact = ({ name, title }: Found): number =>
    Number([name, title].some((one) => fold(one) === fold(text)));
  return all
    .filter(({ name, title }) => {
      const words = wordsOf(`${name} ${title}`);
      return (
        typed.length > 0 && typed.every((start) => words.some((word) => word.startsWith(start)))
      );
    })
    .sort((a, b) => isExact(b) - isExact(a))
    .slice(0, MOST_SHOWN);
}

export function Search(): JSX.Element {
  const [text, setText] = useState('');
  const [chosen, setChosen] = useState(0);
  const [isUsed, setIsUsed] = useState(false);
  const drivers = useEveryone('driver', isUsed);
  const teams = useEveryone('team', isUsed);
  const found = matching(text, [
    ...drivers.rows.map((row): Found => ({
      page: 'driver',
      name: String(row.driver),
      title: String(row.driver_name ?? row.driver),
    })),
    ...teams.rows.map((row): Found => ({
      page: 'team',
      name: String(row.team),
      title: String(row.team),
    })),
  ]);
  const isLoading = [...drivers.needs, ...teams.needs].some((need) => need.isLoading);
  function go(one: Found | undefined): void {
    if (!one) return;
    setText('');
    navigate({ page: one.page, name: one.name });
  }
  function onKeyDown(event: KeyboardEvent): void {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) {
      event.preventDefault();
      setChosen(Math.max(0, Math.min(found.length - 1, chosen + step)));
    } else if (event.key === 'Enter') go(found[chosen]);
    else if (event.key === 'Escape') setText('');
  }
  return (
    <div class="picker search" aria-busy={isLoading}>
      <input
        class="control small"
        type="search"
        aria-label="Find a driver or a team"
        aria-controls="found"
        aria-activedescendant={found[chosen] && `found-${chosen}`}
        placeholder="Find a driver or a team"
        value={text}
        onFocus={() => setIsUsed(true)}
        onBlur={() => setText('')}
        onInput={(event) => {
          setText(event.currentTarget.value);
          setChosen(0);
        }}
        onKeyDown={onKeyDown}
      />
      {text !== '' && (
        // Pressing must not take the focus, which would close the list before the click.
        <div
          id="found"
          class="options"
          role="listbox"
          onMouseDown={(event) => event.preventDefault()}
        >
          {found.map((one, at) => (
            <div
              id={`found-${at}`}
              role="option"
              aria-selected={at === chosen}
              onClick={() => go(one)}
            >
              {one.title} <span class="muted">{one.page}</span>
            </div>
          ))}
          {found.length === 0 && (
            <p class="muted">{isLoading ? 'Loading…' : 'Nobody of that name is loaded.'}</p>
          )}
        </div>
      )}
    </div>
  );
}
