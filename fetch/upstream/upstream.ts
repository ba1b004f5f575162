import { join } from 'node:path';
import { UserError } from '../../common/errors.ts';
import { shorten } from '../../common/text.ts';

/** Each is also a folder of a mirror, and of the cache. */
export type Service = 'livetiming' | 'openf1' | 'jolpica' | 'schedule' | 'f1db';

export interface Resource<Content = unknown> {
  service: Service;
  /** Within the service, with any query after a `?`. */
  path: string;
  /** What the file holds. Throws an `UpstreamError` if it is not what it should be. */
  read(file: string): Promise<Content>;
  /** A copy made before this moment may be provisional, and is fetched again. */
  settledMs?: number;
  /** Set for a list of rows: it is kept compressed, and a 404 means that it is empty. */
  isTable?: boolean;
}

export interface Copy<Content> {
  /** A local file that holds the resource, whole and checked. */
  file: string;
  content: Content;
  /** Whether it was made before the resource had settled. */
  isProvisional: boolean;
}

/** One request in place of several. Its content is the text of each part that it has. */
export type Joiner = (parts: readonly Resource[]) => Resource<Map<Resource, string>>;

/** The services, a mirror of them, or a folder. */
export interface Upstream {
  get<Content>(resource: Resource<Content>): Promise<Copy<Content>>;
  /** Spares later calls of `get` their requests, where it can. Whatever it cannot get is left to them. */
  prefetch(parts: readonly Resource[], join: Joiner): Promise<void>;
  close(): Promise<void>;
}

export class UpstreamError extends UserError {
  override name = 'UpstreamError';
  /**
   * `absent` may be there under another name; `passing` may mend itself; `too_large` may be had in
   * parts; `final` will not mend; `refused` holds for all that the host has.
   */
  readonly kind: 'absent' | 'passing' | 'too_large' | 'final' | 'refused';
  readonly retryAfterMs: number;

  constructor(kind: UpstreamError['kind'], message: string, retryAfterMs = 0) {
    super(message);
    this.kind = kind;
    this.retryAfterMs = retryAfterMs;
  }
}

/** What `work` gives, or how the upstream failed it. */
export async function attempt<Result>(work: Promise<Result>): Promise<Result | UpstreamError> {
  try {
    return await work;
  } catch (error) {
    if (error instanceof UpstreamError) return error;
    throw error;
  }
}

/** Where a resource lies under `root`. Its path has upstream names in it, which must not lead elsewhere. */
export function localPath(
  root: string,
  { service, path }: Pick<Resource, 'service' | 'path'>,
): string {
  const parts = path
    .replace(/\/(?=\?|$)/, '/index')
    .replace(/\?(.*)/, (_, query: string) => `@${query.replace(/[<>:]/g, encodeURIComponent)}`)
    .split('/');
  if (parts.some((part) => /^[. ]*$|[\\:*?"<>|\p{Cc}]/u.test(part) || part.length > 200)) {
    throw new UpstreamError('absent', `${JSON.stringify(shorten(path, 120))} is not a usable path`);
  }
  return join(root, service, ...parts);
}
