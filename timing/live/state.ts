// The feed sends a topic whole once, and from then on only what has changed.
import { asObject } from '../../common/json.ts';

/** Limits far beyond any real topic. One that is deeper or has a longer list is damaged. */
const DEEPEST = 12;
const MOST_MEMBERS = 2000;

/** `state` with a change applied, in place where it can be. `change` itself is never altered later. */
export function patched(state: unknown, change: unknown, depth = 0): unknown {
  const members = asObject(change);
  if (!members || depth === DEEPEST) return members ? null : change;
  const isList = Array.isArray(change);
  const kept = isList || members._kf === true ? null : asObject(state);
  const result = kept ?? asObject(isList ? [] : Object.create(null)) ?? {};
  const isIndexed = Array.isArray(result);
  for (const key of Object.keys(members)) {
    const isMember = isIndexed
      ? /^\d+$/.test(key) && Number(key) < MOST_MEMBERS
      : key !== '_deleted';
    if (isMember) result[key] = patched(result[key], members[key], depth + 1);
  }
  for (const key of Array.isArray(members._deleted) ? (members._deleted as unknown[]) : [])
    if (typeof key !== 'object' && key !== 'length') delete result[key as string];
  return result;
}
