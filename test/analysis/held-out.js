// How well the pace model predicts stints that it has not seen. Tests and the benchmark share this.

const groupsOf = (laps, keyOf) => {
  const groups = new Map();
  for (const lap of laps) {
    if (!groups.has(keyOf(lap))) groups.set(keyOf(lap), []);
    groups.get(keyOf(lap)).push(lap);
  }
  return [...groups.values()];
};

export const DRY_RACE_LAPS = `SELECT session_key AS race, label AS driver, team_key AS team, lap_number_key AS lapNumber,
    lap_time_ms AS timeMs, position, pit_stop_key = 2 AS isPitIn, stint, compound, tyre_life_laps AS tyreAgeLaps, lap_kind AS kind
  FROM fact_lap JOIN dim_driver USING (driver_key) JOIN dim_tyre USING (tyre_key)
  WHERE pace_basis IN ('model', 'no_gaps') ORDER BY race, driver, lapNumber`;

/** Holds out each stint of five clean laps, if its driver keeps five and its compound twenty. */
export function heldOutErrors(rows, { fitPace, raceGaps }) {
  const totals = { stints: 0, laps: 0, modelMs: 0, meanMs: 0 };
  for (const race of groupsOf(rows, (lap) => lap.race)) {
    const runs = groupsOf(race, (lap) => lap.driver);
    const clean = raceGaps(runs)
      .flatMap((gaps, driver) =>
        gaps.map(({ onRoadMs }, at) => ({ ...runs[driver][at], onRoadMs })),
      )
      .filter(({ kind, tyreAgeLaps }) => kind === 'clean' && tyreAgeLaps !== null);
    for (const stint of groupsOf(clean, (lap) => `${lap.driver} ${lap.stint}`)) {
      const [{ driver, compound, stint: number }] = stint;
      const rest = clean.filter((lap) => lap.driver !== driver || lap.stint !== number);
      const own = rest.filter((lap) => lap.driver === driver);
      if (
        stint.length < 5 ||
        own.length < 5 ||
        rest.filter((lap) => lap.compound === compound).length < 20
      )
        continue;
      const [model, meanMs] = [
        fitPace(rest),
        own.reduce((sum, lap) => sum + lap.timeMs, 0) / own.length,
      ];
      totals.stints++;
      for (const lap of stint) {
        totals.laps++;
        totals.modelMs += Math.abs(model.predictMs(lap) - lap.timeMs);
        totals.meanMs += Math.abs(meanMs - lap.timeMs);
      }
    }
  }
  const { stints, laps, modelMs, meanMs } = totals;
  return { stints, laps, modelS: modelMs / laps / 1000, driversMeanS: meanMs / laps / 1000 };
}
