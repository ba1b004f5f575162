import { added, text } from '../table.ts';

export type StopKind = 'stop' | 'safety_car' | 'red_flag' | 'garage';

/** Not every trip through the pit lane is a pit stop. Timed laps, stints and the official list all say which. */
export const stopKind = added(
  11,
  text<StopKind>(
    'The kind of visit to the pit lane: a stop; a pass behind the safety_car; a red_flag; or a long stay in the garage.',
    10,
  ),
);
