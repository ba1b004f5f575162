// Why an answer has nothing in it.
import { preferring, unique } from '../../common/collections.ts';
import { listed } from '../../common/text.ts';
import { FIRST_TIMED_SEASON } from '../../racing/sessions.ts';
import type { Cube } from '../model/model.ts';
import { aliasesIn, type AliasesOf } from '../query/aliases.ts';
import { leavesOf, readFilters, type MembersOf, type Test, type Tests } from '../query/filters.ts';
import type { Reason, Selection } from '../query/query.ts';
import { isDecided, mayPass, namesKinds, namesSeasons, sessionTests } from './asked.ts';
import { NOT_IN_DEMO, notInSource, whyNotHeld } from './causes.ts';
import type { Holdings } from './holdings.ts';
import { isOfSession, type Session } from './sessions.ts';
import { sessionsText, testText } from './wording.ts';

/** The names that the filters were first read with: those that the cube holds. */
export interface Names {
  membersOf: MembersOf;
  aliasesOf: AliasesOf;
}

/** The filters, read again with the names of every session. Monaco is a Grand Prix, loaded or not. */
export function onCalendar(
  cube: Cube,
  where: Selection['where'],
  { all }: Holdings,
  held: Names,
): Tests {
  function aliasesOf(name: string): ReturnType<AliasesOf> {
    if (!isOfSession(cube, name)) return held.aliasesOf(name);
    const columns = [name, ...(cube.dimensions[name]?.knownBy ?? [])];
    const named = all.filter(({ members }) => members[name]);
    const lists = new Map(
      named.map(({ members }) => [columns.map((one) => members[one]).join(), members]),
    );
    return [...lists.values()].map((members) => aliasesIn(members, columns));
  }
  const membersOf: MembersOf = (name) =>
    isOfSession(cube, name)
      ? unique(all.flatMap(({ members }) => (members[name] ? String(members[name]) : [])))
      : held.membersOf(name);
  return readFilters(cube, where, membersOf, aliasesOf);
}

const CALENDAR =
  'season decade year month day date round session grand_prix circuit location country'.split(' ');

const excluding = (message: string): Reason => ({ code: 'filters_exclude', message });

/** The member of a filter whose text names nothing, and so has no value left to tell. */
function voidMember(tests: readonly Test[]): string | undefined {
  return tests.flatMap((test) =>
    'values' in test && test.values.length === 0 ? test.member : [],
  )[0];
}

/** The warning about a text that names no member, if that is what left nothing. */
function misnamed({ rows, warnings }: Tests): string | undefined {
  return voidMember(rows) ? warnings.find((warning) => warning.startsWith('No ')) : undefined;
}

/** The filters on when and where. Others, as on a session's source, tell nothing of one that is not loaded. */
function calendarTests(cube: Cube, { rows }: Tests): Test[] {
  return sessionTests(cube, rows).filter((test) =>
    leavesOf(test).every(({ member }) => CALENDAR.includes(member) || !isOfSession(cube, member)),
  );
}

/** "sprint at the Monaco Grand Prix in 2023", where the filters name no more than that. */
function sessionAsked(deciding: readonly Test[]): string {
  const named = new Map(
    deciding.flatMap((test) =>
      'values' in test && test.values.length === 1 ? [[test.member, String(test.values[0])]] : [],
    ),
  );
  const [kind, grandPrix, season] = ['session', 'grand_prix', 'season'].map((one) =>
    named.get(one),
  );
  if ([kind, grandPrix, season].filter(Boolean).length < deciding.length)
    return `session with ${listed(deciding.map(testText))}`;
  return [
    kind?.replace('_', ' ') ?? 'session',
    grandPrix && `at the ${grandPrix}`,
    season && `in ${season}`,
  ]
    .filter(Boolean)
    .join(' ');
}

/** Practice is as old as the sport, but is on no calendar from before it was timed. */
function isUntimedPractice(cube: Cube, deciding: readonly Test[], { all }: Holdings): boolean {
  const practices = all
    .filter(({ season, kind }) => season < FIRST_TIMED_SEASON && kind === 'race')
    .flatMap(({ members }) =>
      [1, 2, 3].map((number) => ({ members: { ...members, session: `practice_${number}` } })),
    );
  return namesKinds(deciding) && mayPass(cube, deciding, practices).length > 0;
}

function noSuchSession(cube: Cube, deciding: readonly Test[], holdings: Holdings): Reason {
  const chosen = deciding.filter(({ kind }) => kind === 'in').flatMap(leavesOf);
  const asked = listed(deciding.map(testText));
  if (unique(chosen.map(({ member }) => member)).length < chosen.length)
    return excluding(
      `No session can have ${asked}. To ask for either, put a comma between the values.`,
    );
  if (holdings.isDemo) return NOT_IN_DEMO;
  const unknown = voidMember(deciding);
  if (unknown) return excluding(`There has been no ${unknown} of that name.`);
  if (isUntimedPractice(cube, deciding, holdings))
    return notInSource(`No source has the laps of practice before ${FIRST_TIMED_SEASON}.`);
  return { code: 'did_not_exist', message: `There has been no ${sessionAsked(deciding)}.` };
}

/** Of the sessions that a question leaves open, those that a user would want first. */
function likeliest(cube: Cube, { rows }: Tests, sessions: readonly Session[]): Session[] {
  const possible = preferring(sessions, ({ kind }) => cube.reach.kinds.includes(kind));
  const lastSeason = Math.max(...possible.map(({ season }) => season));
  const isEvery = namesSeasons(rows) || cube.fact.family === 'official';
  const recent = preferring(possible, ({ season }) => isEvery || season === lastSeason);
  return preferring(recent, ({ kind }) => namesKinds(rows) || kind === cube.reach.kinds[0]);
}

/** Why the cube holds none of the sessions that the filters mean. Null if it holds some. */
export function whyNoSession(cube: Cube, tests: Tests, holdings: Holdings): Reason | null {
  const deciding = calendarTests(cube, tests);
  const isInReach = ({ season }: Session): boolean =>
    season >= cube.reach.since || namesSeasons(deciding);
  const meant = mayPass(cube, deciding, holdings.all).filter(
    (session) => isInReach(session) || isDecided(cube, deciding, session),
  );
  if (meant.some((session) => holdings.held.has(session))) return null;
  if (meant.length === 0) {
    const name = misnamed(tests);
    return name ? excluding(name) : noSuchSession(cube, deciding, holdings);
  }
  const run = meant.filter(({ overMs }) => overMs < Date.now());
  if (run.length === 0)
    return { code: 'did_not_exist', message: `It is too early for ${sessionsText(meant)}.` };
  const lacking = likeliest(cube, tests, run);
  const why = whyNotHeld(cube, holdings, lacking);
  const what =
    holdings.held.size > 0 || namesSeasons(tests.rows) ? ` of ${sessionsText(lacking)}` : '';
  return {
    ...why,
    message: `There are no ${cube.reach.rows}${what} in the warehouse. ${why.message}`,
  };
}

/** The cube's own words for finding nothing, if it has some for every filter that sets a condition. */
function absenceOf(
  { absences = [] }: Cube,
  filters: readonly string[],
  sessions: readonly Session[],
): Reason | null {
  const matches = filters.map((text) => absences.find(({ filter }) => text.startsWith(filter)));
  const unborn = matches.find((one) => sessions.every(({ season }) => season < (one?.before ?? 0)));
  if (unborn) return { code: 'did_not_exist', message: unborn.saying };
  const isWorded = filters.every((text, at) => matches[at] ?? /^(driver|team)=|!=null$/.test(text));
  const absence = matches.find((one) => one && !one.before);
  return isWorded && absence ? excluding(absence.saying) : null;
}

/** Why sessions that are held, and have on record all that is asked, give no row. */
export function whyNoRow(cube: Cube, tests: Tests, { all, held }: Holdings): Reason {
  const ofSessions = sessionTests(cube, tests.rows);
  const others = [...tests.rows, ...tests.groups].filter((test) => !ofSessions.includes(test));
  if (cube.fact.lifetime.isOfEvents && others.length === 0)
    return excluding(`There were no ${cube.reach.rows} in these sessions.`);
  const unheld = voidMember(others);
  if (unheld)
    return excluding(
      misnamed(tests) ?? `That ${unheld} has no ${cube.reach.rows} in the warehouse.`,
    );
  const asked = mayPass(cube, tests.rows, all).filter((session) => held.has(session));
  const absence = absenceOf(cube, others.map(testText), asked);
  if (absence) return absence;
  const among = `${cube.reach.rows}${ofSessions.length > 0 ? ' of these sessions' : ''}`;
  const filters = listed((others.length > 0 ? others : ofSessions).map(testText));
  return excluding(misnamed(tests) ?? `Among the ${among}, nothing has ${filters}.`);
}
