// Credits the sources of the data, as their licences require.
import type { JSX } from 'preact';
import type { Status } from '../../cube/status.ts';
import { useApi, useQuery } from '../api.ts';

interface Sources {
  hasResults: boolean;
  hasF1db: boolean;
  hasTiming: boolean;
  hasOpenf1: boolean;
}

function useSources(): Sources {
  const [results = [], timing = []] = ['results', 'laps'].map((cube) =>
    useQuery({ by: ['source'] }, cube).reply?.data.map(({ source }) => source),
  );
  return {
    hasResults: results.length > 0,
    hasF1db: results.includes('f1db'),
    hasTiming: timing.length > 0,
    hasOpenf1: timing.includes('openf1'),
  };
}

/** One line, for a chart that leaves the page. */
export function useCredit(): string {
  const isDemo = useApi<Status>('status').reply?.is_demo;
  const { hasResults, hasF1db, hasTiming, hasOpenf1 } = useSources();
  const owners = [
    hasTiming && 'Formula 1',
    hasOpenf1 && 'OpenF1 (CC BY-NC-SA 4.0)',
    hasResults && 'Ergast and Jolpica (CC BY-NC-SA 4.0)',
    hasF1db && 'F1DB (CC BY 4.0)',
  ].filter(Boolean);
  const data = isDemo
    ? 'Demo data: every name and figure is made up'
    : `Data: ${owners.join(', ')}`;
  return `${data}. Made with f1-warehouse.`;
}

export function Credits(): JSX.Element {
  const { hasResults, hasF1db, hasTiming, hasOpenf1 } = useSources();
  return (
    <footer class="muted">
      {hasF1db && (
        <>
          Results, honours, lineages and layouts are from{' '}
          <a href="https://github.com/f1db/f1db">F1DB</a>, under{' '}
          <a href="https://creativecommons.org/licenses/by/4.0/">CC BY 4.0</a>.{' '}
        </>
      )}
      {hasResults &&
        `${hasF1db ? 'Official lap times and any later results' : 'Results'} are Ergast's and Jolpica's, under CC BY-NC-SA 4.0. `}
      {hasTiming &&
        `Timing and race control's messages are Formula 1's${hasOpenf1 ? ', in part by way of OpenF1 (openf1.org), under CC BY-NC-SA 4.0' : ''}.`}
    </footer>
  );
}
