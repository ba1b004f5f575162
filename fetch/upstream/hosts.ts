import { UserError } from '../../common/errors.ts';
import { VERSION } from '../../common/version.ts';
import type { HostSettings } from './host.ts';
import type { Service } from './upstream.ts';

/** The servers of each service, in the order in which they are tried. */
export type Hosts = Record<Service, HostSettings[]>;

const userAgent = `f1-warehouse/${VERSION}`;

/** Jolpica allows 4 requests a second and 500 an hour. */
const JOLPICA = { userAgent, spacingMs: 300, requestsPerHour: 500 };

export const LIVE_HOSTS: Hosts = {
  livetiming: [
    // The archive is known to answer this user agent.
    { url: 'https://livetiming.formula1.com', userAgent: 'BestHTTP', spacingMs: 250 },
    { url: 'https://livetiming-mirror.fastf1.dev', userAgent, spacingMs: 250 },
  ],
  jolpica: [{ url: 'https://api.jolpi.ca', ...JOLPICA }],
  schedule: [
    {
      url: 'https://raw.githubusercontent.com/theOehrly/f1schedule/master',
      userAgent,
      spacingMs: 0,
    },
  ],
};

/** A mirror may pass requests on to Jolpica, so its limits hold there too. */
export function mirrorHosts(mirror: string): Hosts {
  const url = URL.canParse(mirror) ? new URL(mirror) : null;
  if (!url || url.username || url.password)
    throw new UserError(
      'The URL of a mirror must be like https://host/path, without a user or a password.',
    );
  const root = url.origin + url.pathname.replace(/\/$/, '');
  return {
    livetiming: [{ url: `${root}/livetiming`, userAgent, spacingMs: 0 }],
    jolpica: [{ url: `${root}/jolpica`, ...JOLPICA }],
    schedule: [{ url: `${root}/schedule`, userAgent, spacingMs: 0 }],
  };
}
