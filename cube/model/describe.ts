import type { Cube, Described, DimensionType, Measure } from './model.ts';

export interface MemberInfo extends Described {
  name: string;
  type: DimensionType;
  /** Set in the answer to a query if the column can only hold whole numbers. */
  is_integer?: true;
}

/** A cube as its users see it: no tables and no SQL. */
export interface CubeInfo extends Described {
  name: string;
  dimensions: MemberInfo[];
  hierarchies: (Described & { name: string; levels: string[] })[];
  measures: (MemberInfo & Pick<Measure, 'aggregate'>)[];
}

export function memberInfo(
  name: string,
  { title, description, unit, format, type = 'number' }: Described & { type?: DimensionType },
): MemberInfo {
  return { name, title, description, type, ...(unit && { unit }), ...(format && { format }) };
}

export function describeCube({
  name,
  title,
  description,
  dimensions,
  hierarchies,
  measures,
}: Cube): CubeInfo {
  return {
    name,
    title,
    description,
    dimensions: Object.entries(dimensions).map(([name, dimension]) => memberInfo(name, dimension)),
    hierarchies: Object.entries(hierarchies).map(([name, hierarchy]) => ({ name, ...hierarchy })),
    measures: Object.entries(measures).map(([name, measure]) => ({
      ...memberInfo(name, measure),
      aggregate: measure.aggregate,
    })),
  };
}
