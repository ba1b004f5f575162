// One schema gives each tool its validation, its types and its entry in the list of tools.
import type { Tool as ListedTool } from '@modelcontextprotocol/sdk/types.js';
import { Type } from 'typebox';
import { Value } from 'typebox/value';
import { listed } from '../common/text.ts';
import type { Cubes } from '../cube/open.ts';
import { didYouMean, QueryError, quoted } from '../cube/query/errors.ts';
import type { Reply } from './reply.ts';

export interface Tool {
  description: string;
  input: Type.TObject;
  /** Checks the arguments, and gives the question to put to the cubes. */
  prepare(given: Record<string, unknown>): (cubes: Cubes) => Promise<Reply>;
}

function mistakeIn(input: Type.TObject, given: Record<string, unknown>): string | undefined {
  const names = Object.keys(input.properties);
  const unknown = Object.keys(given).find((name) => !names.includes(name));
  if (unknown !== undefined)
    return `There is no argument ${quoted(unknown)}.${didYouMean(unknown, names)} This tool takes ${names.join(', ')}.`;
  const error = Value.Errors(input, given)[0];
  if (!error) return undefined;
  if (error.keyword === 'required')
    return `This tool needs ${listed(error.params.requiredProperties)}.`;
  const name = quoted(error.instancePath.slice(1));
  if (error.keyword === 'enum')
    return `${name} must be one of ${error.params.allowedValues.join(', ')}.`;
  if (error.keyword === 'type') return `${name} must be a JSON ${String(error.params.type)}.`;
  return `${name} ${error.message}.`;
}

export function tool<Fields extends Type.TProperties>(
  description: string,
  fields: Fields,
  answer: (cubes: Cubes, args: Type.Static<Type.TObject<Fields>>) => Promise<Reply>,
): Tool {
  const input = Type.Object(fields);
  return {
    description,
    input,
    prepare(given) {
      // Some assistants send null for each argument that they leave out.
      const args = Object.fromEntries(Object.entries(given).filter(([, value]) => value !== null));
      const mistake = mistakeIn(input, args);
      if (mistake) throw new QueryError(mistake);
      return (cubes) => answer(cubes, args as Type.Static<typeof input>);
    },
  };
}

/** An assistant carries the list through every conversation, so these are told only to one that breaks them. */
const UNLISTED = ['minimum', 'maximum', 'maxLength'];

export function listing(name: string, { description, input }: Tool): ListedTool {
  const schema = JSON.stringify(input, (key, value: unknown) =>
    UNLISTED.includes(key) ? undefined : value,
  );
  return {
    name,
    description,
    inputSchema: JSON.parse(schema) as ListedTool['inputSchema'],
    annotations: { readOnlyHint: true },
  };
}
