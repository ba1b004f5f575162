import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import type { CubeInfo } from '../../../cube/model/describe.ts';
import { useApi } from '../../api.ts';
import { Card } from '../../components/card.tsx';
import type { PageProps } from '../../page-filters.ts';
import { usePinned } from '../../url-state.ts';
import { EquivalentsCard } from './equivalents.tsx';
import { PivotCard } from './pivot-card.tsx';
import { PivotChart } from './pivot-chart.tsx';
import { linkTo, pivotOf, type Pivot } from './pivot.ts';
import { plotOf } from './plot.ts';
import { RowsBehind } from './rows-behind.tsx';
import { Settings } from './settings.tsx';
import { useLayout } from './use-layout.ts';

function Explorer({ pivot, cubes }: { pivot: Pivot; cubes: readonly CubeInfo[] }): JSX.Element {
  usePinned(linkTo(pivot));
  const { layout, totals, cells } = useLayout(pivot);
  const needs = [totals, cells];
  const hasFailed = needs.some(({ error, reply }) => error && !reply);
  const plot = useMemo(() => layout && plotOf(layout), [layout]);
  return (
    <>
      <Settings pivot={pivot} cubes={cubes} />
      <PivotCard layout={layout} needs={needs} cubes={cubes} />
      {pivot.cell && (
        <RowsBehind key={JSON.stringify(pivot.cell)} pivot={pivot} cell={pivot.cell} />
      )}
      {layout && plot && !hasFailed && <PivotChart layout={layout} plot={plot} totals={totals} />}
      <EquivalentsCard pivot={pivot} />
    </>
  );
}

export function ExplorePage({ selection, params }: PageProps): JSX.Element {
  const cubes = useApi<{ data: [CubeInfo, ...CubeInfo[]] }>('cubes');
  return cubes.reply ? (
    <Explorer pivot={pivotOf(cubes.reply.data, params, selection)} cubes={cubes.reply.data} />
  ) : (
    <Card title="Pivot table" needs={[cubes]} />
  );
}
