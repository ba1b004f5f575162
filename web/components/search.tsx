import type { JSX } from 'preact';
import { useLayoutEffect, useMemo, useState } from 'preact/hooks';
import { counted } from '../../common/text.ts';
import { choiceOf, useWeekends, type Weekend } from '../events.ts';
import { useCompetitors } from '../names.ts';
import { linkTo, PAGES } from '../pages/pages.ts';
import { entriesOf, type Entry } from '../search/entries.ts';
import { searchAmong } from '../search/rank.ts';
import { navigate, type Changes } from '../url-state.ts';

const LABEL = 'Find a driver, team or race';
const MOST_SHOWN = 10;

const optionId = (at: number): string => `found-${at}`;

/** The first page that can show a weekend. If none can, the Race page says why. */
function pageOf({ season, grand_prix }: Weekend, weekends: readonly Weekend[]): Changes {
  const params = new URLSearchParams({ season: String(season), grand_prix });
  const page =
    PAGES.find(
      (one) => one.group === 'Weekend' && one.needs && choiceOf(params, weekends, one).canShow,
    ) ?? PAGES[0];
  return linkTo(page, choiceOf(params, weekends, page));
}

/** A combobox: the focus stays in the box, and the arrow keys move through what is found. */
export function Search(): JSX.Element {
  const [text, setText] = useState('');
  const [active, setActive] = useState(0);
  const [isUsed, setIsUsed] = useState(false);
  const competitors = useCompetitors(isUsed);
  const calendar = useWeekends();
  const weekends = calendar.reply?.weekends;
  const search = useMemo(
    () => competitors.reply && weekends && searchAmong(entriesOf(competitors.reply, weekends)),
    [competitors.reply, weekends],
  );
  const all = useMemo(() => search?.(text) ?? [], [search, text]);
  const found = all.slice(0, MOST_SHOWN);
  const isOpen = text.trim() !== '';
  const error = competitors.error ?? calendar.error;
  useLayoutEffect(
    () => document.getElementById(optionId(active))?.scrollIntoView({ block: 'nearest' }),
    [active],
  );

  function status(): string {
    if (!search)
      return error ? `${error.message}${error.isOutage ? ' Trying again…' : ''}` : 'Loading…';
    if (all.length === 0) return 'No driver, team or race of that name is loaded.';
    return all.length > found.length
      ? `The first ${found.length} of ${counted(all.length, 'result')}. A year narrows them.`
      : `${counted(all.length, 'result')}.`;
  }
  function go({ target }: Entry): void {
    setText('');
    navigate('page' in target ? target : pageOf(target, weekends ?? []));
    // A screen reader then reads the new page, and a phone puts its keyboard away.
    document.getElementById('main')?.focus({ preventScroll: true });
  }
  function onKeyDown(event: KeyboardEvent): void {
    if (event.isComposing) return;
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step && found.length > 0) {
      event.preventDefault();
      setActive((active + step + found.length) % found.length);
    } else if (event.key === 'Enter' && found[active]) go(found[active]);
    else if (event.key === 'Escape') setText('');
  }
  return (
    <div class="picker search" role="search" aria-busy={competitors.isLoading}>
      <input
        class="control small"
        type="text"
        role="combobox"
        autocomplete="off"
        spellcheck={false}
        enterkeyhint="go"
        aria-label={LABEL}
        aria-autocomplete="list"
        aria-expanded={found.length > 0}
        aria-controls="found"
        aria-activedescendant={found[active] && optionId(active)}
        placeholder={LABEL}
        value={text}
        onFocus={() => setIsUsed(true)}
        onBlur={() => setText('')}
        onInput={(event) => {
          setText(event.currentTarget.value);
          setActive(0);
        }}
        onKeyDown={onKeyDown}
      />
      {/* Pressing must not take the focus, which would close the list before the click. */}
      <div class={isOpen ? 'options' : undefined} onMouseDown={(event) => event.preventDefault()}>
        <div id="found" role="listbox" aria-label="Results" tabIndex={-1} hidden={!found.length}>
          {found.map((one, at) => (
            <div
              id={optionId(at)}
              role="option"
              aria-selected={at === active}
              onClick={() => go(one)}
            >
              {one.title} <span class="muted">{one.detail}</span>
            </div>
          ))}
        </div>
        {/* It is always there, as a screen reader announces only a change to it. */}
        <p class="muted" role="status">
          {isOpen && status()}
        </p>
      </div>
    </div>
  );
}
