// Release 1.0 named these measures `cube.measure` in DAX, whose syntax reference allows no full stop in a name.
// Reports may use those names, so they stay, as aliases. The list never grows.

const BY_CUBE = {
  pit_stops: `
    pit_stop_count pit_time_avg pit_time_max pit_time_median pit_time_min pit_time_stddev
    pit_time_sum stop_count`,
  qualifying: `
    best_avg best_min firsts position_avg position_max position_median position_min position_stddev
    q1_avg q1_min q2_avg q2_min q3_avg q3_min qualifying_count top_tens`,
  race_laps: `
    lap_count lap_time_avg lap_time_max lap_time_median lap_time_min lap_time_stddev lap_time_sum
    laps_led position_avg position_max position_min positions_gained positions_lost`,
  results: `
    accidents car_starts fastest_lap_avg fastest_lap_min fastest_laps grid_avg grid_median grid_min
    grid_to_finish_avg grid_to_finish_max grid_to_finish_min lap_gap_avg lap_gap_median
    laps_completed laps_led mechanical_retirements podiums points poles position_avg position_median
    position_min positions_gained positions_lost races races_with_laps result_count retirements
    sprint_wins starts starts_with_fastest_lap_record starts_with_lap_times timed_laps
    timed_laps_time unexplained_retirements winners wins`,
  standings: `
    constructor_points constructor_titles driver_points driver_titles leaders points_to_date_max
    position_max position_min standing_count wins_to_date_max`,
};

export const DOTTED_NAMES = Object.entries(BY_CUBE).flatMap(([cube, names]) =>
  names
    .trim()
    .split(/\s+/)
    .map((measure) => ({ cube, measure })),
);
