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

interface DropdownProps {
  summary: string;
  /** The button's name for a screen reader. */
  label: string;
  /** A menu is small, and closes once something in it is pressed. */
  isMenu?: boolean;
  children: ComponentChildren;
}

/** A button with a list under it, which closes on Escape or when the user turns to something else. */
export function Dropdown({ summary, label, isMenu, children }: DropdownProps): JSX.Element {
  const details = useRef<HTMLDetailsElement>(null);
  useEffect(() => {
    const closeFromOutside = ({ target }: Event): void => {
      if (!details.current?.contains(target as Node)) details.current?.removeAttribute('open');
    };
    for (const type of ['pointerdown', 'focusin']) addEventListener(type, closeFromOutside);
    return () =>
      ['pointerdown', 'focusin'].forEach((type) => removeEventListener(type, closeFromOutside));
  }, []);
  function close(): void {
    details.current?.removeAttribute('open');
    details.current?.querySelector('summary')?.focus();
  }
  return (
    <details class="picker" ref={details} onKeyDown={({ key }) => key === 'Escape' && close()}>
      <summary class={isMenu ? 'control small' : 'control'} aria-label={label}>
        {summary}
      </summary>
      <div class={isMenu ? 'options menu' : 'options'} onClick={isMenu ? close : undefined}>
        {children}
      </div>
    </details>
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
  // A chosen value stays on the list even if this race does not have it, so that it can be unticked.
  const all = [...choices, ...value.filter((chosen) => !choices.map(valueOf).includes(chosen))];
  const summary =
    value
      .map((chosen) => labelOf(all.find((choice) => valueOf(choice) === chosen) ?? chosen))
      .join(', ') || none;
  return (
    <div class="field">
      <span>{label}</span>
      <Dropdown summary={summary} label={`${label}: ${summary}`}>
        <div role="group" aria-label={label}>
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
      </Dropdown>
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
