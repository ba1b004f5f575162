import type { PoolOptions } from 'mysql2/promise';
import { UserError } from '../../common/errors.ts';

const DEFAULT_DATABASE = 'f1_warehouse';

export interface MysqlAddress {
  database: string;
  /** The URL without its password. */
  label: string;
  /** How to reach the server, with no database chosen. */
  options: PoolOptions;
}

/** `?ssl=true` asks for TLS with a verified certificate; `?socketPath=…` for a local socket. */
export function parseAddress(text: string): MysqlAddress {
  try {
    const url = new URL(text);
    // An unescaped / ? or # in a password ends the host early, and would put the rest in a message.
    if ((url.pathname + url.search + url.hash).includes('@') || !url.hostname)
      throw new Error('no host');
    const database = decodeURIComponent(url.pathname.slice(1)) || DEFAULT_DATABASE;
    const ssl = url.searchParams.get('ssl');
    return {
      database,
      label: `mysql://${url.username ? `${url.username}@` : ''}${url.host}/${database}`,
      options: {
        host: url.hostname.replace(/^\[|\]$/g, ''),
        port: Number(url.port || 3306),
        user: decodeURIComponent(url.username),
        password: decodeURIComponent(url.password),
        socketPath: url.searchParams.get('socketPath') ?? undefined,
        ssl: ssl && ssl !== 'false' ? { verifyIdentity: true } : undefined,
        charset: 'utf8mb4',
        connectTimeout: 5000,
        dateStrings: true,
        decimalNumbers: true,
        maxPreparedStatements: 200,
      },
    };
  } catch {
    throw new UserError(
      'The database URL cannot be read. Write mysql://user:password@host:port/database, with any of @ / ? # % in the password percent-encoded.',
    );
  }
}
