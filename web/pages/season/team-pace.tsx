import type { JSX } from 'preact';
import { groupBy, unique } from '../../../common/collections.ts';
import { useQuery, type Row, type Value } from '../../api.ts';
import { barRanking } from '../../charts/ranking.ts';
import { teamTrends, TREND_RACES, type TeamTrends } from '../../charts/team-trends.ts';
import { ChartCard } from '../../components/card.tsx';
import type { Weekend } from '../../events.ts';
import { inSeason, type PageProps } from '../../page-filters.ts';
import { rankingOf, reshaped } from '../shared.tsx';

const GAP = 'pace_gap_pct';

/** The quickest first, by the cube's subtotals. */
function teamsOf(rows: readonly Row[]): TeamTrends['teams'] {
  return [...groupBy(rows, ({ team }) => team).values()]
    .map((own) => ({
      season: own.find(({ is_total }) => is_total) ?? own[0],
      races: own.filter(({ is_total }) => !is_total),
    }))
    .sort((a, b) => Number(a.season[GAP]) - Number(b.season[GAP]));
}

function noteOn(races: readonly Value[]): string | undefined {
  if (races.length === 0) return undefined;
  if (races.length === 1)
    return `Each team against the median driver at the ${races[0]}. Left of zero is quicker.`;
  const trend = `, and the line the median of the ${TREND_RACES} around it`;
  return `Each team against the median driver, in %, in the order of the season's mean. Higher is quicker. A dot is a round${races.length >= TREND_RACES ? trend : ''}. A triangle is off the scale.`;
}

/** How each team's pace developed through the season. */
export function TeamPace({
  session,
  calendar,
  selection,
  liveries,
}: PageProps & { session: 'qualifying' | 'race'; calendar: readonly Weekend[] }): JSX.Element {
  const query = {
    measures: [GAP],
    by: ['team', 'grand_prix'],
    where: inSeason({ ...selection, session }),
    subtotals: true,
  };
  const isOfficial =
    session === 'qualifying' &&
    (calendar.some(({ official }) => official.includes(session)) ||
      !calendar.some(({ timed }) => timed.includes(session)));
  const answer = reshaped(useQuery(query, isOfficial ? 'qualifying' : 'drives'), (reply) => ({
    ...reply,
    data: reply.data.filter(({ team }) => team !== null),
  }));
  const races = unique(
    answer.reply?.data.flatMap((row) => (row[GAP] === null ? [] : (row.grand_prix ?? []))) ?? [],
  );
  return (
    <ChartCard
      title={session === 'race' ? 'Pace in races' : 'Pace in qualifying'}
      note={noteOn(races)}
      answer={answer}
      shows={GAP}
      liveryOf={(row) => liveries.team(row.team)}
      draw={(rows, { columns }) => {
        const teams = teamsOf(rows);
        const drawn = { columns, value: GAP };
        if (races.length === 1) {
          const ranked = teams.flatMap((team) => team.races);
          return barRanking({ ...rankingOf('team', ranked, liveries), ...drawn });
        }
        const names = calendar.map(({ grand_prix }) => grand_prix);
        return teamTrends({ ...drawn, teams, calendar: names, liveryOf: liveries.team });
      }}
    />
  );
}
