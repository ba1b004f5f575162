// A link that has no filters of its own is about the weekend that the other pages show.
import type { CubeInfo } from '../../../cube/model/describe.ts';
import type { Choice } from '../../events.ts';
import { keeping } from './filters.ts';

const CUBES_OF_ANY_SESSION = ['laps', 'stints', 'drives'];

/** Release 1.1.0 wrote a member that was drilled into as team==Ferrari, and an unknown one as team=null. */
function drilledIn(params: URLSearchParams, cube: CubeInfo): string[] {
  return params.getAll('drill').flatMap((text) => {
    const [, name = '', value] = /^(\w+)==(.*)$/s.exec(text) ?? [];
    if (value === undefined) return text;
    const type = cube.dimensions.find((dimension) => dimension.name === name)?.type;
    return type === 'number' || type === 'boolean' ? `${name}=${value}` : keeping(name, value);
  });
}

/** The parameters `filters` and `drill` are those of release 1.1.0. */
export function weekendFilters(cube: CubeInfo, params: URLSearchParams, choice: Choice): string[] {
  const { season, grandPrix, session } = choice;
  const scope = Number.isNaN(season) ? 'none' : (params.get('filters') ?? 'event');
  const ofEvent = [
    ...(grandPrix === null ? [] : keeping('grand_prix', grandPrix)),
    ...(CUBES_OF_ANY_SESSION.includes(cube.name) ? keeping('session', session) : []),
    ...keeping('team', ...params.getAll('team')),
    ...keeping('driver', ...params.getAll('driver')),
    ...(cube.name === 'laps' && params.get('laps') !== 'all' ? keeping('lap_kind', 'clean') : []),
  ];
  return [
    ...(scope === 'none' ? [] : keeping('season', season)),
    ...(scope === 'event' ? ofEvent : []),
    ...drilledIn(params, cube),
  ];
}
