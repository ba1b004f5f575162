import type { JSX } from 'preact';
import { formatValue } from '../../../common/format.ts';
import { counted } from '../../../common/text.ts';
import { Card } from '../../components/card.tsx';
import { Link } from '../../components/link.tsx';
import { coverageOf, Why } from '../../components/reasons.tsx';
import type { Weekend } from '../../events.ts';
import { profileOf } from '../../names.ts';
import { CHAMPIONSHIPS, nameOf, progressOf, type Championship } from './championship.ts';

function Leader({
  championship: { of, rows, liveryOf },
  isFinal,
}: {
  championship: Championship;
  isFinal: boolean;
}): JSX.Element | null {
  const [first] = rows;
  if (!first) return null;
  const { whose, titles } = CHAMPIONSHIPS[of];
  const standing = !first[titles] ? 'leader' : isFinal ? 'champion' : 'title, already clinched';
  const facts = [
    of === 'driver' && first.team !== 'Unknown' && first.team,
    `${formatValue(first.points_to_date_max, { unit: 'points' })} points`,
    first.wins_to_date_max !== null && counted(Number(first.wins_to_date_max), 'win'),
  ];
  return (
    <div style={{ borderColor: liveryOf(first).colour }}>
      <dt class="muted">
        {whose} {standing}
      </dt>
      <dd>
        <strong>
          <Link to={profileOf(of, first[of])}>{nameOf(first)}</Link>
        </strong>
        {facts.filter(Boolean).join(' · ')}
      </dd>
    </div>
  );
}

/** Who won the titles, or who leads and how far the season has run. */
export function Champions({
  championships,
  calendar,
}: {
  championships: [Championship, ...Championship[]];
  calendar: readonly Weekend[];
}): JSX.Element {
  const [{ table, rows }] = championships;
  const progress = rows[0] && progressOf(rows[0], calendar, new Date().toISOString().slice(0, 10));
  return (
    <Card
      title="The championship"
      note={table.isLoading ? undefined : progress?.text}
      needs={championships.map((one) => one.table)}
      // A final table is whole, whichever earlier ones are loaded.
      warnings={table.reply && progress?.isFinal === false ? coverageOf(table.reply) : []}
    >
      {progress ? (
        <dl class="champions">
          {championships.map((one) => (
            <Leader championship={one} isFinal={progress.isFinal} />
          ))}
        </dl>
      ) : (
        table.reply && <Why answer={table.reply} />
      )}
    </Card>
  );
}
