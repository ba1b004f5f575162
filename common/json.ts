// Upstream JSON is trusted for nothing: each of these gives null for a value of another shape.

export type JsonObject = Record<string, unknown>;

export function asObject(value: unknown): JsonObject | null {
  return typeof value === 'object' && value !== null ? (value as JsonObject) : null;
}

export function asList(value: unknown): JsonObject[] {
  return Array.isArray(value) ? value.map(asObject).filter((item) => item !== null) : [];
}

export function asText(value: unknown): string | null {
  return (typeof value === 'string' && value.trim()) || null;
}

/** The feeds send most numbers as text. */
export function asNumber(value: unknown): number | null {
  const number = typeof value === 'number' ? value : Number(asText(value) ?? NaN);
  return Math.abs(number) < 1e9 ? number : null;
}

/** "1:37.974" or "37.974". */
export function asDurationMs(value: unknown): number | null {
  const parts =
    typeof value === 'string' &&
    /^\+?(?:(?:(\d{1,2}):)?(\d{1,3}):)?(\d{1,4}(?:\.\d+)?)$/.exec(value);
  return parts
    ? Math.round(
        (Number(parts[1] ?? 0) * 3600 + Number(parts[2] ?? 0) * 60 + Number(parts[3])) * 1000,
      )
    : null;
}

/** The members of a collection, which comes whole as an array and then in patches keyed by index. */
export function entriesOf(collection: unknown): [key: string, value: JsonObject][] {
  const members = asObject(collection);
  const entries: [string, JsonObject][] = [];
  for (const key of members ? Object.keys(members) : []) {
    const member = asObject(members?.[key]);
    if (member && /^\d{1,4}$/.test(key)) entries.push([key, member]);
  }
  return entries;
}

export function parseJson(text: string): JsonObject | null {
  try {
    return asObject(JSON.parse(text));
  } catch {
    return null;
  }
}
