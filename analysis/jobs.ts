// The simulations that a worker thread can be given. Each takes and returns plain data.
import { inRace } from './simulation/chances.ts';
import { whatIf } from './simulation/what-if.ts';
import { titleChances } from './title/chances.ts';

const JOBS = { inRace, whatIf, titleChances };

export type Jobs = typeof JOBS;

export default function runJob({ name, input }: { name: keyof Jobs; input: never }): unknown {
  return JOBS[name](input);
}
