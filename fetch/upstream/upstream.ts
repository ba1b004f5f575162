// The interface through which `fetch` gets files, whether from the services or from a mirror.
import { join } from 'node:path';
import { UserError } from '../../common/errors.ts';
import { shorten } from '../../common/text.ts';

/** Each service's name is also its folder in a mirror, and in the cache. */
export type Service = 'livetiming' | 'openf1' | 'jolpica' | 'schedule' | 'f1db';

export interface Resource<Content = unknown> {
  service: Service;
  /** The path within the service, with any query after a `?`. */
  path: string;
  /** Parses the downloaded file. Throws an `UpstreamError` if it is not what it should be. */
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

/**
 * Makes one request that stands for several. Its content is the text of each part that was
 * answered.
 */
export type Joiner = (parts: readonly Resource[]) => Resource<Map<Resource, string>>;

/** The services, a mirror of them, or a folder. */
export interface Upstream {
  get<Content>(resource: Resource<Content>): Promise<Copy<Content>>;
  /**
   * Fetches several resources in one request, where it can, so that later calls of `get` find them
   * cached. Whatever it cannot fetch is left to `get`.
   */
  prefetch(parts: readonly Resource[], join: Joiner): Promise<void>;
  close(): Promise<void>;
}

export class UpstreamError extends UserError {
  override name = 'UpstreamError';
  /**
   * `absent`: not there, though it may be under another name. `passing`: a retry may work.
   * `too_large`: it may be fetched in parts. `final`: a retry will not help. `refused`: the host is
   * closed to us altogether.
   */
  readonly kind: 'absent' | 'passing' | 'too_large' | 'final' | 'refused';
  readonly retryAfterMs: number;

  constructor(kind: UpstreamError['kind'], message: string, retryAfterMs = 0) {
    super(message);
    this.kind = kind;
    this.retryAfterMs = retryAfterMs;
  }
}

/** Resolves to the result of `work`, or to its `UpstreamError`. Any other error is thrown. */
export async function attempt<Result>(work: Promise<Result>): Promise<Result | UpstreamError> {
  try {
    return await work;
  } catch (error) {
    if (error instanceof UpstreamError) return error;
    throw error;
  }
}

/**
 * Where a resource lies under `root`. Its path has names from a server in it, so it is checked not
 * to lead out of `root`.
 */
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
