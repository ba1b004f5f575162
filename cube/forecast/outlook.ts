// What was known of a race before it began. It reads the earlier races and this weekend's qualifying, never this result.
import { USUAL_PIT_LOSS_MS } from '../../analysis/simulation/beliefs.ts';
import type { Rates } from '../../analysis/simulation/chances.ts';
import { lapOf, type SeenCar } from '../../analysis/simulation/seen.ts';
import { groupBy, indexBy, isKnown, unique } from '../../common/collections.ts';
import { mean, sum } from '../../common/statistics.ts';
import { scheduledLaps } from '../../racing/distance.ts';
import type { Row } from '../../schema/table.ts';
import type { CubeReader } from '../cube-reader.ts';
import type { Filter } from '../query/query.ts';
import { keyOf, numberIn } from '../query/rows.ts';
import { before, earlierPitLossMs, is, type TimedRace } from '../strategy/seen.ts';

/** In each Grand Prix of 2022 and 2023, after lap 1. They count as this many races beside those that are loaded. */
const USUAL = { vsc: 0.4, safety_car: 0.55, red_flag: 0.15, retirements: 0.12, races: 10 };
/** Rates and overtakes are taken from this many seasons back. */
const SEASONS_BACK = 5;
/** A car's form is its pace in this many races. */
const FORM_RACES = 6;
/** How much of a gap in qualifying, and of one in recent races, shows in the race. */
const WEIGHTS = { qualifying: 0.35, form: 0.6, alone: 0.7 };
/** Without a qualifying time or any form, each place after lap 1 stands for this much pace. */
const PLACE_PCT = 0.1;
/** A lap this far off the median driver's was ruined, and tells no more than one that is just that. */
const WIDEST_GAP_PCT = 1.5;

const recent = (race: TimedRace): Filter[] => [
  before(race),
  `season>=${race.season - SEASONS_BACK}`,
  'session=race',
];

/** The laps that this session and the weekend's Grand Prix were to have, where the lap's length or the distance is known. */
export async function readDistance(
  { snapshot: { db } }: CubeReader,
  { season, grandPrix, isSprint }: TimedRace,
): Promise<{ laps: number | null; grandPrixLaps: number | null }> {
  const [row] = await db.query(
    `SELECT layout_length_m, lap_length_m, total_laps FROM dim_session JOIN dim_grand_prix USING (grand_prix_key)
     WHERE season = ? AND name = ? ORDER BY session_key`,
    [season, grandPrix],
  );
  const officialM = numberIn(row, 'layout_length_m');
  const lengthM = officialM ?? numberIn(row, 'lap_length_m');
  const listed = officialM ? null : numberIn(row, 'total_laps');
  const grandPrixLaps = listed ?? (lengthM && scheduledLaps(season, grandPrix, false, lengthM));
  return {
    grandPrixLaps,
    laps: isSprint ? lengthM && scheduledLaps(season, grandPrix, true, lengthM) : grandPrixLaps,
  };
}

export async function readRates(reader: CubeReader, race: TimedRace): Promise<Rates> {
  const where = recent(race);
  const [timed] = await reader.data('laps', {
    measures: ['session_count'],
    where: [...where, 'track_status=Clear'],
  });
  const flags = await reader.data('neutralisations', {
    by: ['neutralisation'],
    measures: ['neutralisation_count'],
    where: [...where, 'first_lap>1'],
  });
  const [results] = await reader.data('results', {
    measures: ['races', 'result_count', 'retirements'],
    where: [...where, `season>=${race.season - 2}`],
  });
  const blended = (usual: number, count: number, races: number): number =>
    (usual * USUAL.races + count) / (USUAL.races + races);
  const rateOf = (name: 'vsc' | 'safety_car' | 'red_flag'): number =>
    blended(
      USUAL[name],
      numberIn(
        flags.find((row) => row.neutralisation === name),
        'neutralisation_count',
      ) ?? 0,
      Number(timed?.session_count),
    );
  const races = Number(results?.races);
  const retiredShare = Number(results?.retirements) / Math.max(1, Number(results?.result_count));
  return {
    flags: [0, rateOf('vsc'), rateOf('safety_car'), rateOf('red_flag')],
    retirements: blended(USUAL.retirements, retiredShare * races, races),
    races: Math.max(races, Number(timed?.session_count)),
  };
}

/** The circuit's overtakes against those of the same seasons elsewhere, drawn towards the usual by one race. */
async function readEase(reader: CubeReader, race: TimedRace): Promise<number> {
  const rows = await reader.data('overtakes', {
    by: ['season', 'round', 'circuit'],
    measures: ['overtake_count'],
    where: recent(race),
  });
  const shares = [...groupBy(rows, ({ season }) => season).values()].flatMap((ofSeason) => {
    const usual = mean(ofSeason.map((row) => Number(row.overtake_count))) || 1;
    return ofSeason
      .filter(({ circuit }) => circuit === race.circuit)
      .map((row) => Number(row.overtake_count) / usual);
  });
  return (sum(shares) + 1) / (shares.length + 1);
}

/** By driver: the place in this weekend's qualifying, and the gap to the median driver. */
export async function readQualifying(
  reader: CubeReader,
  race: TimedRace,
): Promise<Map<unknown, Row>> {
  const weekend = [is('season', race.season), is('grand_prix', race.grandPrix)];
  const timedIn = (session: string): Promise<Row[]> =>
    reader.data('drives', {
      by: ['driver', 'place'],
      measures: ['pace_gap_pct'],
      where: [...weekend, is('session', session)],
    });
  // Since 2024 the Grand Prix's qualifying has come after the sprint.
  const isOwn = race.isSprint && race.season >= 2023;
  const official = isOwn
    ? []
    : await reader.data('qualifying', {
        by: ['driver', 'position'],
        measures: ['pace_gap_pct'],
        where: weekend,
      });
  const rows =
    official.length > 0 ? official : await timedIn(isOwn ? 'sprint_qualifying' : 'qualifying');
  return indexBy(
    rows.map((row) => ({ position: row.place ?? null, ...row })),
    (row: Row): unknown => row.driver,
  );
}

async function readPaceGaps(
  reader: CubeReader,
  race: TimedRace,
  cars: readonly SeenCar[],
  qualifying: ReadonlyMap<unknown, Row>,
): Promise<Record<string, number>> {
  // Last season's cars say little of this one's.
  const drives = await reader.data('drives', {
    by: ['round', 'team', 'driver'],
    measures: ['pace_gap_pct'],
    where: [before(race), is('season', race.season), 'session=race', 'pace_gap_pct!=null'],
  });
  const rounds = unique(drives.map(({ round }) => round)).slice(-FORM_RACES);
  const latest = drives.filter(({ round }) => rounds.includes(round));
  const within = (pct: number | null): number | null =>
    pct && Math.max(-WIDEST_GAP_PCT, Math.min(WIDEST_GAP_PCT, pct));
  const formOf = (own: Partial<Row>, ...by: string[]): number | null =>
    mean(
      latest
        .filter((row) => keyOf(row, by) === keyOf(own, by))
        .map((row) => Number(within(numberIn(row, 'pace_gap_pct')))),
    );
  const gaps = cars.map((car) => {
    const own = { driver: car.driver, team: car.team };
    const formPct = mean([formOf(own, 'team'), formOf(own, 'team', 'driver')].filter(isKnown));
    const placePct = ((lapOf(car, 1)?.position ?? cars.length / 2) - cars.length / 2) * PLACE_PCT;
    const qualifyingPct =
      within(numberIn(qualifying.get(car.driver), 'pace_gap_pct')) ?? formPct ?? placePct;
    const pct =
      formPct === null
        ? WEIGHTS.alone * qualifyingPct
        : WEIGHTS.qualifying * qualifyingPct + WEIGHTS.form * formPct;
    return [car.driver, pct / 100] as const;
  });
  return Object.fromEntries(gaps);
}

export async function readBeliefs(
  reader: CubeReader,
  race: TimedRace,
  cars: readonly SeenCar[],
  qualifying: ReadonlyMap<unknown, Row>,
): Promise<{ pitLossMs: number; ease: number; paceGaps: Record<string, number> }> {
  return {
    pitLossMs: (await earlierPitLossMs(reader, race)) ?? USUAL_PIT_LOSS_MS,
    ease: await readEase(reader, race),
    paceGaps: await readPaceGaps(reader, race, cars, qualifying),
  };
}
