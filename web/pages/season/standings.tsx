// A championship's latest table, and its points race by race.
import type { JSX } from 'preact';
import { indexBy } from '../../../common/collections.ts';
import { useQuery } from '../../api.ts';
import { seasonLines } from '../../charts/season-lines.ts';
import { ChartCard } from '../../components/card.tsx';
import type { Column } from '../../components/table.tsx';
import { isNarrowed, oneOf, type PageProps } from '../../page-filters.ts';
import { reshaped } from '../shared.tsx';
import {
  CHAMPIONSHIPS,
  hasLostPoints,
  isExcluded,
  nameOf,
  remarksOn,
  type Championship,
} from './championship.ts';

const LEADERS_DRAWN = { driver: 10, team: 12 };
const TEAM: Column = { name: 'team', title: 'Team' };

interface Props extends PageProps {
  championship: Championship;
}

export function Standings({ championship, selection }: Props): JSX.Element {
  const { of, table, rows, liveryOf } = championship;
  const showsScored = rows.some(hasLostPoints);
  const columns: Column[] = [
    { name: 'position', title: 'Pos', isFigure: true },
    of === 'driver' ? { name: 'driver_name', title: 'Driver' } : TEAM,
    { name: 'points', title: showsScored ? 'Counted' : 'Points', unit: 'points' },
    ...(showsScored ? [{ name: 'scored', title: 'Scored', unit: 'points' }] : []),
    { name: 'wins', title: 'Wins', unit: 'count' },
    // Last, so that a phone shows the points.
    ...(of === 'driver' ? [TEAM] : []),
  ];
  const data = rows.map((row) => ({
    ...row,
    position: row.position ?? (isExcluded(row) ? 'DSQ' : 'NC'),
    ...(of === 'driver' && { driver_name: nameOf(row) }),
    points: row.points_to_date_max ?? null,
    wins: row.wins_to_date_max ?? null,
  }));
  const remarks = [
    ...(rows[0] ? [`After the ${rows[0].grand_prix}.`] : []),
    ...remarksOn(championship, selection.season),
    ...(of === 'team' && rows.some(({ position }, at) => Number(position) > at + 1)
      ? ['A team was ranked once for each make of engine, and only its best place is listed.']
      : []),
    ...(data.some(({ position }) => position === 'NC') ? ['NC is not classified.'] : []),
  ];
  return (
    <ChartCard
      title={`${CHAMPIONSHIPS[of].whose} standings`}
      note={remarks.join(' ')}
      width="half"
      // One table is whole, whichever others are loaded.
      answer={reshaped(table, () => ({ data, columns, gaps: [] }))}
      shows="position"
      liveryOf={liveryOf}
    />
  );
}

export function PointsRace({
  championship,
  selection,
  width,
}: Props & { width?: 'half' }): JSX.Element {
  const { of, table, rows: latest, liveryOf } = championship;
  const { whose, filter } = CHAMPIONSHIPS[of];
  const tables = useQuery(
    {
      measures: ['points_to_date_max', 'position_min'],
      by: ['grand_prix', of],
      where: [...oneOf('season', selection.season), filter],
    },
    'standings',
  );
  const isChosen = isNarrowed(selection);
  const drawn = indexBy(
    latest.filter(
      (row, at) =>
        at < LEADERS_DRAWN[of] || isExcluded(row) || (isChosen && !liveryOf(row).isFaded),
    ),
    (row) => row[of],
  );
  const titles: Record<string, string> = { points_to_date_max: 'Points', position_min: 'Position' };
  const notes = [
    'Points that counted, after each Grand Prix.',
    ...(drawn.size < latest.length
      ? [`The chart has ${drawn.size} of the ${latest.length}, and its table all.`]
      : []),
    ...remarksOn(championship, selection.season),
  ];
  return (
    <ChartCard
      title={`${whose} championship`}
      note={notes.join(' ')}
      width={width}
      answer={reshaped(tables, ({ data, columns }) => ({
        data,
        columns: columns.map((column) => ({
          ...column,
          title: titles[column.name] ?? column.title,
        })),
      }))}
      needs={[table]}
      shows="points_to_date_max"
      draw={(rows, { columns }) =>
        seasonLines({
          rows: rows.filter((row) => drawn.has(row[of])),
          columns,
          by: of,
          liveryOf: (name) => liveryOf(drawn.get(name) ?? {}),
        })
      }
    />
  );
}
