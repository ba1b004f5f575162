// Warnings for answers that are correct but can mislead.
import { unique } from '../../common/collections.ts';
import type { Cube } from '../model/model.ts';
import type { MembersOf } from './filters.ts';

/**
 * The warnings that follow from the query alone. `named` are the dimensions that it groups or
 * filters by.
 */
export function pitfallsOf(
  cube: Cube,
  measures: readonly string[],
  named: readonly string[],
  membersOf: MembersOf,
): string[] {
  const { unmixable, pitfalls = [] } = cube;
  const isMixed =
    unmixable &&
    measures.length > 0 &&
    !named.includes(unmixable) &&
    membersOf(unmixable).length > 1;
  return [
    ...(isMixed
      ? [
          `This pools every ${unmixable} that is loaded: ${membersOf(unmixable).join(', ')}. Filter or group by ${unmixable}.`,
        ]
      : []),
    ...(named.includes('conditions') && cube.fact.family === 'official'
      ? ['Conditions are known only for the sessions whose timed laps are loaded.']
      : []),
    ...pitfalls
      .filter(
        (pitfall) =>
          pitfall.measures.some((name) => measures.includes(name)) &&
          pitfall.dimensions.some((name) => named.includes(name)),
      )
      .map(({ warning }) => warning),
  ];
}

export function measuresOfCircuit(cube: Cube, names: readonly string[]): string[] {
  return unique(names).filter((name) => cube.measures[name]?.isOfCircuit);
}

export function pooledCircuits(cube: Cube, measures: readonly string[]): string {
  const remedy =
    ['pace_gap_pct', 'time_lost'].find((name) => name in cube.measures) ??
    'pace_gap_pct of the laps cube';
  const opening = `This pools circuits, so ${measures.join(' and ')} ${measures.length > 1 ? 'tell' : 'tells'}`;
  // No measure of pace can stand in for a time in the pits.
  if (measures.every((name) => name.startsWith('pit_')))
    return `${opening} of the pit lanes' lengths as well as of the crews. Group or filter by circuit.`;
  return `${opening} more of where the laps were driven than of who was quick. Group or filter by circuit, or use ${remedy}.`;
}
