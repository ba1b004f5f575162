import type { JSX } from 'preact';
import { formatValue } from '../../../common/format.ts';
import { useQuery } from '../../api.ts';
import { Card } from '../../components/card.tsx';
import { coverageOf, Why } from '../../components/reasons.tsx';
import { marked, PARTIAL_NOTE, titlesOf, type Subject } from './subject.ts';

const FIGURES = [
  'wins',
  'podiums',
  'poles',
  'fastest_laps',
  'starts',
  'points',
  'win_rate_pct',
  'finish_rate_pct',
];

const OWN_FIGURES = {
  driver: ['grand_slams', 'driver_of_the_day', 'win_streak_max'],
  team: ['winners', 'sprint_wins', 'team_win_streak_max'],
};

export function Honours({ profile, where }: Subject): JSX.Element {
  const titles = useQuery({ measures: [titlesOf(profile), 'standing_count'], where }, 'standings');
  const totals = useQuery(
    { measures: [...FIGURES, ...OWN_FIGURES[profile], 'races'], where },
    'results',
  );
  const [row] = totals.reply ? marked(totals.reply) : [];
  const [tables] = titles.reply?.data ?? [];
  const partial = String(row?.partial).split(' ');
  const columns = totals.reply?.columns.filter(({ name }) => name !== 'races') ?? [];
  return (
    <Card
      title="Honours"
      note={row?.partial ? PARTIAL_NOTE : undefined}
      needs={[titles, totals]}
      warnings={row?.races && totals.reply ? coverageOf(totals.reply) : []}
    >
      {row?.races ? (
        <dl class="figures">
          <div>
            <dt>Titles</dt>
            <dd>{formatValue(tables?.standing_count ? tables[titlesOf(profile)] : null)}</dd>
          </div>
          {columns.map((column) => (
            <div title={column.description}>
              <dt>{column.title}</dt>
              <dd>
                {formatValue(row[column.name], column)}
                {column.unit === '%' && row[column.name] !== null && '%'}
                {partial.includes(column.name) && '†'}
              </dd>
            </div>
          ))}
        </dl>
      ) : (
        totals.reply && <Why answer={totals.reply} />
      )}
    </Card>
  );
}
