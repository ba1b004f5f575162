import type { JSX } from 'preact';
import { indexBy } from '../../../common/collections.ts';
import { useQuery, type Row } from '../../api.ts';
import { ChartCard } from '../../components/card.tsx';
import { coverageOf } from '../../components/reasons.tsx';
import type { Column } from '../../components/table.tsx';
import { shortDriver } from '../../events.ts';
import { oneOf, type PageProps } from '../../page-filters.ts';
import { score } from '../shared.tsx';

const DUEL_COLUMNS: Column[] = [
  { name: 'team', title: 'Team' },
  { name: 'driver', title: 'Driver' },
  { name: 'qualifying', title: 'Qualifying', isFigure: true },
  { name: 'finishes', title: 'Finishes', isFigure: true },
  { name: 'pace', title: 'Race pace', isFigure: true },
  { name: 'teammate_gap_pct', title: 'Race pace gap', unit: '%', format: 'gap' },
  { name: 'points', title: 'Points scored', unit: 'points' },
];

export function Duels({ selection, liveries }: PageProps): JSX.Element {
  const by = ['team', 'driver'];
  const where = oneOf('season', selection.season);
  const measures = ['teammate_wins', 'teammate_losses'];
  const timedIn = (session: string): Parameters<typeof useQuery> => [
    {
      by,
      where: [...where, ...oneOf('session', session)],
      measures: [...measures, 'teammate_gap_pct'],
    },
    'drives',
  ];
  const needs = [
    useQuery(
      { by, where, measures: [...measures, 'points'], order: ['team', '-points'] },
      'results',
    ),
    useQuery({ by, where, measures }, 'qualifying'),
    useQuery(...timedIn('race')),
    useQuery(...timedIn('qualifying')),
  ];
  const keyOf = ({ team, driver }: Row): string => `${team} ${driver}`;
  const [results, qualifying, races, timedQualifying] = needs.map(({ reply }) =>
    indexBy(reply?.data ?? [], keyOf),
  );
  const entrants =
    [results, races, timedQualifying].find((rows) => rows?.size) ?? new Map<string, Row>();
  const data = [...entrants]
    .map(([key, { team = null, driver = null }]): Row => ({
      team,
      driver: shortDriver(driver),
      driver_label: driver,
      qualifying: score(qualifying?.get(key) ?? timedQualifying?.get(key)),
      finishes: score(results?.get(key)),
      pace: score(races?.get(key)),
      teammate_gap_pct: races?.get(key)?.teammate_gap_pct ?? null,
      points: results?.get(key)?.points ?? null,
    }))
    .filter((row) => row.qualifying ?? row.finishes ?? row.pace);
  const columns = DUEL_COLUMNS.filter(({ name }) => data.some((row) => row[name] !== null));
  const [ofResults, ofQualifying, ofRaces, ofTimedQualifying] = needs.map(({ reply }) => reply);
  const sources = {
    qualifying: qualifying?.size ? ofQualifying : ofTimedQualifying,
    finishes: ofResults,
    pace: ofRaces,
  };
  // Each column has a source of its own, and so covers races of its own.
  const coverage = Object.entries(sources).flatMap(([name, reply]) => {
    const title = columns.find((column) => column.name === name)?.title;
    return title && reply ? coverageOf(reply).map((text) => `${title}: ${text}`) : [];
  });
  return (
    <ChartCard
      title="Teammates' duels"
      note="Won and lost against the other car. Finishes count the Grands Prix that both started, unless neither was classified; race pace is corrected."
      answer={{ isLoading: false, reply: { data, columns, reason: ofResults?.reason } }}
      warnings={coverage}
      needs={needs}
      shows="driver"
      liveryOf={(row) => liveries.team(row.team)}
    />
  );
}
