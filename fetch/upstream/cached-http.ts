import { statSync } from 'node:fs';
import { createWhole } from '../../common/files.ts';
import { HOUR_MS } from '../../common/time.ts';
import { Host } from './host.ts';
import { LIVE_HOSTS, type Hosts } from './hosts.ts';
import { HttpClient } from './http-client.ts';
import { localPath, UpstreamError, type Resource, type Upstream } from './upstream.ts';

export interface HttpSettings {
  hosts: Hosts;
  /** A folder, laid out like a mirror. */
  cache: string;
  /** Download again what the cache has. */
  refresh?: boolean;
  timeoutMs?: number;
  backOffMs?: number;
  warn(message: string): void;
}

/** How long a provisional copy serves before it is fetched again. */
const PROVISIONAL_MS = HOUR_MS / 4;

/** The services over HTTP, through a cache that makes a second run go on where the first stopped. */
export class CachedHttp implements Upstream {
  private readonly settings: HttpSettings;
  private readonly client: HttpClient;
  private readonly hosts: Map<string, Host[]>;
  /** What this run has asked for, so that it asks once. */
  private readonly asked = new Map<string, Promise<string>>();

  constructor(settings: HttpSettings) {
    const { hosts, timeoutMs = 30_000, backOffMs = 500 } = settings;
    this.settings = settings;
    this.client = new HttpClient(timeoutMs);
    this.hosts = new Map(
      Object.entries(hosts).map(([service, list]) => [
        service,
        list.map((host) => new Host(host, backOffMs)),
      ]),
    );
  }

  async file(resource: Resource): Promise<string> {
    const path = localPath(this.settings.cache, resource);
    const file = this.asked.get(path) ?? this.obtain(resource, path);
    this.asked.set(path, file);
    return file;
  }

  close(): Promise<void> {
    return this.client.close();
  }

  private async obtain(resource: Resource, path: string): Promise<string> {
    const savedMs = statSync(path, { throwIfNoEntry: false })?.mtimeMs;
    const isSound =
      savedMs !== undefined &&
      (await resource.check(path).then(
        () => true,
        () => false,
      ));
    const isCurrent =
      isSound && (savedMs > (resource.settledMs ?? 0) || savedMs > Date.now() - PROVISIONAL_MS);
    if (isCurrent && !this.settings.refresh) return path;
    try {
      await this.download(resource, path);
    } catch (error) {
      if (!isSound || !(error instanceof UpstreamError)) throw error;
      this.settings.warn(`${error.message}. The copy in the cache is used.`);
    }
    return path;
  }

  private async download(resource: Resource, path: string): Promise<void> {
    const failures: UpstreamError[] = [];
    const [route = '', query] = resource.path.split('?');
    // A mirror is to be the only server contacted, so it may not send us on to another.
    const mayLeave = this.settings.hosts === LIVE_HOSTS;
    for (const host of this.hosts.get(resource.service) ?? []) {
      const url = `${host.settings.url}/${route.split('/').map(encodeURIComponent).join('/')}${query ? `?${query}` : ''}`;
      try {
        return await host.request(() =>
          createWhole(path, async (partial) => {
            await this.client.download(url, partial, host.settings.userAgent, mayLeave);
            await resource.check(partial);
          }),
        );
      } catch (error) {
        if (!(error instanceof UpstreamError)) throw error;
        failures.push(new UpstreamError(error.kind, `${url}: ${error.message}`));
      }
    }
    throw failures[0] ?? new Error(`No host serves ${resource.service}`);
  }
}
