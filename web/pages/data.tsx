import type { JSX } from 'preact';
import { counted } from '../../common/text.ts';
import type { CubeInfo } from '../../cube/model/describe.ts';
import type { Status } from '../../cube/status.ts';
import type { LapOrigin } from '../../racing/sources.ts';
import type { IssueKind } from '../../schema/tables/load-log.ts';
import { useApi, useQuery } from '../api.ts';
import { Card, ChartCard, Notice } from '../components/card.tsx';
import { Table } from '../components/table.tsx';
import { sessionTitle } from '../events.ts';
import { oneOf, type PageProps } from '../page-filters.ts';
import { reshaped } from './shared.tsx';

const ISSUE_COLUMNS = Object.entries({
  path: 'File',
  line_number: 'Line',
  column_name: 'Column',
  kind: 'Outcome',
  reason: 'Reason',
}).map(([name, title]) => ({ name, title }));

const OUTCOMES: Record<IssueKind, string> = {
  unreadable_cell: 'Cell left unknown',
  set_aside: 'Row set aside',
  repeat: 'Merged with its repeat',
  not_a_lap: 'Not a lap',
};

const SOURCES: Record<LapOrigin, string> = {
  archive: "F1's archive",
  openf1: 'OpenF1',
  jolpica: 'Jolpica',
  live: 'Live feed',
};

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
        answer={reshaped(sessions, ({ data, columns }) => ({
          columns,
          data: data.map((row) => ({
            ...row,
            session: sessionTitle(String(row.session)),
            source: SOURCES[row.source as LapOrigin] ?? null,
          })),
        }))}
        needs={[cube]}
        shows="lap_count"
      />
      <ChartCard title="Results since 1950" answer={history} shows="races" />
      <Card
        title="Cells and rows that were not loaded as they stood"
        note={
          issueCount > issues.length
            ? `The first of ${counted(issueCount, 'issue')}. "${status.reply?.issues_command}" lists all.`
            : undefined
        }
        needs={[status]}
      >
        {issues.length > 0 ? (
          <Table
            rows={issues.map((row) => ({ ...row, kind: OUTCOMES[row.kind as IssueKind] }))}
            columns={ISSUE_COLUMNS}
          />
        ) : (
          <Notice>None: every row of the input became a fact.</Notice>
        )}
      </Card>
    </>
  );
}
