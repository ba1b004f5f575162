import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { groupBy, isKnown, unique } from '../../common/collections.ts';
import { formatValue } from '../../common/format.ts';
import type { KpiAnswer, KpiInfo } from '../../cube/kpis/kpis.ts';
import { useApi, type Row, type Value } from '../api.ts';
import { Card, Notice } from '../components/card.tsx';
import { Select } from '../components/controls.tsx';
import { Link } from '../components/link.tsx';
import { inWords, Why } from '../components/reasons.tsx';
import { Table, type Column } from '../components/table.tsx';
import { profileOf } from '../names.ts';
import { isNarrowed, type PageProps } from '../page-filters.ts';
import { navigate } from '../url-state.ts';

const KPI_NAMES = ['pace', 'teammate-gap', 'speed', 'braking', 'drs'];
const VERDICTS: Record<string, string> = { met: '✓ Met', missed: '✗ Missed', no_data: 'No data' };

/** A column of verdicts: one target of one KPI. */
type Judged = KpiAnswer & { target: KpiInfo['targets'][number] };

const figureOf = ({ figures }: KpiInfo, name: string): KpiInfo['figures'][number] | undefined =>
  figures.find((figure) => figure.name === name);

const unitOf = (kpi: KpiInfo, name: string): string =>
  figureOf(kpi, name)?.unit === 's' ? ' s' : '%';

function figureText(kpi: KpiInfo, name: string, value?: Value): string {
  return formatValue(value, figureOf(kpi, name)) + unitOf(kpi, name);
}

function Heading({ kpi, data, target }: Judged): JSX.Element {
  const { name, figure, bound, value } = target;
  const field = data[0]?.[`field_${figure}`];
  return (
    <th scope="col" title={kpi.description}>
      {kpi.title}
      {kpi.targets.length > 1 && `: ${figureOf(kpi, figure)?.title.toLowerCase()}`}
      <div class="muted">
        Target {bound === 'at_most' ? '≤' : '≥'}{' '}
        {name === 'target' ? (
          <input
            class="target"
            type="number"
            step="0.1"
            aria-label={`Target of ${kpi.title}`}
            value={value}
            onChange={(event) => navigate({ [`target_${kpi.name}`]: event.currentTarget.value })}
          />
        ) : (
          value
        )}
        {unitOf(kpi, figure)}
      </div>
      <div class="muted">
        {isKnown(field) ? `Field ${figureText(kpi, figure, field)}` : '\u00a0'}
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
  // Each target has a verdict of its own, as in the table that leads here.
  const verdicts = kpi.targets.map(({ verdict, figure }) => ({
    name: verdict ?? 'status',
    title: verdict ? `${figureOf(kpi, figure)?.title} target` : 'Target',
  }));
  const ofTeam = (rows: Row[]): Row[] =>
    rows
      .filter((row) => row.team === team)
      .map((row) => ({
        ...row,
        ...Object.fromEntries(
          verdicts.map(({ name }) => [name, VERDICTS[String(row[name])] ?? '']),
        ),
      }));
  const summary = ofTeam(answer.data)[0];
  const races = ofTeam(answer.grands_prix);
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
    ...verdicts,
  ].filter(({ name }) => name in (summary ?? {}));
  return (
    <Card title={`${team}: ${kpi.title}`} note={kpi.description}>
      <div ref={anchor}>
        {summary?.reason && <Notice>{inWords(String(summary.reason))}</Notice>}
      </div>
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
  const loads = KPI_NAMES.map((name) => {
    const target = Number(params.get(`target_${name}`) || NaN);
    return useApi<KpiAnswer>(
      `kpis/${name}?${query}${Number.isFinite(target) ? `&target=${target}` : ''}`,
    );
  });
  const answers = loads.map(({ reply }) => reply).filter(isKnown);
  const columns = answers.flatMap((answer) =>
    answer.kpi.targets.map((target) => ({ ...answer, target })),
  );
  const teams = (answers[0]?.data ?? []).map(({ team }) => String(team));
  const rowClass = (team: string): string | undefined =>
    isNarrowed(selection) ? (liveries.team(team).isFaded ? 'faded' : 'chosen') : undefined;
  const opened = answers.find(({ kpi }) => kpi.name === params.get('kpi'));
  const openedTeam = teams.find((team) => team === params.get('kpi_team'));
  const blank = answers.filter(({ data }) => data[0] && data.every(({ reason }) => reason));
  const reasons = [...groupBy(blank, ({ data }) => String(data[0]?.reason))].map(
    ([reason, own]) => `${own.map(({ kpi }) => kpi.title).join(', ')}: ${inWords(reason)}`,
  );
  const caveats = answers.flatMap(({ kpi, warnings, reason }) =>
    reason ? [] : warnings.filter((warning) => warning !== kpi.caveat).map((one) => inWords(one)),
  );

  function verdict({ kpi, data, target }: Judged, team: string): JSX.Element {
    const row = data.find((candidate) => candidate.team === team) ?? {};
    const status = String(row[target.verdict ?? 'status']);
    return (
      <td>
        <button
          class={`verdict ${status}`}
          aria-pressed={opened?.kpi === kpi && openedTeam === team}
          onClick={() => navigate({ kpi: kpi.name, kpi_team: team })}
        >
          {VERDICTS[status]}{' '}
          {status !== 'no_data' && figureText(kpi, target.figure, row[target.figure])}
        </button>
      </td>
    );
  }
  const scopes = [{ value: 'season', label: `All races of ${season}` }, ...choices.grandsPrix];
  return (
    <>
      <div class="controls">
        <Select
          label="Races"
          choices={scopes}
          value={isOneRace ? grandPrix : 'season'}
          onChange={(scope) =>
            navigate(
              scope === 'season'
                ? { scope }
                : { scope: 'race', season: String(season), grand_prix: scope },
            )
          }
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
        note={
          teams.length > 0
            ? 'A season is the median of its races. Choose a result to see the races behind it.'
            : undefined
        }
        needs={loads}
        warnings={unique(caveats)}
      >
        {teams.length === 0 ? (
          <Why answer={{ ...answers[0], data: [], columns: [] }} />
        ) : (
          <div class="scroll">
            <table>
              <thead>
                <tr>
                  <th scope="col">Team</th>
                  {columns.map((column) => (
                    <Heading {...column} />
                  ))}
                </tr>
              </thead>
              <tbody>
                {teams.map((team) => (
                  <tr class={rowClass(team)}>
                    <th scope="row">
                      <span class="swatch" style={{ background: liveries.team(team).colour }} />
                      <Link to={profileOf('team', team)}>{team}</Link>
                    </th>
                    {columns.map((column) => verdict(column, team))}
                  </tr>
                ))}
              </tbody>
            </table>
          </div>
        )}
        {answers.map(
          ({ kpi, data }) =>
            kpi.caveat &&
            data.some(({ races }) => races) && (
              <p class="muted">
                {kpi.title}: {kpi.caveat}
              </p>
            ),
        )}
        {reasons.map((reason) => (
          <p class="muted">{reason}</p>
        ))}
      </Card>
      {opened && openedTeam && <Detail answer={opened} team={openedTeam} />}
    </>
  );
}
