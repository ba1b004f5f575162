// Would another plan have been quicker? The race is read first, and then simulated away from the cubes.
import { FLAG, type Flag } from '../../analysis/simulation/race.ts';
import type { RunCar } from '../../analysis/simulation/replay.ts';
import { lapOf, lastLapOf } from '../../analysis/simulation/seen.ts';
import type { Tried, Verdict, WhatIf } from '../../analysis/simulation/what-if.ts';
import { roundedTo } from '../../common/statistics.ts';
import { counted, listed } from '../../common/text.ts';
import { tyreLetter } from '../../racing/compounds.ts';
import { rulesInWords, tyreRulesOf } from '../../racing/tyre-rules.ts';
import type { CubeReader } from '../cube-reader.ts';
import { QueryError, quoted } from '../query/errors.ts';
import type { Reason } from '../query/query.ts';
import { simulated } from '../simulations.ts';
import type {
  PlanCourse,
  PlanRow,
  Strategy,
  StrategyQuery,
  StrategyRace,
  TracePoint,
} from './answer.ts';
import { COLUMNS } from './columns.ts';
import { AS_RUN, checkRules, parsePlan, PLAN_LIMITS, planText } from './plan-text.ts';
import { declined, readRun } from './run-race.ts';
import { findRace, type TimedRace } from './seen.ts';

interface Question {
  whatIf: WhatIf;
  grandPrix: string;
  car: RunCar;
  laps: number;
  warnings: string[];
}

const NEUTRALISATIONS = {
  [FLAG.vsc]: 'vsc',
  [FLAG.safetyCar]: 'safety_car',
  [FLAG.red]: 'red_flag',
} as const;

/** A car that retires after this share of the distance is still classified, and has shown its whole plan. */
const CLASSIFIED_SHARE = 0.9;

/** A replay that puts the driver further than this from the real place has missed something. */
const MISSED_PLACES = 1.5;

const secondsOf = (ms: number): number => roundedTo(ms / 1000, 2);

async function driverCalled(
  reader: CubeReader,
  { where }: TimedRace,
  name: string,
): Promise<string> {
  const driversOf = async (...more: TimedRace['where']): Promise<string[]> =>
    (await reader.data('drives', { by: ['driver'], where: [...where, ...more] })).map(
      ({ driver }) => String(driver),
    );
  const found = await driversOf({ member: 'driver', values: [name] });
  if (found.length === 1) return String(found[0]);
  const choices = listed(found.length > 0 ? found : await driversOf());
  throw new QueryError(`${quoted(name)} is not one driver of this race. Choose among ${choices}.`);
}

export async function readQuestion(
  reader: CubeReader,
  query: StrategyQuery,
): Promise<Question | Reason> {
  const { plans = [], flags = true } = query;
  if (typeof query.driver !== 'string') throw new QueryError('Name a driver.');
  if (!Array.isArray(plans) || plans.length > PLAN_LIMITS.plans)
    throw new QueryError(`Give a list of at most ${PLAN_LIMITS.plans} plans.`);
  const race = await findRace(reader, query);
  if ('code' in race) return race;
  const read = await readRun(reader, race);
  if ('code' in read) return read;
  const { run, drives, warnings } = read;

  const driver = await driverCalled(reader, race, query.driver);
  const car = run.cars.find((one) => one.driver === driver)!;
  const { strategy, outcome } = drives.find((row) => row.driver === driver) ?? {};
  const laps = Math.max(...run.cars.map((one) => lastLapOf(one)?.lapNumber ?? 0));
  if (!car.hasFinished) {
    const lastLap = lastLapOf(car)?.lapNumber ?? 0;
    const stopped = `${driver} stopped after ${counted(lastLap, 'lap')}`;
    if (lastLap < CLASSIFIED_SHARE * laps)
      return declined(`${stopped}, so there is no whole race to set a plan against.`);
    warnings.push(`${stopped}. Here the car runs on to the flag.`);
    car.hasFinished = true;
  }
  const isKnown = ({ tyre }: RunCar['stints'][number]): boolean =>
    run.tyres.some(({ name }) => name === tyre);
  if (!strategy || String(strategy).includes('?') || !car.stints.every(isKnown))
    return declined(
      `The laps do not show ${driver} on known dry tyres throughout, so there is no plan to set another against.`,
    );
  if (outcome === 'disqualified')
    warnings.push(`${driver} was disqualified. The places here are those before that.`);

  const rules = tyreRulesOf(race.season, race.grandPrix, race.isSprint);
  const parsed = plans.map(String).map((text) => {
    if (text === AS_RUN) return null;
    const plan = parsePlan(text, run.tyres, laps);
    checkRules(text, plan, rules, laps);
    return plan;
  });
  const whatIf = { run, driver, rules, hasFlags: flags, plans: parsed };
  return { whatIf, grandPrix: race.grandPrix, car, laps, warnings };
}

function rowOf(tried: Tried, { whatIf }: Question, { fitError }: Verdict): PlanRow {
  const [lowMs = 0, highMs = 0] = tried.deltaRangeMs;
  const [best = 0, worst = 0] = tried.placeRange;
  return {
    plan: planText(tried, whatIf.run.tyres),
    stops: tried.stops,
    time_delta: secondsOf(tried.deltaMs),
    time_delta_low: secondsOf(lowMs),
    time_delta_high: secondsOf(highMs),
    expected_place: roundedTo(tried.expectedPlace, 2),
    best_place: best,
    worst_place: worst,
    win_pct: roundedTo(100 * tried.win, 1),
    podium_pct: roundedTo(100 * tried.podium, 1),
    windows:
      tried.windows
        ?.map(([first, last]) => (first < last ? `${first}-${last}` : first))
        .join(', ') || null,
    is_stretched: tried.stretched.includes(true),
    fit_error: roundedTo(fitError, 2),
  };
}

/** The real trace, moved by what the plan changes, so that the model's own error does not show as a difference. */
function traceOf(tried: Tried, { whatIf, car }: Question, { asRun }: Verdict): TracePoint[] {
  return tried.passages.slice(2).map((own, after) => {
    const lap_number = after + 2;
    const usual = asRun.passages[lap_number]!;
    const real = whatIf.hasFlags ? lapOf(car, lap_number) : undefined;
    const gapMs = real?.gapMs ?? usual.timeMs - usual.leaderMs;
    // A safety car waits for its leader, so under the flags a gain is one on that car and not on the clock.
    const shiftMs = own.timeMs - own.rivalMs - (usual.timeMs - usual.rivalMs);
    return {
      lap_number,
      gap_to_leader: secondsOf(gapMs + shiftMs),
      position: Math.round(own.place),
    };
  });
}

function courseOf(tried: Tried, question: Question, verdict: Verdict): PlanCourse {
  const { tyres } = question.whatIf.run;
  return {
    plan: planText(tried, tyres),
    stints: tried.tyres.map((tyre, at) => ({
      tyre: tyres[tyre]!.name,
      first_lap: (tried.stopLaps[at - 1] ?? 0) + 1,
      last_lap: tried.stopLaps[at] ?? question.laps,
      is_stretched: tried.stretched[at] ?? false,
    })),
    rejoins: tried.rejoins.map((rejoin, at) => ({ lap_number: tried.stopLaps[at]!, ...rejoin })),
    trace: traceOf(tried, question, verdict),
  };
}

function periodsOf(flags: readonly Flag[]): StrategyRace['flags'] {
  const periods: StrategyRace['flags'] = [];
  flags.forEach((flag, lap) => {
    if (flag === FLAG.green) return;
    if (flag === flags[lap - 1]) periods.at(-1)!.last_lap = lap;
    else periods.push({ neutralisation: NEUTRALISATIONS[flag], first_lap: lap, last_lap: lap });
  });
  return periods;
}

export async function answerQuestion(question: Question | Reason): Promise<Strategy> {
  const blank = { columns: COLUMNS, truncated: false };
  if ('code' in question)
    return { data: [], ...blank, warnings: [question.message], reason: question, race: null };
  const { whatIf, car, grandPrix, laps, warnings } = question;
  const verdict = await simulated('whatIf', whatIf);
  const data = verdict.tried.map((tried) => rowOf(tried, question, verdict));
  const stretched = data.filter(({ is_stretched }) => is_stretched).map(({ plan }) => plan);
  if (stretched.length > 0)
    warnings.push(
      `${listed(stretched)} ${stretched.length > 1 ? 'run' : 'runs'} a tyre for longer than anyone did, so what that costs is assumed.`,
    );
  const usualPlace = verdict.asRun.expectedPlace;
  if (whatIf.hasFlags && car.place !== null && Math.abs(usualPlace - car.place) > MISSED_PLACES)
    warnings.push(
      `${car.driver} finished in place ${car.place}, but with that same plan the simulator expects ${usualPlace.toFixed(1)}. It misses something of this drive, such as pace held back, a defence or cold tyres at a restart, so take the other plans with doubt too.`,
    );
  return {
    data,
    ...blank,
    warnings,
    race: {
      grand_prix: grandPrix,
      driver: car.driver,
      laps,
      tyres: whatIf.run.tyres.map(({ name, oldestLaps }) => ({
        tyre: name,
        letter: tyreLetter(name),
        longest_stint: oldestLaps,
      })),
      flags: periodsOf(verdict.flags),
      rules: rulesInWords(whatIf.rules),
      as_run: {
        ...rowOf(verdict.asRun, question, verdict),
        ...courseOf(verdict.asRun, question, verdict),
        place: car.place,
      },
      real_trace: car.laps.map(({ lapNumber, gapMs, position }) => ({
        lap_number: lapNumber,
        gap_to_leader: gapMs === null ? null : secondsOf(gapMs),
        position,
      })),
      courses: verdict.tried.map((tried) => courseOf(tried, question, verdict)),
      caveat: `This is a fit to the race itself, not a forecast: it knows when the flags fall, and rivals do not respond to a change. With the real plans, it puts this race's finishers a mean of ${verdict.fitError.toFixed(2)} places from the result.`,
    },
  };
}
