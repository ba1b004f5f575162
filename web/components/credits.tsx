import type { JSX } from 'preact';
import { useQuery } from '../api.ts';

/** Credits the sources of the data, as their licences require. */
export function Credits(): JSX.Element {
  const sources =
    useQuery({ by: ['source'] }, 'results').reply?.data.map(({ source }) => source) ?? [];
  const timing = useQuery({ by: ['source'] }).reply?.data ?? [];
  const hasOpenf1 = timing.some(({ source }) => source === 'openf1');
  const hasF1db = sources.includes('f1db');
  return (
    <footer class="muted">
      {hasF1db && (
        <>
          Results, honours, lineages and layouts are from{' '}
          <a href="https://github.com/f1db/f1db">F1DB</a>, under{' '}
          <a href="https://creativecommons.org/licenses/by/4.0/">CC BY 4.0</a>.{' '}
        </>
      )}
      {sources.length > 0 &&
        `${hasF1db ? 'Official lap times and any later results' : 'Results'} are Ergast's and Jolpica's, under CC BY-NC-SA 4.0. `}
      {timing.length > 0 &&
        `Timing and race control's messages are Formula 1's${hasOpenf1 ? ', in part by way of OpenF1 (openf1.org), under CC BY-NC-SA 4.0' : ''}.`}
    </footer>
  );
}
