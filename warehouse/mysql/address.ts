import type { PoolOptions } from 'mysql2/promise';
import { codeOf, messageOf, UserError } from '../../common/errors.ts';
import { isLoopback } from '../../common/hosts.ts';

const DEFAULT_DATABASE = 'f1_warehouse';

export interface MysqlAddress {
  database: string;
  /** The URL without its password. */
  label: string;
  /** How to reach the server, with no database chosen. */
  options: PoolOptions;
}

/** docs/warehouse.md lists what may follow the `?`. */
export function parseAddress(text: string): MysqlAddress {
  try {
    const url = new URL(text);
    // An unescaped / ? or # in a password ends the host early, and the rest of the password would
    // then show in messages.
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
        // Without TLS, MySQL 8 has the password encrypted with a public key that it sends. Over a
        // network, an attacker could swap that key.
        allowPublicKeyRetrieval:
          isLoopback(url.hostname) || url.searchParams.get('allowPublicKeyRetrieval') === 'true',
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

/** Why a server could not be reached, and what to change. */
export function connectionAdvice(error: unknown): string {
  if (codeOf(error) === 'PUBLIC_KEY_RETRIEVAL_NOT_ALLOWED')
    return 'the password cannot be sent safely without TLS. Add ?ssl=true to the URL or, on a network that you trust, ?allowPublicKeyRetrieval=true.';
  const remedy =
    codeOf(error) === 'HANDSHAKE_SSL_ERROR'
      ? "Give the host by the name in its certificate, and a private authority's own certificate in NODE_EXTRA_CA_CERTS."
      : "Check that the server is running, and the URL's host, port, user and password.";
  return `${messageOf(error)}. ${remedy}`;
}
