import { RACE_KINDS } from '../../racing/sessions.ts';
import { is } from '../../schema/condition.ts';
import { factOvertake } from '../../schema/tables/event-facts.ts';
import { dimTyre } from '../../schema/tables/lap-dimensions.ts';
import { attribute, count, countKnownIn } from './declare.ts';
import type { Cube } from './model.ts';
import { column, keyed } from './recorded.ts';
import { COVERAGE, SHARED_DIMENSIONS, SHARED_HIERARCHIES, TIMED, WHO_AND_WHEN } from './shared.ts';

const ERA = { first: TIMED.since, saying: `Timed laps begin in ${TIMED.since}.` };

export const overtakes: Cube = {
  name: 'overtakes',
  title: 'Overtakes',
  description:
    'Passes for position on the track. Starts, pit stops, lapping and cars that spin or fail are left out.',
  fact: factOvertake,
  reach: {
    rows: 'overtakes',
    kinds: RACE_KINDS,
    since: COVERAGE.laps.since,
    lacks: "That takes every lap's positions and the pit stops, and some races lack one of them.",
  },
  recorded: [
    {
      ...column('timing at the sector lines', 'is_timed'),
      era: ERA,
      lacks: 'It takes timed laps of the whole field, with their sectors and gaps.',
    },
    { ...keyed('tyre data', 'tyre_key'), era: ERA },
    { ...column('tyre data', 'passed_tyre', 'tyre_life_laps', 'passed_tyre_life_laps'), era: ERA },
  ],
  unmixable: 'session',
  dimensions: {
    ...SHARED_DIMENSIONS,
    lap_number: attribute('Lap', factOvertake, 'lap_number'),
    passed_driver: attribute('Passed driver', factOvertake, 'passed_driver', {
      knownBy: [],
      isCalled: SHARED_DIMENSIONS.driver?.isCalled,
    }),
    tyre: attribute('Tyre', dimTyre, 'compound'),
    tyre_life: attribute('Tyre life', factOvertake, 'tyre_life_laps'),
    passed_tyre: attribute("Passed car's tyre", factOvertake, 'passed_tyre'),
    passed_tyre_life: attribute("Passed car's tyre life", factOvertake, 'passed_tyre_life_laps'),
    is_on_lap_chart: attribute('On the lap chart', factOvertake, 'is_on_lap_chart'),
  },
  hierarchies: SHARED_HIERARCHIES,
  measures: {
    overtake_count: count(
      'Overtakes',
      "Passes that show from one lap's end to the next. It is the same rule in every season.",
      is('is_on_lap_chart'),
    ),
    timed_overtake_count: countKnownIn(
      'is_timed',
      'Overtakes, by sector',
      'Passes that show from one sector line to the next, so also those on in-laps and out-laps, and those undone within the lap.',
      is('is_timed'),
    ),
  },
  detail: {
    dimensions: [
      ...WHO_AND_WHEN,
      'session',
      'lap_number',
      'passed_driver',
      'tyre',
      'passed_tyre',
      'is_on_lap_chart',
    ],
    values: {},
  },
};
