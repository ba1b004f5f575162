// Runs a question, and adds to its answer what that covers, or why it is empty.
import { groupBy, unique } from '../../common/collections.ts';
import { listed } from '../../common/text.ts';
import type { Row } from '../../schema/table.ts';
import type { Snapshot } from '../engines/engine.ts';
import { recordsOf } from '../model/recorded.ts';
import { leavesOf, type Tests } from '../query/filters.ts';
import type { Plan } from '../query/plan.ts';
import type { Answer, Gap, Reason, Selection } from '../query/query.ts';
import { keyOf } from '../query/rows.ts';
import { together } from './causes.ts';
import { onCalendar, whyNoRow, whyNoSession, type Names } from './empty.ts';
import { hasGaps, partGaps, sessionGaps, valueGaps, type FoundGap } from './gaps.ts';
import { holdingsOf, type Holdings } from './holdings.ts';
import { everySeason, scopeOf, type Scope } from './scope.ts';
import { isOfSession, type Session } from './sessions.ts';
import { startGaps, type RowsGap } from './starts.ts';
import { testText } from './wording.ts';

/** The first and last season of the facts behind a row. Null if there are none. */
export type Span = [first: number, last: number] | null;

export interface Question {
  plan: Plan;
  where: Selection['where'];
  names: Names;
  /** Gives the answer, with its totals, and, if the plan `tellsSpans`, the span of each row that is no total. */
  run: (plan: Plan) => Promise<{ answer: Answer; spans: Span[] }>;
  /** Gives the rows of a follow-up query. */
  ask: (plan: Plan) => Promise<Row[]>;
}

const isWithin = (span: Span | undefined, { season }: Session): boolean =>
  !span || (span[0] <= season && season <= span[1]);

const seasonSpan = ({ season, is_total }: Row): Span[] =>
  is_total ? [] : [[Number(season), Number(season)]];

function spanOfAll(spans: readonly Span[]): Span {
  return spans.reduce<Span>(
    (all, one) =>
      all && one ? [Math.min(all[0], one[0]), Math.max(all[1], one[1])] : (all ?? one),
    null,
  );
}

/** The sessions that are asked, but for those whose gaps are counted in starts, which is finer. */
function beyondStarts({ cube, measures }: Plan, { holdings }: Scope, asked: Session[]): Session[] {
  if (!measures.some((name) => cube.measures[name]?.coverage)) return asked;
  const raced = new Set(
    holdings.all.flatMap(({ loaded, season, members }) =>
      loaded.includes('fact_result') ? `${season} ${members.round}` : [],
    ),
  );
  const isCounted = (session: Session): boolean =>
    holdings.held.has(session) || raced.has(`${session.season} ${session.members.round}`);
  return asked.every(isCounted) ? [] : asked;
}

function gapsOf(plan: Plan, scope: Scope, asked: Session[]): FoundGap[] {
  return [
    ...sessionGaps(plan.cube, scope.holdings, beyondStarts(plan, scope, asked)),
    ...partGaps(plan, scope.holdings, asked),
    ...valueGaps(plan.cube, scope, asked),
  ];
}

/** Marks the rows that a missing session would have had a part in. */
function withRows({ lacking, ...gap }: FoundGap, plan: Plan, data: Row[], spans: Span[]): RowsGap {
  const by = plan.by.filter(({ name }) => isOfSession(plan.cube, name)).map(({ name }) => name);
  const lackingIn = groupBy(lacking, ({ members }) => keyOf(members, by));
  let plainRows = 0;
  const rows = data.flatMap((row, at) => {
    if (row.is_total) return at;
    const span = spans[plainRows++];
    return lackingIn.get(keyOf(row, by))?.some((session) => isWithin(span, session)) ? at : [];
  });
  return { ...gap, rows };
}

function partialOf({ measures }: Plan, gaps: readonly RowsGap[]): Answer['partial'] {
  const lists = measures.map((name): [string, number[]] => {
    // A gap in what is filtered or grouped by is a gap in every figure.
    const own = gaps.filter(
      ({ members }) =>
        members.includes(name) ||
        !members.every((one) => measures.includes(one)) ||
        members.length === 0,
    );
    return [name, unique(own.flatMap(({ rows }) => rows)).sort((a, b) => a - b)];
  });
  const marked = lists.filter(([, rows]) => rows.length > 0);
  return marked.length > 0 ? Object.fromEntries(marked) : undefined;
}

const reasonOf = ({ code, message, command }: Reason): Reason => ({
  code,
  message,
  ...(command && { command }),
});

const withoutRows = (gap: RowsGap): Gap => ({
  ...reasonOf(gap),
  members: gap.members,
  known: gap.known,
  asked: gap.asked,
});

/** Why no fact passed the filters. */
function whyNothing(
  plan: Plan,
  tests: Tests,
  everything: Holdings,
  gaps: readonly FoundGap[],
): Reason {
  const tested = [...tests.rows, ...tests.groups].flatMap(leavesOf).map(({ member }) => member);
  const blind = gaps.find(
    ({ known, members }) => known === 0 && members.some((one) => tested.includes(one)),
  );
  return (
    whyNoSession(plan.cube, tests, everything) ?? blind ?? whyNoRow(plan.cube, tests, everything)
  );
}

async function emptyAnswer(
  snapshot: Snapshot,
  { plan, where, names }: Question,
  scope: Scope,
  answer: Answer,
): Promise<Answer> {
  const everything = await holdingsOf(
    snapshot,
    plan.cube,
    everySeason(scope.holdings.loadedSeasons),
  );
  const tests = onCalendar(plan.cube, where, everything, names);
  const isHeld = scope.asked.some((session) => scope.holdings.held.has(session));
  const gaps = isHeld ? gapsOf(plan, scope, scope.asked) : [];
  const reason = reasonOf(whyNothing(plan, tests, everything, gaps));
  // With no season named, nothing tells which of the missing ones would have had a row.
  const told = scope.isOpen ? [] : gaps;
  // That nobody did something is 0. That the data cannot show it is unknown.
  // A total still has facts behind it if a filter on measures has taken its rows away.
  const hasTotal = plan.tests.groups.length > 0 && answer.data.some(({ is_total }) => is_total);
  const isUnknown = !hasTotal && (reason.code === 'not_loaded' || reason.code === 'not_in_source');
  const unknowns = Object.fromEntries(plan.measures.map((name) => [name, null]));
  return {
    ...answer,
    data: isUnknown ? answer.data.map((row) => ({ ...row, ...unknowns })) : answer.data,
    warnings: unique([...tests.warnings, reason.message, ...told.map(({ message }) => message)]),
    reason,
  };
}

/** Why there are facts, but none with a value for any of the measures. */
function whyUnknown({ cube, measures, tests }: Plan, gaps: readonly Gap[]): Reason {
  const blind = gaps.filter(({ known }) => known === 0);
  if (blind.length > 0) return reasonOf(together(blind));
  // A measure filters too: pit_loss takes only stops on a clear track, and there may have been none.
  const filters = tests.rows.filter((test) =>
    leavesOf(test).some(({ member }) => !isOfSession(cube, member)),
  );
  const isNarrowed =
    recordsOf(cube, measures).size > 0 ||
    measures.some((name) => cube.measures[name]?.where) ||
    filters.length > 0;
  const having = filters.length > 0 ? ` with ${listed(filters.map(testText))}` : '';
  return {
    code: isNarrowed ? 'filters_exclude' : 'not_in_source',
    message: `None of these ${cube.reach.rows}${having} has a value for ${listed(measures)}.`,
  };
}

export async function covered(snapshot: Snapshot, question: Question): Promise<Answer> {
  const { plan } = question;
  const { cube, by, measures, order } = plan;
  // A list of members, as for a picker, claims nothing about the sessions that it lacks.
  const hasFigures = measures.length > 0 || order.some(({ name }) => name in cube.measures);
  const scope = hasFigures ? await scopeOf(snapshot, plan) : null;
  // With no season named, a gap counts only in the seasons of the rows: Senna's lack none of 2026.
  const isBySpan = scope !== null && scope.isOpen && hasGaps(scope);
  const isBySeason = by.some(({ name }) => name === 'season');
  const tellsSpans = (isBySpan && !isBySeason) || by.length === 0;
  const { answer, spans: told } = await question.run({ ...plan, tellsSpans });

  if (answer.data.every(({ is_total }) => is_total && by.length > 0) || told[0] === null) {
    if (answer.truncated || plan.offset > 0) return answer;
    return emptyAnswer(snapshot, question, scope ?? (await scopeOf(snapshot, plan)), answer);
  }
  if (!scope) return answer;

  const spans = isBySeason ? answer.data.flatMap(seasonSpan) : told;
  const span = spanOfAll(spans);
  const asked = isBySpan ? scope.asked.filter((session) => isWithin(span, session)) : scope.asked;
  const found = gapsOf(plan, scope, asked);
  const lastSeason = span?.[1] ?? Math.max(...scope.seasons);
  const gaps = [
    ...found.map((gap) => withRows(gap, plan, answer.data, isBySpan ? spans : [])),
    ...(await startGaps(plan, answer.data, lastSeason, question.ask)),
  ];
  const isBlank =
    measures.length > 0 && answer.data.every((row) => measures.every((name) => row[name] === null));
  const reason = isBlank ? whyUnknown(plan, gaps) : undefined;
  const said = gaps.length > 0 ? gaps : reason ? [reason] : [];
  const partial = partialOf(plan, gaps);
  return {
    ...answer,
    warnings: [...answer.warnings, ...said.map(({ message }) => message)],
    ...(gaps.length > 0 && { gaps: gaps.map(withoutRows) }),
    ...(partial && { partial }),
    ...(reason && { reason }),
  };
}
