// From "NOR:17" of some session to a traced lap.
import type { TracedLap } from '../../analysis/traces/trace.ts';
import { groupBy, isKnown, minBy, unique } from '../../common/collections.ts';
import { fold } from '../../common/text.ts';
import { sessionKindOf, type SessionKind } from '../../racing/sessions.ts';
import type { Reader } from '../../warehouse/warehouse.ts';
import { SHARED_DIMENSIONS } from '../model/shared.ts';
import { membersCalled, suggestion, type Aliases } from '../query/aliases.ts';
import { QueryError } from '../query/errors.ts';
import type { Catalogue, TracedDriver } from './catalogue.ts';

export interface AskedSession {
  season: number;
  grandPrix: string;
  session?: string;
}

export interface FoundLap extends TracedDriver {
  lap: TracedLap;
}

/** Where no session is named. */
const USUAL_ORDER: SessionKind[] = ['qualifying', 'race', 'sprint_qualifying', 'sprint'];
const MOST_LISTED = 12;

/** The entries that a text means, as a filter would take it. Otherwise `lacking` is told what would have matched. */
function called(
  entries: readonly TracedDriver[],
  [dimension, ...others]: ['grand_prix' | 'driver', ...(keyof TracedDriver)[]],
  text: string,
  lacking: (hint: string) => string,
): TracedDriver[] {
  const groups = groupBy(entries, (entry) => entry[dimension]);
  const all = [...groups].map(([member, [entry]]): Aliases => ({
    member,
    names: [
      member,
      ...others
        .map((name) => entry[name])
        .filter(isKnown)
        .map(String),
    ],
  }));
  const members = [...groups.keys()];
  const [member, another] =
    [
      members.filter((one) => fold(one) === fold(text)),
      members.filter((one) => SHARED_DIMENSIONS[dimension]?.isCalled?.(one, text)),
      membersCalled(text, all),
    ].find(({ length }) => length > 0) ?? [];
  if (member === undefined) throw new QueryError(lacking(suggestion(text, all)));
  if (another !== undefined) throw new QueryError(`That is ${member} or ${another}. Name one.`);
  return groups.get(member) ?? [];
}

function ofSession(
  entries: readonly TracedDriver[],
  { season, grandPrix, session }: AskedSession,
): TracedDriver[] {
  const asked = session === undefined ? undefined : sessionKindOf(session, season);
  if (asked === null)
    throw new QueryError(
      'That is no kind of session. Write qualifying, race, sprint or practice_1.',
    );
  const remedy = `"f1dw update ${season} --session ${asked ?? 'qualifying'}" fetches each driver's best lap`;
  const weekend = called(
    entries,
    ['grand_prix', 'location', 'circuit'],
    grandPrix,
    (hint) => `No traces of that Grand Prix of ${season} are loaded.${hint} ${remedy}.`,
  );
  const kinds = unique(weekend.map((entry) => entry.session));
  const kind = asked ?? USUAL_ORDER.find((one) => kinds.includes(one)) ?? kinds.at(-1);
  if (kind && kinds.includes(kind)) return weekend.filter((entry) => entry.session === kind);
  throw new QueryError(
    `That weekend has traces of its ${kinds.join(' and ')}, and none of its ${kind}. ${remedy}.`,
  );
}

export function titleOf({ season, grand_prix, session }: TracedDriver): string {
  return `the ${session} of the ${season} ${grand_prix}`;
}

export function nameOf({ driver, lap }: FoundLap): string {
  return `${driver}'s lap${lap.lap_number === null ? '' : ` ${lap.lap_number}`}`;
}

/** Without a number it is the driver's best or, if that has no trace, the quickest that has. */
export async function findLap(
  db: Reader,
  catalogue: Catalogue,
  text: string,
  event: AskedSession,
): Promise<FoundLap & { warning?: string }> {
  const [, name = text, number] = /^(.*):(\d{1,4})$/s.exec(text) ?? [];
  const field = ofSession(await catalogue.entries(db, event.season), event) as [
    TracedDriver,
    ...TracedDriver[],
  ];
  const [entry = field[0]] = called(
    field,
    ['driver', 'driver_name'],
    name,
    (hint) =>
      `That driver has no trace in ${titleOf(field[0])}. A lap is written NOR or NOR:17.${hint}`,
  );
  const laps = await catalogue.laps(db, entry);
  const lap =
    number === undefined
      ? minBy(
          laps,
          (one) => one.lap_time_ms + (one.is_deleted ? 1e8 : 0) + (one.missing_reason ? 1e9 : 0),
        )
      : laps.find(({ lap_number }) => lap_number === Number(number));
  if (!lap) {
    const numbers = laps.map(({ lap_number }) => lap_number).filter(isKnown);
    const held =
      numbers.length > 0 && numbers.length <= MOST_LISTED
        ? ` There is lap ${numbers.join(', ')}.`
        : '';
    throw new QueryError(
      `${entry.driver}'s lap ${number} in ${titleOf(entry)} has no trace.${held} "f1dw update ${entry.season} --session ${entry.session} --traces all" fetches every flying lap.`,
    );
  }
  const found = { ...entry, lap };
  if (lap.missing_reason)
    throw new QueryError(`${nameOf(found)} has no trace: ${lap.missing_reason}.`);
  if (lap.is_deleted) return { ...found, warning: `The time of ${nameOf(found)} was deleted.` };
  const isSecondBest = number === undefined && lap.is_best === false;
  return isSecondBest
    ? {
        ...found,
        warning: `${entry.driver}'s best lap has no trace, so this is lap ${lap.lap_number}.`,
      }
    : found;
}
