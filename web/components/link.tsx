import type { ComponentChildren, JSX } from 'preact';
import { hrefWith, navigate, type Changes } from '../url-state.ts';

/** Leads to another view without loading the page again. Without `to`, or in a review, it is plain text. */
export function Link({
  to,
  isCurrent,
  children,
}: {
  to: Changes | null;
  isCurrent?: boolean;
  children: ComponentChildren;
}): JSX.Element {
  if (!to || import.meta.env.SSR) return <>{children}</>;
  function follow(event: MouseEvent): void {
    // With a key held, the user wants a new tab.
    if (!to || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    navigate(to);
  }
  return (
    <a href={hrefWith(to)} aria-current={isCurrent ? 'page' : undefined} onClick={follow}>
      {children}
    </a>
  );
}
