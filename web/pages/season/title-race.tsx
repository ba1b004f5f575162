// The chances of each title, round by round.
import type { JSX } from 'preact';
import { indexBy } from '../../../common/collections.ts';
import type { Title } from '../../../cube/title/title.ts';
import { useApi, type Loaded, type Row } from '../../api.ts';
import { seasonLines } from '../../charts/season-lines.ts';
import { ChartCard } from '../../components/card.tsx';
import { isNarrowed, type PageProps } from '../../page-filters.ts';
import { CHAMPIONSHIPS, type Championship } from './championship.ts';

const LEAST_DRAWN_PCT = 2;
const CHANCE = {
  value: 'title_pct',
  axisName: 'Chance of the title (%)',
  // The eye cannot tell 99.9 from 100.
  isMarked: (row: Row) => row.title_pct === 100,
};

interface Props extends PageProps {
  championship: Championship;
  answer: Loaded<Title>;
}

function TitleRace({ championship, answer, selection }: Props): JSX.Element {
  const { of, table, liveryOf } = championship;
  const { data = [], reason, summary, warnings } = answer.reply ?? {};
  const latest = indexBy(data, (row) => row[of]);
  const isChosen = isNarrowed(selection);
  const drawn = new Set(
    data
      .filter(
        (row) => Number(row.title_pct) >= LEAST_DRAWN_PCT || (isChosen && !liveryOf(row).isFaded),
      )
      .map((row) => row[of]),
  );
  const notes = [
    summary,
    data.some(CHANCE.isMarked) && 'A large dot is a settled title.',
    drawn.size < latest.size && `The chart leaves out those who never had ${LEAST_DRAWN_PCT}%.`,
  ];
  return (
    <ChartCard
      title={reason ? 'Title chances' : `${CHAMPIONSHIPS[of].whose} title chances`}
      note={reason ? undefined : notes.filter(Boolean).join(' ')}
      width={reason ? undefined : 'half'}
      warnings={warnings}
      answer={answer}
      needs={[table]}
      shows={CHANCE.value}
      liveryOf={liveryOf}
      draw={(rows, { columns }) =>
        seasonLines({
          rows: rows.filter((row) => drawn.has(row[of])),
          columns,
          by: of,
          figure: CHANCE,
          liveryOf: (name) => liveryOf(latest.get(name) ?? {}),
        })
      }
    />
  );
}

export function TitleRaces({
  drivers,
  constructors,
  ...props
}: PageProps & Record<'drivers' | 'constructors', Championship>): JSX.Element {
  const path = `title?season=${props.selection.season}&every_round=true`;
  const ofDrivers = useApi<Title>(path);
  const ofTeams = useApi<Title>(`${path}&teams=true`);
  return (
    <>
      <TitleRace {...props} championship={drivers} answer={ofDrivers} />
      {/* Both are declined for the same reason, which the first has given. */}
      {!(ofDrivers.reply?.reason && ofTeams.reply?.reason) && (
        <TitleRace {...props} championship={constructors} answer={ofTeams} />
      )}
    </>
  );
}
