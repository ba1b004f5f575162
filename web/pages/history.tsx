import type { JSX } from 'preact';
import { unique } from '../../common/collections.ts';
import type { ReportInfo } from '../../cube/reports/reports.ts';
import { useApi, useQuery, type Answer, type Loaded, type Row } from '../api.ts';
import { barRanking } from '../charts/ranking.ts';
import { liveriesOf, type Liveries } from '../colours.ts';
import { Card, ChartCard } from '../components/card.tsx';
import { Select, SmallButton } from '../components/controls.tsx';
import { Why } from '../components/reasons.tsx';
import { SaveMenu } from '../components/save-menu.tsx';
import { Table } from '../components/table.tsx';
import type { PageProps } from '../page-filters.ts';
import { themeColour } from '../theme.ts';
import { amend, navigate, usePinned } from '../url-state.ts';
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

/** A report, and what it is asked of. */
interface Asked {
  report: ReportInfo;
  from: string;
  to: string;
  team: string;
}

const subjectOf = ({ report, from, to, team }: Asked): string =>
  `${report.needs_team ? `${team}, ` : ''}${from === to ? to : `${from} to ${to}`}.`;

function FigureCard({
  asked,
  answer,
  value,
  liveries,
}: {
  asked: Asked;
  answer: Loaded<Answer>;
  value: string;
  liveries: Liveries;
}): JSX.Element {
  const { report, from, to } = asked;
  const column = report.columns.find(({ name }) => name === value);
  const nameOf = (row: Row): string => {
    const who = report.needs_team ? undefined : (row.driver_name ?? row.team);
    return [from !== to || !who ? row.season : undefined, who].filter(Boolean).join(' ');
  };
  const known = answer.reply?.data.filter((row) => row[value] !== null).length ?? 0;
  const extent = known > ROWS_DRAWN ? `The first ${ROWS_DRAWN} of ${known}, in` : 'In';
  return (
    <ChartCard
      title={column?.title ?? value}
      note={`${subjectOf(asked)} ${column?.description}${known > 0 ? ` ${extent} the order of the ranking.` : ''}`}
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
}

function Report({
  asked,
  liveries,
  listsAll,
}: {
  asked: Asked;
  liveries: Liveries;
  listsAll: boolean;
}): JSX.Element {
  const { report, from, to, team } = asked;
  usePinned({ report: report.name, from, to, constructor: report.needs_team ? team : null });
  const query = new URLSearchParams({
    seasons: `${from}-${to}`,
    ...(report.needs_team && { team }),
  });
  const answer = useApi<Answer>(`reports/${report.name}?${query}`);
  const { reply } = answer;
  const rows = reply ? marked(reply) : [];
  if (!reply || rows.length === 0)
    return (
      <Card title={report.title} note={report.description} needs={[answer]}>
        {reply && <Why answer={reply} />}
      </Card>
    );

  const isLong = rows.length > ROWS_LISTED;
  const notes = [
    report.description,
    isLong && !listsAll && `The first ${ROWS_LISTED} of ${rows.length} rows.`,
    reply.partial && PARTIAL_NOTE,
  ];
  return (
    <>
      {[report.headline, SECOND_FIGURES[report.name] ?? report.headline].map((value) => (
        <FigureCard asked={asked} answer={answer} value={value} liveries={liveries} />
      ))}
      <Card
        title={report.title}
        note={notes.filter(Boolean).join(' ')}
        needs={[answer]}
        warnings={reply.warnings}
        actions={
          <>
            {isLong && (
              <SmallButton onClick={() => amend({ rows: listsAll ? null : 'all' })}>
                {listsAll ? `First ${ROWS_LISTED}` : 'All rows'}
              </SmallButton>
            )}
            <SaveMenu title={report.title} notes={[]} figures={reply} hasChart={false} />
          </>
        }
      >
        <Table
          rows={listsAll ? rows : rows.slice(0, ROWS_LISTED)}
          columns={report.columns.filter(({ name }) => name !== 'driver')}
        />
      </Card>
    </>
  );
}

const seasonsOf = ({ reply }: Loaded<Answer>): string[] =>
  reply?.data.map(({ season }) => String(season)) ?? [];

export function HistoryPage({ params }: PageProps): JSX.Element {
  const listed = useApi<{ data: ReportInfo[] }>('reports');
  const reports = listed.reply?.data ?? [];
  const report = reports.find(({ name }) => name === params.get('report')) ?? reports[0];
  const loaded = useQuery({ by: ['season'] }, 'results');
  const answerable = useQuery(
    report?.needs.length ? { by: ['season'], where: report.needs } : null,
    'results',
  );
  const field = useQuery({ by: ['team', 'team_colour'], order: ['-wins'] }, 'results');
  const seasons = seasonsOf(loaded);
  if (!report || !field.reply || seasons.length === 0)
    return (
      <Card title="Reports" needs={[listed, loaded, field]}>
        {loaded.reply && <Why answer={loaded.reply} />}
      </Card>
    );

  // What a link names is asked even if it is not loaded, so that the cube can say so.
  const yearIn = (name: string): string | undefined => /^\d{4}$/.exec(params.get(name) ?? '')?.[0];
  const latest = seasonsOf(answerable).at(-1) ?? seasons.at(-1) ?? '';
  const to = yearIn('to') ?? latest;
  const earliest = report.is_of_one_season ? to : (seasons[0] ?? to);
  const from = [yearIn('from') ?? earliest, to].sort()[0] ?? to;
  const years = unique([...seasons, from, to]).sort();
  const teams = field.reply.data.map((row) => String(row.team));
  const team = teams.find((name) => name === params.get('constructor')) ?? teams[0] ?? '';
  return (
    <>
      <div class="controls">
        <Select
          label="Report"
          choices={reports.map(({ name, title }) => ({ value: name, label: title }))}
          value={report.name}
          // Seasons that the user chose are kept, and those that the last report opened on are not.
          onChange={(name) =>
            navigate({
              report: name,
              from: from === earliest ? null : from,
              to: to === latest ? null : to,
            })
          }
        />
        <Select
          label="From"
          choices={years}
          value={from}
          onChange={(year) => navigate({ from: year, to: year > to ? year : to })}
        />
        <Select
          label="To"
          choices={years}
          value={to}
          onChange={(year) =>
            navigate({ to: year, from: report.is_of_one_season && from === to ? year : from })
          }
        />
        {report.needs_team && (
          <Select
            label="Constructor"
            choices={teams.toSorted()}
            value={team}
            onChange={(name) => navigate({ constructor: name })}
          />
        )}
      </div>
      {answerable.isLoading || (answerable.error && !answerable.reply) ? (
        <Card title={report.title} needs={[answerable]} />
      ) : (
        // The last report's rows have other columns, so they must not stand in while this one loads.
        <Report
          key={report.name}
          asked={{ report, from, to, team }}
          liveries={liveriesOf(field.reply.data)}
          listsAll={params.get('rows') === 'all'}
        />
      )}
    </>
  );
}
