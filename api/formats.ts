// The formats of a reply, and how a request chooses one.
import type { FastifyRequest } from 'fastify';

/** Of several that a request names, the last in this list is taken. */
export const FORMATS = ['json', 'csv', 'parquet'] as const;
export type Format = (typeof FORMATS)[number];

export const MEDIA_TYPES: Record<Format, string> = {
  json: 'application/json',
  csv: 'text/csv',
  parquet: 'application/vnd.apache.parquet',
};

export function formatOf({ query, headers }: FastifyRequest): Format {
  // `format` is a dimension too, but none of its members has the name of a format.
  const named = [(query as { format?: string | string[] }).format].flat();
  return (
    FORMATS.findLast((format) => named.includes(format)) ??
    FORMATS.find((format) => headers.accept?.startsWith(MEDIA_TYPES[format])) ??
    'json'
  );
}
