import { UserError } from '../../common/errors.ts';
import { VERSION } from '../../common/version.ts';
import { HOUR_MS } from '../../common/time.ts';
import type { HostSettings, Rebuff } from './host.ts';
import { archiveAccess, MIRROR_ACCESS } from './subscription.ts';
import type { Service } from './upstream.ts';

/** The servers of each service, in the order in which they are tried. */
export type Hosts = Record<Service, HostSettings[]>;

const userAgent = `f1-warehouse/${VERSION}`;

/** Jolpica allows 4 requests a second and 500 an hour. */
export const JOLPICA = { userAgent, spacingMs: 260, quota: { requests: 500, withinMs: HOUR_MS } };

/** OpenF1 allows 3 requests a second and 30 a minute. */
export const OPENF1 = {
  userAgent,
  spacingMs: 340,
  quota: { requests: 30, withinMs: 60_000 },
  pauseMs: 60_000,
  // OpenF1's wording has changed before, so any 401 is taken to mean that a session is live.
  refusalIn: ({ status, text }: Rebuff) =>
    status === 401
      ? `OpenF1 answered 401${/live/i.test(text) ? ': a live session is in progress' : ''}, and is left alone for this run. Free access to all of its data stops from 30 minutes before any F1 session until 30 minutes after it, sometimes longer. Run the command again then: it goes on where it stopped`
      : null,
};

/** F1's servers are known to answer this user agent. */
export const F1_HOST = { url: 'https://livetiming.formula1.com', userAgent: 'BestHTTP' };

/** The real services' hosts. `token` is the user's own F1 TV token. */
export function liveHosts(token?: string): Hosts {
  return {
    livetiming: [
      { ...F1_HOST, spacingMs: 250, ...archiveAccess(token) },
      {
        url: 'https://livetiming-mirror.fastf1.dev',
        userAgent,
        spacingMs: 250,
        refusalIn: ({ status }) =>
          status === 401 || status === 403
            ? `FastF1's copy of the archive answered ${status}, and is left alone for this run. It is a third party's, and refuses many cloud hosts`
            : null,
      },
    ],
    openf1: [{ url: 'https://api.openf1.org', ...OPENF1 }],
    jolpica: [{ url: 'https://api.jolpi.ca', ...JOLPICA }],
    schedule: [
      {
        url: 'https://raw.githubusercontent.com/theOehrly/f1schedule/master',
        userAgent,
        spacingMs: 0,
      },
    ],
    f1db: [
      { url: 'https://github.com/f1db/f1db/releases/latest/download', userAgent, spacingMs: 0 },
    ],
  };
}

/** A mirror may pass requests on to OpenF1 and Jolpica, so their limits hold there too. */
export function mirrorHosts(mirror: string): Hosts {
  const url = URL.canParse(mirror) ? new URL(mirror) : null;
  if (!url || url.username || url.password)
    throw new UserError(
      'The URL of a mirror must be like https://host/path, without a user or a password.',
    );
  const root = url.origin + url.pathname.replace(/\/$/, '');
  return {
    livetiming: [{ url: `${root}/livetiming`, userAgent, spacingMs: 0, ...MIRROR_ACCESS }],
    openf1: [{ url: `${root}/openf1`, ...OPENF1 }],
    jolpica: [{ url: `${root}/jolpica`, ...JOLPICA }],
    schedule: [{ url: `${root}/schedule`, userAgent, spacingMs: 0 }],
    f1db: [{ url: `${root}/f1db`, userAgent, spacingMs: 0 }],
  };
}
