// Whether a title is settled, and if not, what settles it at the next round.
import type { Score } from '../../analysis/title/contest.ts';
import { atBest, lead } from '../../analysis/title/contest.ts';
import { needsOf } from '../../analysis/title/settling.ts';
import { groupBy } from '../../common/collections.ts';
import { counted, listed } from '../../common/text.ts';
import { FIRST_TIMED_SEASON } from '../../racing/sessions.ts';
import type { Race } from './season.ts';
import type { Entrant } from './tables.ts';

export interface TitleNeed {
  /** A driver or a team. Null stands for any that has not raced yet. */
  rival: string | null;
  /** Outscoring the rival by this many points is always enough. Negative is a loss that can be borne. */
  margin: number;
  /** Whether one point fewer is enough with some results, by the countback. */
  may_tie: boolean;
}

export interface Outlook {
  /** `level` is a finished season whose leaders nothing that is loaded can part. */
  state: 'settled' | 'can_be_settled' | 'open' | 'level';
  leader: string;
  next_round: number | null;
  /** With `can_be_settled`, the leader settles it at the next round by meeting all of these. */
  needs: TitleNeed[];
  text: string;
}

export const fullName = ({ row, name }: Entrant): string =>
  name === row.driver ? String(row.driver_name ?? name) : name;

function needText({ margin, may_tie }: TitleNeed, rivals: string): string {
  const tie = may_tie ? ' (or one point worse, if the countback is then won)' : '';
  if (margin > 0) return `outscoring ${rivals} by at least ${counted(margin, 'point')}${tie}`;
  if (margin === 0) return `scoring at least as many points as ${rivals}${tie}`;
  return `losing no more than ${counted(-margin, 'point')} to ${rivals}${tie}`;
}

/** `contenders` are in the order of the table, and `left` are the races still to come. */
export function outlookOf(
  season: number,
  contenders: readonly [Entrant, ...Entrant[]],
  left: readonly Race[],
  cars: number,
): Outlook {
  const [leader, ...others] = contenders;
  const [next] = left;
  const outlook = (state: Outlook['state'], text: string, needs: TitleNeed[] = []): Outlook => ({
    state,
    leader: leader.name,
    next_round: next?.round ?? null,
    needs,
    text,
  });
  if (others.length === 0) return outlook('settled', `${fullName(leader)} has won the title.`);
  if (!next)
    return outlook(
      'level',
      `${listed(contenders.map(fullName))} are level, and no result that is loaded parts them.`,
    );

  const scales = left.map(({ scale }) => scale);
  const round = scales.filter((_, at) => left[at]?.round === next.round);
  const newcomer: Score = { points: 0, places: [] };
  const isOpenToAll = lead(atBest(newcomer, scales, cars), leader) >= 0;
  const rivals = [...others, ...(isOpenToAll ? [newcomer] : [])];
  const found = needsOf(leader, rivals, round, scales.slice(round.length), cars);
  // An earlier season's later rounds have names only if they are loaded, which must change nothing.
  const name = season >= FIRST_TIMED_SEASON && next.grandPrix ? `, the ${next.grandPrix}` : '';
  const where = `round ${next.round}${name}`;
  if (!found) return outlook('open', `The title cannot be settled at ${where}.`);

  const needs = found.map(({ margin, mayTie }, at) => ({
    rival: others[at]?.name ?? null,
    margin,
    may_tie: mayTie,
  }));
  const names = [...others.map(fullName), 'any newcomer'];
  const alike = groupBy([...needs.entries()], ([, need]) => `${need.margin} ${need.may_tie}`);
  const terms = [...alike.values()].map((same) =>
    needText(
      same[0][1],
      `${same.length > 1 ? 'each of ' : ''}${listed(same.map(([at]) => names[at]!))}`,
    ),
  );
  const span = round.length > 1 ? ' over the sprint and the race,' : '';
  return outlook(
    'can_be_settled',
    `${fullName(leader)} takes the title at ${where}${name || span ? ',' : ''}${span} by ${listed(terms)}.`,
    needs,
  );
}
