// Which sessions a question's filters ask about.
import type { Cube } from '../model/model.ts';
import { leavesOf, type Test } from '../query/filters.ts';
import type { Plan } from '../query/plan.ts';
import { isOfSession, type Session } from './sessions.ts';

/** A session, or a whole season. */
type Described = Pick<Session, 'members'>;

/** Undefined if the session cannot tell: the test is of a driver, say, or of a name that is not known. */
function passes(cube: Cube, test: Test, session: Described): boolean | undefined {
  if ('tests' in test) {
    const verdicts = test.tests.map((inner) => passes(cube, inner, session));
    const decisive = test.kind === 'or';
    return verdicts.includes(decisive)
      ? decisive
      : verdicts.includes(undefined)
        ? undefined
        : !decisive;
  }
  if (test.kind === 'not') {
    const verdict = passes(cube, test.test, session);
    return verdict === undefined ? undefined : !verdict;
  }
  const value = isOfSession(cube, test.member) ? session.members[test.member] : undefined;
  if (value === undefined) return undefined;
  if ('values' in test) return test.values.includes(value);
  if (!('value' in test)) return value === null;
  if (value === null || test.value === null) return false;
  if (value === test.value) return test.kind === 'gte' || test.kind === 'lte';
  return value > test.value === (test.kind === 'gt' || test.kind === 'gte');
}

/** The filters that have a say in which sessions are meant. */
export function sessionTests(cube: Cube, tests: readonly Test[]): Test[] {
  return tests.filter((test) => leavesOf(test).some(({ member }) => isOfSession(cube, member)));
}

export function mayPass<Item extends Described>(
  cube: Cube,
  tests: readonly Test[],
  sessions: readonly Item[],
): Item[] {
  const deciding = sessionTests(cube, tests);
  return sessions.filter((session) =>
    deciding.every((test) => passes(cube, test, session) !== false),
  );
}

/** Whether the session has all the members that the filters test, so that it surely passes if it may. */
export function isDecided(cube: Cube, tests: readonly Test[], { members }: Session): boolean {
  const isKnown = (test: Test): boolean => {
    if ('member' in test)
      return members[test.member] !== undefined || !isOfSession(cube, test.member);
    return 'test' in test ? isKnown(test.test) : test.tests.every(isKnown);
  };
  return tests.every(isKnown);
}

/**
 * Whether the filters choose among `members` by name or from a start. "Not 2022" and "before 2022"
 * do not: whoever writes those means the rest of what is loaded.
 */
function chooses(test: Test, members: readonly string[]): boolean {
  if ('tests' in test)
    return test.tests[test.kind === 'or' ? 'every' : 'some']((inner) => chooses(inner, members));
  return (
    ['in', 'gt', 'gte'].includes(test.kind) && 'member' in test && members.includes(test.member)
  );
}

const SEASONS = ['season', 'decade', 'year'];

export const namesSeasons = (tests: readonly Test[]): boolean =>
  tests.some((test) => chooses(test, [...SEASONS, 'date']));

/** Whether a figure passes for that of whole seasons. Otherwise it is one of whatever is loaded. */
export const isOfSeasons = ({ by, tests }: Plan): boolean =>
  namesSeasons(tests.rows) ||
  by.some(({ member, dateUnit }) => SEASONS.includes(member) || dateUnit === 'year');

export const namesKinds = (tests: readonly Test[]): boolean =>
  tests.some((test) => chooses(test, ['session']));
