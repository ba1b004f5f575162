import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { isKnown, unique } from '../../common/collections.ts';
import { formatValue } from '../../common/format.ts';
import type { KpiAnswer, KpiInfo } from '../../cube/kpis/kpis.ts';
import { useApi, type Row } from '../api.ts';
import { Card, Notice } from '../components/card.tsx';
import { Select } from '../components/controls.tsx';
import { Table, type Column } from '../components/table.tsx';
import type { PageProps } from '../selection.ts';
import { navigate } from '../url-state.ts';

const KPI_NAMES = ['pace', 'teammate-gap', 'speed', 'braking', 'drs'];
const VERDICTS: Record<string, string> = { met: '✓ Met', missed: '✗ Missed', no_data: 'No data' };

/** The figures that a KPI is judged by, such as "-2.416%". */
function judged(
  { targets, figures }: KpiInfo,
  valueOf: (target: KpiInfo['targets'][number]) => string,
): string {
  return targets
    .map(
      (target) =>
        `${valueOf(target)}${figures.find(({ name }) => name === target.figure)?.unit === 's' ? ' s' : '%'}`,
    )
    .join(', ');
}

function figuresText(kpi: KpiInfo, row: Row, prefix = ''): string {
  return judged(kpi, ({ figure }) =>
    formatValue(
      row[prefix + figure],
      kpi.figures.find(({ name }) => name === figure),
    ),
  );
}

function Heading({ kpi, data }: KpiAnswer): JSX.Element {
  const hasField = isKnown(data[0]?.[`field_${kpi.targets[0]?.figure}`]);
  return (
    <th scope="col" title={kpi.description}>
      {kpi.title}
      <div class="muted">
        Target {judged(kpi, ({ bound, value }) => `${bound === 'at_most' ? '≤' : '≥'} ${value}`)}
      </div>
      <div class="muted">
        {hasField ? `Field ${figuresText(kpi, data[0] ?? {}, 'field_')}` : '\u00a0'}
      </div>
    </th>
  );
}

function Detail({ answer, team }: { answer: KpiAnswer; team: string }): JSX.Element {
  const { kpi } = answer;
  const anchor = useRef<HTMLDivElement>(null);
  useEffect(
    () => void anchor.current?.parentElement?.scrollIntoView({ block: 'nearest' }),
    [kpi.name, team],
  );
  const ofTeam = (rows: Row[]): Row[] =>
    rows
      .filter((row) => row.team === team)
      .map((row) => ({ ...row, status: VERDICTS[String(row.status)] ?? '' }));
  const [summary, races] = [ofTeam(answer.data)[0], ofTeam(answer.grands_prix)];
  const field = kpi.figures.map((figure) => ({
    ...figure,
    name: `field_${figure.name}`,
    title: `${figure.title}, whole field`,
  }));
  const columns: Column[] = [
    ...kpi.figures,
    ...field,
    { name: 'quicker', title: 'Quicker' },
    { name: 'laps', title: 'Laps' },
    { name: 'status', title: 'Status' },
  ].filter(({ name }) => name in (summary ?? {}));
  return (
    <Card title={`${team}: ${kpi.title}`} note={kpi.description}>
      <div ref={anchor}>{summary?.reason && <Notice>{summary.reason}</Notice>}</div>
      {races.length > 0 && (
        <>
          <Table rows={races} columns={[{ name: 'grand_prix', title: 'Grand Prix' }, ...columns]} />
          <h3>By driver</h3>
          <Table
            rows={ofTeam(answer.drivers)}
            columns={[{ name: 'driver', title: 'Driver' }, ...columns]}
          />
        </>
      )}
    </Card>
  );
}

export function KpisPage({ selection, liveries, params }: PageProps): JSX.Element {
  const { season, grandPrix, isCleanOnly, choices } = selection;
  const baselines = unique([String(season - 1), ...choices.seasons])
    .filter((year) => year !== String(season))
    .sort();
  const baseline = baselines.find((year) => year === params.get('baseline')) ?? String(season - 1);
  const isOneRace = grandPrix !== null && params.get('scope') === 'race';
  const query = new URLSearchParams({
    season: String(season),
    baseline,
    basis: isCleanOnly ? 'clean' : 'all',
    ...(isOneRace && { grand_prix: grandPrix }),
  });
  const loads = KPI_NAMES.map((name) => useApi<KpiAnswer>(`kpis/${name}?${query}`));
  const answers = loads.map(({ reply }) => reply).filter(isKnown);
  const teams = (answers[0]?.data ?? [])
    .map(({ team }) => String(team))
    .filter((team) => selection.teams.length === 0 || selection.teams.includes(team));
  const [opened, openedTeam] = [
    answers.find(({ kpi }) => kpi.name === params.get('kpi')),
    teams.find((team) => team === params.get('kpi_team')),
  ];
  const reasons = answers.flatMap(({ kpi, data }) =>
    data.every(({ reason }) => reason) && data[0] ? `${kpi.title}: ${data[0].reason}` : [],
  );

  function verdict({ kpi, data }: KpiAnswer, team: string): JSX.Element {
    const row = data.find((candidate) => candidate.team === team) ?? {};
    return (
      <td>
        <button
          class={`verdict ${row.status}`}
          aria-pressed={opened?.kpi === kpi && openedTeam === team}
          onClick={() => navigate({ kpi: kpi.name, kpi_team: team })}
        >
          {VERDICTS[String(row.status)]} {row.status !== 'no_data' && figuresText(kpi, row)}
        </button>
      </td>
    );
  }
  const scopes = [
    { value: 'season', label: `All races of ${season}` },
    ...(grandPrix === null ? [] : [{ value: 'race', label: grandPrix }]),
  ];
  return (
    <>
      <div class="controls">
        <Select
          label="Races"
          choices={scopes}
          value={isOneRace ? 'race' : 'season'}
          onChange={(scope) => navigate({ scope })}
        />
        <Select
          label="Baseline"
          choices={baselines}
          value={baseline}
          onChange={(year) => navigate({ baseline: year })}
        />
      </div>
      <Card
        title={`${isOneRace ? `${grandPrix}, ` : ''}${season} against ${baseline}`}
        note="A season is the median of its races. Choose a result to see the races behind it."
        needs={loads}
      >
        {teams.length === 0 ? (
          <Notice>KPIs need race laps with known teams, and the filters leave none.</Notice>
        ) : (
          <div class="scroll">
            <table>
              <thead>
                <tr>
                  <th scope="col">Team</th>
                  {answers.map((answer) => (
                    <Heading {...answer} />
                  ))}
                </tr>
              </thead>
              <tbody>
                {teams.map((team) => (
                  <tr>
                    <th scope="row">
                      <span class="swatch" style={{ background: liveries.team(team).colour }} />
                      {team}
                    </th>
                    {answers.map((answer) => verdict(answer, team))}
                  </tr>
                ))}
              </tbody>
            </table>
          </div>
        )}
        {reasons.map((reason) => (
          <p class="muted">{reason}</p>
        ))}
      </Card>
      {opened && openedTeam && <Detail answer={opened} team={openedTeam} />}
    </>
  );
}
