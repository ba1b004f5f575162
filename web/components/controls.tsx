import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';

export type Choice = string | { value: string; label: string };

const valueOf = (choice: Choice): string => (typeof choice === 'string' ? choice : choice.value);
const labelOf = (choice: Choice): string => (typeof choice === 'string' ? choice : choice.label);

interface Props<Chosen> {
  label: string;
  choices: readonly Choice[];
  value: Chosen;
  onChange: (value: Chosen) => void;
}

export function Select({ label, choices, value, onChange }: Props<string>): JSX.Element {
  return (
    <label class="field">
      <span>{label}</span>
      <select
        class="control"
        aria-label={label}
        value={value}
        onChange={(event) => onChange(event.currentTarget.value)}
      >
        {choices.map((choice) => (
          <option value={valueOf(choice)}>{labelOf(choice)}</option>
        ))}
      </select>
    </label>
  );
}

/** Any number of choices, in the order in which they were ticked. */
export function Picker({
  label,
  choices,
  value,
  onChange,
  none = 'All',
}: Props<readonly string[]> & { none?: string }): JSX.Element {
  const details = useRef<HTMLDetailsElement>(null);
  useEffect(() => {
    const closeFromOutside = ({ target }: Event): void => {
      if (!details.current?.contains(target as Node)) details.current?.removeAttribute('open');
    };
    for (const type of ['pointerdown', 'focusin']) addEventListener(type, closeFromOutside);
    return () =>
      ['pointerdown', 'focusin'].forEach((type) => removeEventListener(type, closeFromOutside));
  }, []);
  function closeOnEscape({ key }: KeyboardEvent): void {
    if (key !== 'Escape') return;
    details.current?.removeAttribute('open');
    details.current?.querySelector('summary')?.focus();
  }
  // A chosen value stays on the list even if this race does not have it, so that it can be unticked.
  const all = [...choices, ...value.filter((chosen) => !choices.map(valueOf).includes(chosen))];
  const summary =
    value
      .map((chosen) => labelOf(all.find((choice) => valueOf(choice) === chosen) ?? chosen))
      .join(', ') || none;
  return (
    <div class="field">
      <span>{label}</span>
      <details class="picker" ref={details} onKeyDown={closeOnEscape}>
        <summary class="control" aria-label={`${label}: ${summary}`}>
          {summary}
        </summary>
        <div class="options" role="group" aria-label={label}>
          {all.map((choice) => {
            const own = valueOf(choice);
            const isChosen = value.includes(valueOf(choice));
            return (
              <label key={own}>
                <input
                  type="checkbox"
                  checked={isChosen}
                  onChange={() =>
                    onChange(isChosen ? value.filter((other) => other !== own) : [...value, own])
                  }
                />
                {labelOf(choice)}
              </label>
            );
          })}
        </div>
      </details>
    </div>
  );
}

export function SmallButton({
  onClick,
  children,
}: {
  onClick: () => void;
  children: ComponentChildren;
}): JSX.Element {
  return (
    <button type="button" class="control small" onClick={onClick}>
      {children}
    </button>
  );
}
