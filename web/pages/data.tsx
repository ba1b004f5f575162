import type { JSX } from 'preact';
import { counted } from '../../common/text.ts';
import type { CubeInfo } from '../../cube/model/describe.ts';
import type { Status } from '../../cube/status.ts';
import { useApi, useQuery } from '../api.ts';
import { Card, ChartCard, Notice } from '../components/card.tsx';
import { Table } from '../components/table.tsx';
import { oneOf, type PageProps } from '../page-filters.ts';

const ISSUE_COLUMNS = Object.entries({
  path: 'File',
  line_number: 'Line',
  column_name: 'Column',
  kind: 'Outcome',
  reason: 'Reason',
}).map(([name, title]) => ({ name, title }));

export function DataPage({ selection }: PageProps): JSX.Element {
  const status = useApi<Status>('status');
  const cube = useApi<CubeInfo>('cubes/laps');
  const tallies = cube.reply?.measures
    .filter(({ aggregate }) => aggregate === 'tally')
    .map(({ name }) => name);
  const seasons = useQuery({
    measures: ['session_count', 'driver_count', 'lap_count', 'clean_lap_count', 'pit_stop_count'],
    by: ['season'],
    subtotals: true,
  });
  const sessions = useQuery(
    tallies && !Number.isNaN(selection.season)
      ? {
          measures: ['lap_count', ...tallies],
          by: ['grand_prix', 'session', 'source'],
          where: oneOf('season', selection.season),
        }
      : null,
  );
  const history = useQuery(
    { measures: ['races', 'result_count', 'timed_laps', 'winners'], where: ['result_count>0'] },
    'results',
  );
  const { issues = [], issue_count: issueCount = 0, loaded_utc: loadedUtc } = status.reply ?? {};
  return (
    <>
      <ChartCard
        title="Loaded"
        note={loadedUtc && `The last load was at ${loadedUtc} UTC.`}
        answer={seasons}
        shows="lap_count"
      />
      <ChartCard
        title={`Repaired and missing${selection.season ? ` in ${selection.season}` : ''}`}
        note="What a rule filled in, and what is still unknown. No lap is dropped."
        answer={sessions}
        needs={[cube]}
        shows="lap_count"
      />
      <ChartCard title="Results since 1950" answer={history} shows="races" />
      <Card
        title="Cells and rows that were not loaded as they stood"
        note={
          issueCount > issues.length
            ? `The first of ${counted(issueCount, 'issue')}. "f1dw check --issues" lists all.`
            : undefined
        }
        needs={[status]}
      >
        {issues.length > 0 ? (
          <Table rows={issues} columns={ISSUE_COLUMNS} />
        ) : (
          <Notice>None: every row of the input became a fact.</Notice>
        )}
      </Card>
    </>
  );
}
