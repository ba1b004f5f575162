import type { JSX } from 'preact';
import { indexBy } from '../../../common/collections.ts';
import { FIRST_SEASON_OF_LAPS } from '../../../racing/sessions.ts';
import { useQuery, type Filter, type Row } from '../../api.ts';
import { seasonLines } from '../../charts/season-lines.ts';
import { ChartCard } from '../../components/card.tsx';
import type { Column } from '../../components/table.tsx';
import { shortDriver } from '../../events.ts';
import { ofChosen, oneOf, type PageProps } from '../../page-filters.ts';
import { TeamsByCorner } from './corner-classes.tsx';
import { Crews, Overtakes, Starts } from '../racecraft.tsx';
import { reshaped, score } from '../shared.tsx';

const LEADERS_SHOWN = 10;

const ofSeason = ({ selection }: PageProps): Filter[] => [
  ...oneOf('season', selection.season),
  ...ofChosen(selection),
];

function TeamPace({
  session,
  ...props
}: PageProps & { session: 'qualifying' | 'race' }): JSX.Element {
  const query = {
    measures: ['pace_gap_pct'],
    by: ['grand_prix', 'team'],
    where: [...ofSeason(props), ...oneOf('session', session)],
  };
  const official = useQuery(session === 'qualifying' ? query : null, 'qualifying');
  const isOfficial = session === 'qualifying' && official.reply?.data.length !== 0;
  const timed = useQuery(isOfficial ? null : query, 'drives');
  return (
    <ChartCard
      title={session === 'race' ? 'Pace in races' : 'Pace in qualifying'}
      note="Each team against that session's median driver. Higher is quicker. Point at a line to follow it."
      width="half"
      answer={isOfficial ? official : timed}
      shows="pace_gap_pct"
      draw={(rows, { columns }) =>
        seasonLines({
          rows,
          columns,
          by: 'team',
          value: 'pace_gap_pct',
          axisName: 'Pace gap (%)',
          liveryOf: props.liveries.team,
          isGap: true,
        })
      }
    />
  );
}

function Championship({ by, ...props }: PageProps & { by: 'driver' | 'team' }): JSX.Element {
  const where = [
    ...oneOf('season', props.selection.season),
    `championship=${by === 'driver' ? 'drivers' : 'constructors'}`,
  ];
  const leaders = useQuery(
    {
      by: ['position', by],
      where: [...where, ...ofChosen(props.selection), 'is_latest=true'],
      limit: LEADERS_SHOWN,
    },
    'standings',
  );
  const names = leaders.reply?.data.map((row) => row[by]) ?? [];
  const tables = useQuery(
    leaders.reply
      ? {
          measures: ['points_to_date_max', 'position_min'],
          by: ['grand_prix', by],
          where: [...where, ...oneOf(by, ...names)],
        }
      : null,
    'standings',
  );
  const titles: Record<string, string> = { points_to_date_max: 'Points', position_min: 'Position' };
  return (
    <ChartCard
      title={by === 'driver' ? "Drivers' championship" : "Constructors' championship"}
      note={`Points after each Grand Prix, of the first ${LEADERS_SHOWN}.`}
      width="half"
      answer={reshaped(tables, ({ data, columns }) => ({
        data,
        columns: columns.map((column) => ({
          ...column,
          title: titles[column.name] ?? column.title,
        })),
      }))}
      needs={[leaders]}
      shows="points_to_date_max"
      draw={(rows, { columns }) =>
        seasonLines({
          rows,
          columns,
          by,
          value: 'points_to_date_max',
          axisName: 'Points',
          liveryOf: props.liveries[by],
        })
      }
    />
  );
}

const DUEL_COLUMNS: Column[] = [
  { name: 'team', title: 'Team' },
  { name: 'driver', title: 'Driver' },
  { name: 'qualifying', title: 'Qualifying', isFigure: true },
  { name: 'finishes', title: 'Finishes', isFigure: true },
  { name: 'pace', title: 'Race pace', isFigure: true },
  { name: 'teammate_gap_pct', title: 'Race pace gap', unit: '%', format: 'gap' },
  { name: 'points', title: 'Points', unit: 'points' },
];

function Duels(props: PageProps): JSX.Element {
  const by = ['team', 'driver'];
  const where = ofSeason(props);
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
  return (
    <ChartCard
      title="Teammates' duels"
      note="Won and lost against the other car. Finishes count the Grands Prix that both started, unless neither was classified; race pace is corrected."
      answer={{ isLoading: false, reply: { data, columns, gaps: needs[2]?.reply?.gaps } }}
      needs={needs}
      shows="driver"
      liveryOf={(row) => props.liveries.team(row.team)}
    />
  );
}

export function SeasonPage(props: PageProps): JSX.Element {
  const where = [...ofSeason(props), ...oneOf('session', 'race')];
  return (
    <>
      <Championship {...props} by="driver" />
      <Championship {...props} by="team" />
      <TeamPace {...props} session="qualifying" />
      <TeamPace {...props} session="race" />
      <Duels {...props} />
      {props.selection.season >= FIRST_SEASON_OF_LAPS && (
        <>
          <Crews {...props} where={where} width="third" />
          <Starts {...props} where={where} width="third" />
          <Overtakes {...props} where={where} width="third" />
        </>
      )}
      <TeamsByCorner {...props} />
    </>
  );
}
