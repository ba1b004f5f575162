// F1's archive is for subscribers. A user's own token is passed on as it is; nothing here gets or renews one.
import { UserError } from '../../common/errors.ts';
import { asObject, parseJson } from '../../common/json.ts';
import { isoDateTime } from '../../common/time.ts';
import type { HostSettings } from './host.ts';

const CLOSED = "F1's timing archive answered 401, and is left alone for this run";
export const RENEW = 'A token lasts about four days: set a new one';

/**
 * Checks the token's characters here, as a library's complaint about them could quote the token.
 */
function checked(token: string): string {
  const bare = token.trim().replace(/^Bearer\s+/i, '');
  if (/^[\x21-\x7e]+$/.test(bare)) return bare;
  throw new UserError(
    'F1TV_TOKEN has spaces or unusual characters in it. Set it to the subscriptionToken alone.',
  );
}

/** The token is a JWT, whose `exp` claim says when it expires. */
function expiryMs(token: string): number {
  const claims = parseJson(Buffer.from(token.split('.')[1] ?? '', 'base64url').toString());
  const seconds = asObject(claims)?.exp;
  return typeof seconds === 'number' && seconds >= 0 ? seconds * 1000 : Infinity;
}

function explaining(refusal: string): Pick<HostSettings, 'refusalIn'> {
  return { refusalIn: ({ status }) => (status === 401 ? refusal : null) };
}

/** The token to send or, if the given one has expired, a sentence that says so. */
export function usableToken(given?: string): { token?: string; expiry?: string } {
  if (!given?.trim()) return {};
  const token = checked(given);
  if (expiryMs(token) >= Date.now()) return { token };
  return {
    expiry: `The token in F1TV_TOKEN expired at ${isoDateTime(expiryMs(token))} UTC. ${RENEW}`,
  };
}

/** The token for F1's own host, and the explanation to give if that answers 401. */
export function archiveAccess(given?: string): Pick<HostSettings, 'token' | 'refusalIn'> {
  const { token, expiry } = usableToken(given);
  if (expiry) return explaining(`${CLOSED}. ${expiry}`);
  if (!token)
    return explaining(
      `${CLOSED}. It needs a paid F1 TV subscription; if you have one, put its token in F1TV_TOKEN`,
    );
  return {
    token,
    ...explaining(
      `${CLOSED}. The token in F1TV_TOKEN has expired, or its subscription is below F1 TV Access. ${RENEW}`,
    ),
  };
}

/** A mirror of F1's archive never gets the token, so it has only an explanation for a 401. */
export const MIRROR_ACCESS = explaining(
  `${CLOSED}. It needs a paid F1 TV subscription, whose token in F1TV_TOKEN goes to F1's own host, and never to a mirror`,
);
