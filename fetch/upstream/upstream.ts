import { join } from 'node:path';
import { UserError } from '../../common/errors.ts';
import { shorten } from '../../common/text.ts';

/** Each is also a folder of a mirror, and of the cache. */
export type Service = 'livetiming' | 'jolpica' | 'schedule';

export interface Resource {
  service: Service;
  /** Within the service, with any query after a `?`. */
  path: string;
  /** Throws an `UpstreamError` if the file is not what it should be. */
  check(file: string): Promise<void>;
  /** A copy made before this moment may be provisional, and is fetched again. */
  settledMs?: number;
}

/** The services, a mirror of them, or a folder. */
export interface Upstream {
  /** The path of a local file that holds the resource, whole and checked. */
  file(resource: Resource): Promise<string>;
  close(): Promise<void>;
}

export class UpstreamError extends UserError {
  override name = 'UpstreamError';
  /** `absent` may be there under another name; `passing` may mend itself; `final` will not. */
  readonly kind: 'absent' | 'passing' | 'final';
  readonly retryAfterMs: number;

  constructor(kind: UpstreamError['kind'], message: string, retryAfterMs = 0) {
    super(message);
    this.kind = kind;
    this.retryAfterMs = retryAfterMs;
  }
}

/** Where a resource lies under `root`. Its path has upstream names in it, which must not lead elsewhere. */
export function localPath(
  root: string,
  { service, path }: Pick<Resource, 'service' | 'path'>,
): string {
  const parts = path
    .replace(/\/(?=\?|$)/, '/index')
    .replace('?', '@')
    .split('/');
  if (parts.some((part) => /^[. ]*$|[\\:*?"<>|\p{Cc}]/u.test(part) || part.length > 200)) {
    throw new UpstreamError('absent', `${JSON.stringify(shorten(path, 120))} is not a usable path`);
  }
  return join(root, service, ...parts);
}
