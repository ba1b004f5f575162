// A race in a few sentences. Each is left out unless its facts are certain, and tells what followed
// what, never why.
import { groupBy, isKnown, minBy } from '../../common/collections.ts';
import { sum } from '../../common/statistics.ts';
import { counted, listed } from '../../common/text.ts';
import type { Row } from '../../schema/table.ts';
import type { RaceFacts } from './facts.ts';
import { causeText, FLAG_NAMES, hasRetired, nameOf, ordinal, penaltyName } from './words.ts';

type Teller = (facts: RaceFacts) => string | null;

/** Only a change among these places is worth a sentence. */
const LAST_POINTS_PLACE = 10;
/** A penalty that was served in the race is told only of those who started this far up. */
const FRONT_PLACES = 3;
/** Two paces differ for sure if they are this many standard errors apart. */
const SURE_ERRORS = 2;

const winnersOf = ({ results }: RaceFacts): Row[] => results.filter((row) => row.position === 1);

const secondsText = (seconds: unknown): string =>
  `${Number(seconds).toFixed(Number(seconds) < 1 ? 3 : 1)} s`;

function marginText(facts: RaceFacts, winner: Row): string {
  const second = facts.results.find(({ position }) => position === 2);
  if (!second) return '';
  const laps = Number(winner.laps_completed ?? NaN) - Number(second.laps_completed ?? NaN);
  const gap = second.gap_to_winner && secondsText(second.gap_to_winner);
  return `, ${laps > 0 ? `${counted(laps, 'lap')} ` : gap ? `${gap} ` : ''}ahead of ${nameOf(facts, second.driver)}`;
}

const whoWon: Teller = (facts) => {
  const winners = winnersOf(facts);
  const [winner] = winners;
  if (winner) {
    const names = listed(winners.map(({ driver }) => nameOf(facts, driver)));
    const grid = winner.grid ? ` from ${ordinal(winner.grid)} on the grid` : '';
    return `${names} won for ${winner.team}${grid}${marginText(facts, winner)}.`;
  }
  const [first, second] = facts.drives;
  if (first?.place !== 1 || facts.leaders.at(-1) !== first.driver) return null;
  const margin =
    second?.place === 2 && second.gap_to_leader
      ? `, ${secondsText(second.gap_to_leader)} ahead of ${nameOf(facts, second.driver)}`
      : '';
  return `${nameOf(facts, first.driver)} was first on the road after ${counted(facts.leaders.length, 'lap')}${margin}. The official result is not loaded.`;
};

/** What was seen as the lead went from `former` to `driver` on `lap`. */
function changeText(facts: RaceFacts, lap: number, driver: string, former: string): string {
  const name = nameOf(facts, former);
  const isOn = (row: Row, ...laps: number[]): boolean => laps.includes(Number(row.lap_number));
  const result = facts.results.find((row) => row.driver === former);
  if (result && hasRetired(result) && Number(result.laps_completed) <= lap + 1) return '';
  if (facts.stops.some((stop) => stop.driver === former && isOn(stop, lap, lap - 1)))
    return `, when ${name} stopped`;
  const hasPassed = facts.overtakes.some(
    (pass) => isOn(pass, lap) && pass.driver === driver && pass.passed_driver === former,
  );
  return hasPassed ? `, by passing ${name}` : '';
}

function stopsText({ stops = null, red_flag_changes: changes }: Row = {}): string {
  if (stops === null || (!stops && !changes)) return '';
  const made = `made ${stops ? counted(Number(stops), 'pit stop') : 'no pit stop'}`;
  return `${made}${changes ? ', changed tyres under a red flag,' : ''} and `;
}

const howItWasLed: Teller = (facts) => {
  const { leaders, drives } = facts;
  const driver = leaders.at(-1);
  const [winner] = winnersOf(facts);
  const isWhole = winner
    ? Number(winner.laps_completed) <= leaders.length
    : drives[0]?.driver === driver;
  if (driver === undefined || !isWhole) return null;
  const stopped = stopsText(drives.find((row) => row.driver === driver));
  const before = leaders.findLastIndex((leader) => leader !== driver);
  const former = leaders[before];
  const who = `${nameOf(facts, driver)} ${stopped}led`;
  if (leaders.length === 1) return `${who} the only lap that counted.`;
  if (former === undefined) return `${who} at the end of every lap.`;
  // The official laps can have a penalty in their last one, and so a change of lead that nobody saw.
  const isPenalised = facts.penalties.some((row) => row.driver === former && row.penalty_seconds);
  if (isPenalised && before + 2 === leaders.length) return null;
  const led = leaders.filter((leader) => leader === driver).length;
  return `${who} ${led} of ${leaders.length} laps, going ahead for the last time on lap ${before + 2}${changeText(facts, before + 2, driver, former)}.`;
};

const leadersWhoRetired: Teller = (facts) => {
  const lost = facts.results
    .filter(hasRetired)
    .filter(({ driver, laps_completed: laps }) =>
      // A failing car can limp on for a lap or two.
      facts.leaders.slice(Math.max(0, Number(laps) - 3), Number(laps)).includes(String(driver)),
    )
    .map(
      (row) =>
        `${nameOf(facts, row.driver)} led lap ${facts.leaders.lastIndexOf(String(row.driver)) + 1} and retired on lap ${Number(row.laps_completed) + 1}${causeText(row)}`,
    );
  return lost.length > 0 ? `${lost.join('; ')}.` : null;
};

const WEATHER: Record<string, string> = {
  wet: 'It was a wet race.',
  mixed: 'Part of the race was run on wet-weather tyres.',
};

const weather: Teller = ({ drives }) => WEATHER[String(drives[0]?.conditions)] ?? null;

/** They are not counted, as the laps' status cannot part two that follow each other at once. */
const flags: Teller = ({ flags }) => {
  if (!flags?.length) return null;
  const texts = [...groupBy(flags, (row) => String(row.neutralisation))].map(([kind, own]) => {
    const spans = own.map(({ first_lap: first, last_lap: last }) =>
      first === last || kind === 'red_flag' ? `${first}` : `${first}–${last}`,
    );
    return `a ${FLAG_NAMES[kind]} on ${/^\d+$/.test(spans.join()) ? 'lap' : 'laps'} ${listed(spans)}`;
  });
  return `There was ${texts.join('; ')}.`;
};

/** The last time that the race came out of a neutralisation with another leader, who went on to win. */
const turnUnderFlag: Teller = (facts) => {
  const { leaders } = facts;
  const around = ({ first_lap, last_lap }: Row): (string | undefined)[] => [
    leaders[Number(first_lap) - 2],
    leaders[Number(last_lap) - 1],
  ];
  const turn = facts.flags?.findLast((flag) => {
    const [before, after] = around(flag);
    const hasRunOn = facts.results.some(
      (row) => row.driver === before && Number(row.laps_completed) > Number(flag.last_lap),
    );
    return hasRunOn && after === leaders.at(-1) && before !== after;
  });
  if (!turn) return null;
  const [before, after] = around(turn).map((driver) => nameOf(facts, driver));
  return `${before} led before the ${FLAG_NAMES[String(turn.neutralisation)]} of lap ${turn.first_lap}, and ${after} after it.`;
};

function verdictText(facts: RaceFacts, result: Row): string | null {
  const name = nameOf(facts, result.driver);
  const place = facts.drives.find(({ driver }) => driver === result.driver)?.place ?? null;
  if (result.outcome === 'disqualified')
    return place !== null && Number(place) <= LAST_POINTS_PLACE
      ? `${name} was ${ordinal(place)} on the road, and was disqualified`
      : `${name} was disqualified`;
  const given = facts.penalties.filter(
    ({ driver, penalty_kind }) => driver === result.driver && penalty_kind !== 'grid',
  );
  if (given.length === 0 || result.position === null) return null;
  const classified = ordinal(result.position);
  if (Number(result.position) > Number(place ?? Infinity) && Number(place) <= LAST_POINTS_PLACE)
    return `${name} was ${ordinal(place)} on the road, and ${classified} after penalties`;
  const added = given.find(({ source }) => source === 'f1db')?.penalty_seconds;
  if (result.gap_to_winner && Number(added) > Number(result.gap_to_winner))
    return `${name} was ${classified}, ${secondsText(result.gap_to_winner)} behind, with ${added} s added`;
  const announced = given.filter(({ lap_number }) => lap_number !== null);
  const grid = Number(result.grid ?? Infinity);
  if (announced.length === 0 || grid > FRONT_PLACES || Number(result.position) <= grid) return null;
  const penalties = announced.map((row) => `a ${penaltyName(row)} on lap ${row.lap_number}`);
  return `${name} started ${ordinal(grid)}, was given ${listed(penalties)}, and finished ${classified}`;
}

const verdicts: Teller = (facts) => {
  const texts = facts.results.map((result) => verdictText(facts, result)).filter(isKnown);
  return texts.length > 0 ? `${texts.join('; ')}.` : null;
};

const quickest: Teller = (facts) => {
  const mostLaps = Math.max(...facts.drives.map((row) => Number(row.clean_lap_count)));
  // A few laps before an early retirement say little of a whole race.
  const [first, ...others] = facts.drives
    .filter((row) => row.corrected_pace_error && Number(row.clean_lap_count) >= mostLaps / 3)
    .sort((a, b) => Number(a.corrected_pace) - Number(b.corrected_pace));
  const [second] = others;
  if (!first || !second) return null;
  const gapS = (row: Row): number => Number(row.corrected_pace) - Number(first.corrected_pace);
  const errorS = (row: Row): number =>
    Math.hypot(Number(first.corrected_pace_error), Number(row.corrected_pace_error));
  const level = [first, ...others.filter((row) => gapS(row) < SURE_ERRORS * errorS(row))];
  const names = listed(level.map(({ driver }) => nameOf(facts, driver)));
  const start = 'On equal fuel and tyres in free air,';
  if (level.length === 1)
    return `${start} ${names} was the quickest, by ${gapS(second).toFixed(2)} s a lap from ${nameOf(facts, second.driver)}.`;
  return level.length > 3 ? null : `${start} ${names} were the quickest, too close to tell apart.`;
};

const overtaking: Teller = (facts) => {
  const counts = [...groupBy(facts.overtakes, (pass) => pass.driver).values()];
  const most = minBy(counts, ({ length }) => -length);
  if (!most) return null;
  const isAlone = counts.filter(({ length }) => length === most.length).length === 1;
  const by =
    isAlone && most.length > 1
      ? `, ${most.length} of them by ${nameOf(facts, most[0].driver)}`
      : '';
  return `The lap chart shows ${counted(sum(counts.map(({ length }) => length)), 'overtake')}${by}.`;
};

const TELLERS = [
  whoWon,
  howItWasLed,
  leadersWhoRetired,
  weather,
  flags,
  turnUnderFlag,
  verdicts,
  quickest,
  overtaking,
];

export function storyOf(facts: RaceFacts): string[] {
  return TELLERS.map((tell) => tell(facts)).filter(isKnown);
}
