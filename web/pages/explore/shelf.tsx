import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { SmallButton } from '../../components/controls.tsx';

export interface Chip {
  label: string;
  /** What the panel is opened for, when the chip is chosen. */
  subject?: string;
  /** Left out if the chip must stay. */
  onRemove?: () => void;
}

export interface Panel {
  /** Empty if the panel is open to add something. */
  subject: string;
  /** Turns to another subject or, with null, closes the panel. */
  turnTo: (subject: string | null) => void;
}

interface Props {
  title: string;
  /** The name of the button that opens the panel. */
  adding: string;
  chips: readonly Chip[];
  onClear?: () => void;
  children: (panel: Panel) => ComponentChildren;
}

/** One part of the question: what is chosen, as chips, and a panel in which to choose. */
export function Shelf({ title, adding, chips, onClear, children }: Props): JSX.Element {
  const [subject, setSubject] = useState<string | null>(null);
  const shelf = useRef<HTMLDivElement>(null);
  const add = useRef<HTMLButtonElement>(null);
  useEffect(() => {
    // The path is used, as a choice can take the clicked element off the page.
    const closeFromOutside = (event: Event): void => {
      if (!event.composedPath().includes(shelf.current as EventTarget)) setSubject(null);
    };
    const stopper = new AbortController();
    for (const type of ['pointerdown', 'focusin'])
      addEventListener(type, closeFromOutside, stopper);
    return () => stopper.abort();
  }, []);

  // Whatever had the focus is about to go, so the focus returns to the button that stays.
  function turnTo(next: string | null): void {
    if (next === null) add.current?.focus();
    setSubject(next);
  }
  return (
    <div
      ref={shelf}
      class="shelf"
      role="group"
      aria-label={title}
      onKeyDown={({ key }) => key === 'Escape' && turnTo(null)}
    >
      <span class="muted">{title}</span>
      <div class="chips">
        {chips.map(({ label, subject: own = '', onRemove }) => (
          <span class="chip">
            <button type="button" class="plain" onClick={() => turnTo(own)}>
              {label}
            </button>
            {onRemove && (
              <button
                type="button"
                class="plain remove"
                aria-label={`Remove ${label}`}
                onClick={() => (turnTo(null), onRemove())}
              >
                ✕
              </button>
            )}
          </span>
        ))}
        <button
          ref={add}
          type="button"
          class="control small"
          aria-expanded={subject !== null}
          onClick={() => turnTo(subject === null ? '' : null)}
        >
          {adding}
        </button>
        {onClear && chips.length > 1 && (
          <SmallButton onClick={() => (turnTo(null), onClear())}>Clear all</SmallButton>
        )}
      </div>
      {subject !== null && (
        <div class="panel" key={subject}>
          {children({ subject, turnTo })}
          <SmallButton onClick={() => turnTo(null)}>Done</SmallButton>
        </div>
      )}
    </div>
  );
}
