// Which proxy the environment names for a URL. Fetching and both halves of the live feed ask here.
import { Agent, ProxyAgent, type Dispatcher } from 'undici';
import { environment, type Variable } from '../../common/environment.ts';
import { UserError } from '../../common/errors.ts';

export interface ProxySetting {
  /** As the user spelled it. Messages name this, and never the URL, which may hold a password. */
  variable: string;
  url: URL;
}

/** The first of these variables that has a value. As in curl, lower case goes before upper. */
function firstSet(...names: Variable[]): { variable: string; value: string } | undefined {
  return names
    .flatMap((name) => [name.toLowerCase() as Lowercase<Variable>, name])
    .map((variable) => ({ variable, value: environment(variable)?.trim() ?? '' }))
    .find(({ value }) => value);
}

/** An entry of NO_PROXY is a host with its subdomains, and may have a port. */
function isExempt({ hostname, port, protocol }: URL): boolean {
  const ownPort = port || (protocol === 'https:' ? '443' : '80');
  const entries =
    firstSet('NO_PROXY')
      ?.value.toLowerCase()
      .split(/[,\s]+/) ?? [];
  return entries.some((entry) => {
    const host = entry.replace(/^\*?\./, '');
    const names = [hostname, `${hostname}:${ownPort}`, hostname.replace(/[[\]]/g, '')];
    return entry === '*' || (host && names.some((name) => `.${name}`.endsWith(`.${host}`)));
  });
}

function credentialsOf({ username, password }: URL): string {
  return `${decodeURIComponent(username)}:${decodeURIComponent(password)}`;
}

function urlIn(value: string): URL | null {
  try {
    const url = new URL(value.includes('://') ? value : `http://${value}`);
    // This throws on a % that begins no escape.
    credentialsOf(url);
    // A bare /, ? or # in a password would make the user's name the host.
    return url.hostname && !(url.pathname + url.search + url.hash).includes('@') ? url : null;
  } catch {
    return null;
  }
}

export function isSocks({ url }: ProxySetting): boolean {
  return url.protocol.startsWith('socks');
}

export function unusableProxy(variable: string, fault: string): UserError {
  return new UserError(
    `${variable} ${fault}. Set it to an HTTP proxy, as in http://host:port or http://user:password@host:port, or name the host in NO_PROXY to go without one.`,
  );
}

/** Null means a direct connection. A setting that cannot be used is thrown, and never passed over. */
export function proxyFor(target: URL): ProxySetting | null {
  const own: Variable[] = target.protocol === 'https:' ? ['HTTPS_PROXY'] : [];
  const setting = firstSet(...own, 'HTTP_PROXY', 'ALL_PROXY');
  if (!setting || isExempt(target)) return null;
  const { variable, value } = setting;
  // undici always leaves names to a SOCKS proxy to resolve, which is what the h asks for.
  const url = urlIn(value.replace(/^socks5h:/i, 'socks5:'));
  if (!url)
    throw unusableProxy(
      variable,
      'cannot be read as a URL, in whose password any / ? # or % must be percent-encoded',
    );
  if (!/^(https?|socks5?):$/.test(url.protocol))
    throw unusableProxy(variable, 'names a kind of proxy that f1dw cannot use');
  return { variable, url };
}

export function dispatcherFor(proxy: ProxySetting | null, options: Agent.Options): Dispatcher {
  if (!proxy) return new Agent(options);
  const { url } = proxy;
  // By itself undici leaves out a user who has no password, whom the live feed's socket sends.
  const token = url.username && `Basic ${Buffer.from(credentialsOf(url)).toString('base64')}`;
  return new ProxyAgent({ ...options, uri: new URL('/', url).href, ...(token && { token }) });
}
