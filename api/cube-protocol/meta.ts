import { describeCube, type MemberInfo } from '../../cube/model/describe.ts';
import type { Cube } from '../../cube/model/model.ts';

const TYPES = { text: 'string', number: 'number', boolean: 'boolean', date: 'time' };
const AGGREGATES: Record<string, string> = {
  count: 'count',
  distinct: 'countDistinct',
  sum: 'sum',
  tally: 'sum',
  avg: 'avg',
  min: 'min',
  max: 'max',
};

export function annotation(cube: Cube, { title, description, type, unit }: MemberInfo): object {
  return {
    title: `${cube.title} ${title}`,
    shortTitle: title,
    description,
    type: TYPES[type],
    ...(unit && { meta: { unit } }),
  };
}

/** What the client's `drillDown()` asks for. */
export function drillMembers({ name, detail }: Cube): object {
  const full = (members: string[]): string[] => members.map((member) => `${name}.${member}`);
  const dimensions = full(detail.dimensions);
  const measures = full(Object.values(detail.values));
  return {
    drillMembers: [...dimensions, ...measures],
    drillMembersGrouped: { measures, dimensions },
  };
}

export function cubeMeta(cube: Cube): object {
  const { name, title, description, measures, dimensions, hierarchies } = describeCube(cube);
  const member = (info: MemberInfo): object => ({
    name: `${name}.${info.name}`,
    ...annotation(cube, info),
    isVisible: true,
    public: true,
  });
  return {
    name,
    title,
    description,
    type: 'cube',
    public: true,
    measures: measures.map((info) => ({
      ...member(info),
      aggType: AGGREGATES[info.aggregate] ?? 'number',
      cumulative: false,
      cumulativeTotal: false,
      ...drillMembers(cube),
    })),
    dimensions: dimensions.map((info) => ({ ...member(info), suggestFilterValues: true })),
    hierarchies: hierarchies.map((info) => ({
      name: `${name}.${info.name}`,
      title: info.title,
      levels: info.levels.map((level) => `${name}.${level}`),
    })),
    segments: [],
    folders: [],
    nestedFolders: [],
  };
}
