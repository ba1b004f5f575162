// From "NOR:17" of some session to a traced lap.
import type { TracedLap } from '../../analysis/traces/trace.ts';
import { isKnown, minBy, unique } from '../../common/collections.ts';
import { sameText } from '../../common/text.ts';
import { sessionKindOf, type SessionKind } from '../../racing/sessions.ts';
import type { Reader } from '../../warehouse/warehouse.ts';
import { SHARED_DIMENSIONS } from '../model/shared.ts';
import { aliasesIn, membersCalled, suggestion } from '../query/aliases.ts';
import { QueryError } from '../query/errors.ts';
import { grandPrixAliases, grandsPrixCalled } from '../query/grands-prix.ts';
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

/** The one of `members`. Unlike a filter, a comparison does not guess between two. `ifNone` is the refusal for none. */
function onlyOne([member, another]: readonly string[], ifNone: () => string): string {
  if (member === undefined) throw new QueryError(ifNone());
  if (another !== undefined) throw new QueryError(`That is ${member} or ${another}. Name one.`);
  return member;
}

function driverCalled(
  field: readonly [TracedDriver, ...TracedDriver[]],
  text: string,
): TracedDriver {
  const all = field.map((one) => aliasesIn(one, ['driver', 'driver_name']));
  const labels = field.map(({ driver }) => driver);
  const matches = [
    labels.filter((label) => sameText(label, text)),
    labels.filter((label) => SHARED_DIMENSIONS.driver?.isCalled?.(label, text)),
    membersCalled(text, all).members,
  ].find(({ length }) => length > 0);
  const label = onlyOne(
    matches ?? [],
    () =>
      `That driver has no trace in ${titleOf(field[0])}. A lap is written NOR or NOR:17.${suggestion(text, all)}`,
  );
  return field.find(({ driver }) => driver === label) ?? field[0];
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
  const all = grandPrixAliases(entries);
  const name = onlyOne(
    grandsPrixCalled(grandPrix, all).members,
    () =>
      `No traces of that Grand Prix of ${season} are loaded.${suggestion(grandPrix, all)} ${remedy}.`,
  );
  const weekend = entries.filter((entry) => entry.grand_prix === name);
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
  const entry = driverCalled(field, name);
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
