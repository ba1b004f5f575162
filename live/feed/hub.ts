// Where the feed is, and what its answers mean.
import { UserError } from '../../common/errors.ts';
import { F1_HOST } from '../../fetch/upstream/hosts.ts';
import { retryAfterMs } from '../../fetch/upstream/http-client.ts';
import { RENEW, usableToken } from '../../fetch/upstream/subscription.ts';
import { UpstreamError } from '../../fetch/upstream/upstream.ts';

export interface Hub {
  url: string;
  token?: string;
  /**
   * How long the feed may be silent before it counts as lost. Heartbeats and pings come every 15 s.
   */
  silenceMs: number;
  /** The wait before the first new attempt. It doubles up to a minute. */
  backOffMs: number;
}

const PATIENCE = { silenceMs: 45_000, backOffMs: 1000 };

/** F1's own hub, or the one at `url`, which never gets the token. */
export function hubAt(
  url: string | undefined,
  givenToken: string | undefined,
  warn: (message: string) => void,
): Hub {
  if (url === undefined) {
    const { token, expiry } = usableToken(givenToken);
    if (expiry) warn(`${expiry}. Until then there is no car data.`);
    return { url: `${F1_HOST.url}/signalrcore`, token, ...PATIENCE };
  }
  const given = URL.canParse(url) ? new URL(url.replace(/^ws/i, 'http')) : null;
  if (!given || !/^https?:$/.test(given.protocol) || given.username || given.password)
    throw new UserError(
      'The URL of a feed must be like https://host/signalrcore, without a user or a password.',
    );
  if (givenToken?.trim()) warn("F1TV_TOKEN goes to F1's own host only, and is not sent to --url.");
  return { url: given.origin + (given.pathname.replace(/\/$/, '') || '/signalrcore'), ...PATIENCE };
}

export function headersFor({ token }: Hub): Record<string, string> {
  return { 'User-Agent': F1_HOST.userAgent, ...(token && { Authorization: `Bearer ${token}` }) };
}

/** Masks the token, as what the server says can echo the request. */
export function withoutToken(text: string, { token }: Hub): string {
  return token ? text.replaceAll(token, '…') : text;
}

export function refusal(answer: string, hub: Hub, isOfAddress = false): UpstreamError {
  const blocked =
    'This address may be blocked, as those of cloud hosts often are: try from another machine, such as one at home';
  const cause = hub.token
    ? `The token in F1TV_TOKEN may have expired, or its subscription be below F1 TV Access. ${RENEW}`
    : isOfAddress
      ? blocked
      : 'The feed has needed no login so far. If that has changed and you subscribe to F1 TV, put its token in F1TV_TOKEN';
  return new UpstreamError('refused', `${answer}. ${cause}`);
}

export function failureOf(status: number, retryAfter: string | null, hub: Hub): UpstreamError {
  const answer = `it answered ${status}`;
  if (status === 401 || status === 403) return refusal(answer, hub, status === 403);
  if (status === 408 || status === 429 || status >= 500)
    return new UpstreamError('passing', answer, retryAfterMs(retryAfter));
  return new UpstreamError(
    'absent',
    `${answer}, so there is no feed at ${hub.url}. If F1 has moved it, name the new place with --url`,
  );
}
