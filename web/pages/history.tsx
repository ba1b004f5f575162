import type { JSX } from 'preact';
import type { ReportInfo } from '../../cube/reports/reports.ts';
import { useApi, useQuery, type Answer, type Row } from '../api.ts';
import { barRanking } from '../charts/ranking.ts';
import { liveriesOf } from '../colours.ts';
import { Card, ChartCard, Notice } from '../components/card.tsx';
import { Select } from '../components/controls.tsx';
import { Table } from '../components/table.tsx';
import type { PageProps } from '../page-filters.ts';
import { themeColour } from '../theme.ts';
import { navigate } from '../url-state.ts';
import { marked, PARTIAL_NOTE } from './profile/subject.ts';

const ROWS_DRAWN = 15;
const ROWS_LISTED = 100;

/** Beside the headline, a second figure that tells another side of the story. */
const SECOND_FIGURES: Record<string, string> = {
  'driver-dominance': 'wins',
  'constructor-dominance': 'win_pct',
  'driver-season': 'laps_led',
  'constructor-season': 'podiums',
  consistency: 'gap',
  'worst-season': 'mechanical_pct',
  spectator: 'winners',
};

function ReportView({
  reports,
  seasons,
  params,
}: {
  reports: [ReportInfo, ...ReportInfo[]];
  seasons: string[];
  params: URLSearchParams;
}): JSX.Element {
  const report = reports.find(({ name }) => name === params.get('report')) ?? reports[0];
  const pick = (name: string, choices: readonly string[], byDefault = ''): string =>
    choices.find((choice) => choice === params.get(name)) ?? byDefault;
  const last = pick('to', seasons, seasons.at(-1));
  // Some reports are about one season, unless the user asks for more.
  const isOfOneSeason = /^(driver|constructor)-season$|^consistency$/.test(report.name);
  const first = pick(
    'from',
    seasons.filter((season) => season <= last),
    isOfOneSeason ? last : seasons[0],
  );
  const field = useQuery({ by: ['team', 'team_colour'], order: ['-wins'] }, 'results');
  const teams = field.reply?.data.map((row) => String(row.team)) ?? [];
  const team = pick('constructor', teams, teams[0]);
  const query = new URLSearchParams({
    seasons: `${first}-${last}`,
    ...(report.needs_team && { team }),
  });
  const loaded = useApi<Answer>(field.reply ? `reports/${report.name}?${query}` : null);
  // The last report's rows have other columns, so they do not stand in while this one loads.
  const answer = loaded.isLoading || !field.reply ? { isLoading: true } : loaded;
  const liveries = liveriesOf(field.reply?.data ?? []);

  const nameOf = (row: Row): string => {
    const who = report.needs_team ? undefined : (row.driver_name ?? row.team);
    return [first !== last || !who ? row.season : undefined, who].filter(Boolean).join(' ');
  };
  const chart = (value: string): JSX.Element => (
    <ChartCard
      title={report.columns.find(({ name }) => name === value)?.title ?? value}
      note={`${report.columns.find(({ name }) => name === value)?.description} In the order of the ranking.`}
      width="half"
      answer={answer}
      shows={value}
      draw={(rows, { columns }) =>
        barRanking({
          rows: rows
            .toSorted((a, b) => Number(a.rank ?? 1e9) - Number(b.rank ?? 1e9))
            .slice(0, ROWS_DRAWN),
          columns,
          value,
          nameOf,
          liveryOf: (row) =>
            row.team ? liveries.team(row.team) : { colour: themeColour('accent') },
        })
      }
    />
  );
  const rows = answer.reply ? marked(answer.reply) : [];
  return (
    <>
      <div class="controls">
        <Select
          label="Report"
          choices={reports.map(({ name, title }) => ({ value: name, label: title }))}
          value={report.name}
          onChange={(name) => navigate({ report: name })}
        />
        <Select
          label="From"
          choices={seasons}
          value={first}
          onChange={(from) => navigate({ from, to: from > last ? from : last })}
        />
        <Select label="To" choices={seasons} value={last} onChange={(to) => navigate({ to })} />
        {report.needs_team && (
          <Select
            label="Constructor"
            choices={teams.toSorted()}
            value={team}
            onChange={(name) => navigate({ constructor: name })}
          />
        )}
      </div>
      {chart(report.headline)}
      {chart(SECOND_FIGURES[report.name] ?? report.headline)}
      <Card
        title={report.title}
        note={`${report.description}${rows.length > ROWS_LISTED ? ` The first ${ROWS_LISTED} of ${rows.length} rows.` : ''}${answer.reply?.partial ? ` ${PARTIAL_NOTE}` : ''}`}
        needs={[field, answer]}
      >
        {answer.reply?.warnings.map((warning) => (
          <p class="muted">{warning}</p>
        ))}
        {rows.length > 0 && (
          <Table
            rows={rows.slice(0, ROWS_LISTED)}
            columns={report.columns.filter(({ name }) => name !== 'driver')}
          />
        )}
      </Card>
    </>
  );
}

export function HistoryPage({ params }: PageProps): JSX.Element {
  const reports = useApi<{ data: [ReportInfo, ...ReportInfo[]] }>('reports');
  const loaded = useQuery({ by: ['season'] }, 'results');
  const seasons = loaded.reply?.data.map(({ season }) => String(season)) ?? [];
  return reports.reply && seasons.length > 0 ? (
    <ReportView reports={reports.reply.data} seasons={seasons} params={params} />
  ) : (
    <Card title="Reports" needs={[reports, loaded]}>
      <Notice>No results are loaded. Run "f1dw update history".</Notice>
    </Card>
  );
}
