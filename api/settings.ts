import { UserError } from '../common/errors.ts';
import { isLoopback } from '../common/hosts.ts';

export const BODY_LIMIT_BYTES = 64 * 1024;
export const CACHE_LIMIT_BYTES = 64 * 1024 * 1024;

export interface ServerSettings {
  /** If set, every question needs it as a bearer token. */
  token?: string;
  /** The origins whose pages may call the API. None by default. */
  corsOrigins?: string[];
  /** Answer anyone under any host name, without a token. */
  isOpen?: boolean;
}

export function checkExposure(host: string, { token, isOpen }: ServerSettings): void {
  if (isLoopback(host) || token || isOpen) return;
  throw new UserError(
    `On ${host} other machines can reach the server. Set F1DW_TOKEN to a secret that they must send, or add --no-auth to let anyone in.`,
  );
}
