// Members, their values and filters, as a person reads them.
import type { CubeInfo, MemberInfo } from '../../../cube/model/describe.ts';
import type { Row, Value } from '../../api.ts';
import { memberOf, readFilter } from './filters.ts';

const MOST_VALUES_NAMED = 4;

export function memberNamed({ dimensions, measures }: CubeInfo, name: string): MemberInfo {
  const unknown = {
    name,
    title: name.replaceAll('_', ' '),
    description: '',
    type: 'text',
  } as const;
  return [...dimensions, ...measures].find((member) => member.name === name) ?? unknown;
}

export function valueLabel(value: Value | undefined): string {
  if (value === null || value === undefined) return 'Unknown';
  if (typeof value === 'boolean') return value ? 'Yes' : 'No';
  // The star's own codes, such as practice_1, are in snake case. A name is left as it is.
  return /^[a-z]+(_[a-z\d]+)+$/.test(String(value))
    ? String(value).replaceAll('_', ' ')
    : String(value);
}

/** A row for a plain table or a tooltip, which show text as it is. */
export function withLabels(row: Row): Row {
  const labelled = (value: Value): Value => (typeof value === 'string' ? valueLabel(value) : value);
  return Object.fromEntries(Object.entries(row).map(([name, value]) => [name, labelled(value)]));
}

export function filterLabel(cube: CubeInfo, text: string): string {
  const { title } = memberNamed(cube, memberOf(text));
  const filter = readFilter(text);
  if (!filter)
    return text.replace(/(^| or )(\w+)/g, (_, or: string, name: string) => {
      return or + memberNamed(cube, name).title;
    });
  if ('values' in filter) {
    const named = filter.values.slice(0, MOST_VALUES_NAMED).map(valueLabel).join(', ');
    const others = filter.values.length - MOST_VALUES_NAMED;
    return `${title}: ${filter.isExcluding ? 'not ' : ''}${named}${others > 0 ? ` and ${others} more` : ''}`;
  }
  const { from, to } = filter;
  return `${title}: ${from && to ? `${from} to ${to}` : from ? `from ${from}` : `up to ${to}`}`;
}
