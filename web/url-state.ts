// All that the user chooses lives in the URL, so that any view can be shared and gone back to.
import { useEffect, useState } from 'preact/hooks';

export type Changes = Record<string, string | readonly string[] | null>;

export function hrefWith(changes: Changes): string {
  const params = new URLSearchParams(location.search);
  for (const [name, values] of Object.entries(changes)) {
    params.delete(name);
    for (const value of [values ?? []].flat()) params.append(name, value);
  }
  return `?${params}`;
}

export function navigate(changes: Changes): void {
  history.pushState(null, '', hrefWith(changes));
  if (changes.name) scrollTo(0, 0);
  dispatchEvent(new PopStateEvent('popstate'));
}

export function useParams(): URLSearchParams {
  const [, setSearch] = useState(location.search);
  useEffect(() => {
    const follow = (): void => setSearch(location.search);
    addEventListener('popstate', follow);
    return () => removeEventListener('popstate', follow);
  }, []);
  return new URLSearchParams(location.search);
}
