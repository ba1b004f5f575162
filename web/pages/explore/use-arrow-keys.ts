// A table of thousands of buttons is one stop for the Tab key, and the arrow keys move within it.
import type { RefObject } from 'preact';
import { useEffect, useRef } from 'preact/hooks';

const CONTROLS = 'a, button';

const STEPS: Record<string, [down: number, right: number]> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
};

/** The nearest control in a direction. Empty cells are passed over. */
function nextControl(from: Element, [down, right]: [number, number]): HTMLElement | undefined {
  const [table, line] = [from.closest('table'), from.closest('tr')];
  let row = line?.rowIndex ?? 0;
  let column = from.closest<HTMLTableCellElement>('td, th')?.cellIndex ?? 0;
  for (;;) {
    const cell = table?.rows[(row += down)]?.cells[(column += right)];
    const control = cell?.querySelector<HTMLElement>(CONTROLS);
    if (!cell || control) return control ?? undefined;
  }
}

export function useArrowKeys(): {
  ref: RefObject<HTMLTableElement | null>;
  onKeyDown: (event: KeyboardEvent) => void;
  onFocusIn: (event: FocusEvent) => void;
} {
  const ref = useRef<HTMLTableElement>(null);
  const stop = useRef<HTMLElement | undefined>(undefined);
  function moveStop(to?: HTMLElement): void {
    stop.current?.setAttribute('tabindex', '-1');
    (stop.current = to)?.setAttribute('tabindex', '0');
  }
  useEffect(() => {
    const controls = [...(ref.current?.querySelectorAll<HTMLElement>(CONTROLS) ?? [])];
    for (const control of controls) control.tabIndex = -1;
    moveStop(stop.current?.isConnected ? stop.current : controls[0]);
  });
  return {
    ref,
    onKeyDown(event) {
      const step = STEPS[event.key];
      if (!step || event.altKey) return;
      event.preventDefault();
      nextControl(event.target as Element, step)?.focus();
    },
    onFocusIn: ({ target }) => moveStop(target as HTMLElement),
  };
}
