import { memberInfo, type MemberInfo } from '../model/describe.ts';
import type { Described, DimensionType } from '../model/model.ts';
import type { PlanRow } from './answer.ts';

const GAP = { unit: 's', format: 'gap' } as const;

const DESCRIBED: Record<keyof PlanRow, Described & { type?: DimensionType }> = {
  plan: {
    title: 'Plan',
    description: 'Tyres and the laps of the stops, such as M-18-H.',
    type: 'text',
  },
  stops: { title: 'Stops', description: 'A change of tyres under a red flag is none.' },
  time_delta: {
    title: 'Time',
    description: 'Against the plan that was run; negative is quicker.',
    ...GAP,
  },
  time_delta_low: { title: 'At best', description: 'One run in ten is quicker still.', ...GAP },
  time_delta_high: { title: 'At worst', description: 'One run in ten is slower still.', ...GAP },
  expected_place: { title: 'Expected place', description: 'The mean place.', unit: 'places' },
  best_place: { title: 'Best place', description: 'At most one run in ten ends higher.' },
  worst_place: { title: 'Worst place', description: 'At most one run in ten ends lower.' },
  win_pct: { title: 'Win', description: 'The chance of winning.', unit: '%' },
  podium_pct: { title: 'Podium', description: 'The chance of the first three places.', unit: '%' },
  windows: {
    title: 'Windows',
    description: 'The laps on which each stop costs little more.',
    type: 'text',
  },
  is_stretched: {
    title: 'Stretched',
    description: 'Whether it runs a tyre for longer than anyone did.',
    type: 'boolean',
  },
  fit_error: {
    title: 'Error of the fit',
    description:
      "By how much the simulator misses this race's result with the real plans, on average.",
    unit: 'places',
  },
};

export const COLUMNS: MemberInfo[] = Object.entries(DESCRIBED).map(([name, described]) =>
  memberInfo(name, described),
);
