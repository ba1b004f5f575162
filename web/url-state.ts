// All that the user chooses lives in the URL, so that any view can be shared and gone back to.
import { useLayoutEffect, useState } from 'preact/hooks';

export type Changes = Record<string, string | readonly string[] | null>;

/** What one page hands on to the next. Any other parameter is a page's own, and is left behind. */
export const SHARED_PARAMS = ['season', 'grand_prix', 'session', 'team', 'driver', 'laps'] as const;

/** A review is drawn without a browser, and has no link. */
export const currentParams = (): URLSearchParams =>
  new URLSearchParams(import.meta.env.SSR ? '' : location.search);

export function paramsWith(changes: Changes): URLSearchParams {
  const params = currentParams();
  if (changes.page && params.has('page') && changes.page !== params.get('page'))
    for (const name of [...params.keys()])
      if (name !== 'page' && !SHARED_PARAMS.some((shared) => shared === name)) params.delete(name);
  for (const [name, value] of Object.entries(changes)) {
    const [first, ...others] = [value ?? []].flat();
    if (first === undefined) params.delete(name);
    else params.set(name, first);
    for (const other of others) params.append(name, other);
  }
  return params;
}

export const hrefWith = (changes: Changes): string => `?${paramsWith(changes)}`;

const announce = (): void => void dispatchEvent(new PopStateEvent('popstate'));

export function navigate(changes: Changes): void {
  history.pushState(null, '', hrefWith(changes));
  if (changes.name) scrollTo(0, 0);
  announce();
}

/** Changes the link without a step for the Back button, as for a zoom or a sort. */
export function amend(changes: Changes): void {
  if (String(paramsWith(changes)) === String(currentParams())) return;
  history.replaceState(null, '', hrefWith(changes));
  announce();
}

/** Writes a page's defaults into the link, as "the latest race" is another one after the next load. */
export function usePinned(changes: Changes): void {
  useLayoutEffect(() => amend(changes));
}

export function useParams(): URLSearchParams {
  const [, setSearch] = useState(location.search);
  useLayoutEffect(() => {
    const follow = (): void => setSearch(location.search);
    addEventListener('popstate', follow);
    return () => removeEventListener('popstate', follow);
  }, []);
  return currentParams();
}
