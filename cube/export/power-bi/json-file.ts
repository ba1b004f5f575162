export type ProjectFile = [path: string, text: string];

/** Each JSON file of a project must name its schema, which is a path such as `pbip/pbipProperties/1.0.0`. */
export function jsonFile(path: string, schema: string, content: object): ProjectFile {
  const $schema = `https://developer.microsoft.com/json-schemas/fabric/${schema}/schema.json`;
  return [path, `${JSON.stringify({ $schema, ...content }, null, 2)}\n`];
}
