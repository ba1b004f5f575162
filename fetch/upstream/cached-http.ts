import { statSync } from 'node:fs';
import { readFile, writeFile } from 'node:fs/promises';
import { gzipSync } from 'node:zlib';
import { createWhole, withScratchFile, writeWhole } from '../../common/files.ts';
import { DAY_MS, HOUR_MS } from '../../common/time.ts';
import { Host } from './host.ts';
import type { Hosts } from './hosts.ts';
import { HttpClient, NotFoundError } from './http-client.ts';
import {
  attempt,
  localPath,
  UpstreamError,
  type Copy,
  type Joiner,
  type Resource,
  type Upstream,
} from './upstream.ts';

export interface HttpSettings {
  hosts: Hosts;
  /** A folder, laid out like a mirror. */
  cache: string;
  /** Whether a redirect may lead to another server. A mirror is to be the only one contacted. */
  mayLeave?: boolean;
  /** Download again what the cache has. */
  refresh?: boolean;
  timeoutMs?: number;
  backOffMs?: number;
  warn(message: string): void;
}

/** How long a provisional copy serves before it is fetched again. */
const PROVISIONAL_MS = HOUR_MS / 4;

/** A table that is empty may only be late, so it is asked for again after this long. */
const EMPTY_MS = DAY_MS;
const EMPTY_TABLE = '[]';
const EMPTY_BYTES = gzipSync(EMPTY_TABLE).length;

/** Joins every host's failure into one error, so that none hides another. */
function failureOfAll(failures: readonly UpstreamError[]): UpstreamError {
  const telling = failures.find(({ kind }) => kind !== 'absent') ?? failures[0];
  return new UpstreamError(
    telling?.kind ?? 'final',
    failures.map(({ message }) => message).join('; '),
  );
}

/** The services over HTTP, through a cache that makes a second run go on where the first stopped. */
export class CachedHttp implements Upstream {
  private readonly settings: HttpSettings;
  private readonly client: HttpClient;
  private readonly hosts: Map<string, Host[]>;
  /**
   * The files that this run has asked for, each with its failure or null, so that none is asked
   * twice.
   */
  private readonly asked = new Map<string, UpstreamError | null>();
  /** The files that this run has asked for as part of a joint request. */
  private readonly joined = new Set<string>();

  constructor(settings: HttpSettings) {
    const { hosts, timeoutMs = 30_000, backOffMs = 500 } = settings;
    const explain = (refusal: string): void => settings.warn(`${refusal}.`);
    this.settings = settings;
    this.client = new HttpClient(timeoutMs);
    this.hosts = new Map(
      Object.entries(hosts).map(([service, list]) => [
        service,
        list.map((host) => new Host(host, backOffMs, explain)),
      ]),
    );
  }

  async get<Content>(resource: Resource<Content>): Promise<Copy<Content>> {
    const file = this.fileOf(resource);
    const copyOf = (content: Content): Copy<Content> => ({
      file,
      content,
      isProvisional: statSync(file).mtimeMs < (resource.settledMs ?? 0),
    });
    const cached = (): Promise<Copy<Content> | null> =>
      resource.read(file).then(copyOf, () => null);

    const isNew = !this.asked.has(file);
    const current = !isNew || this.isCurrent(resource) ? await cached() : null;
    if (current) return current;
    const outcome = this.asked.get(file) ?? (await attempt(this.download(resource, file)));
    this.asked.set(file, outcome instanceof UpstreamError ? outcome : null);
    if (!(outcome instanceof UpstreamError)) return copyOf(outcome.content);
    const stale = await cached();
    if (!stale) throw outcome;
    if (outcome.kind !== 'refused')
      this.settings.warn(`${outcome.message}. The copy in the cache is used.`);
    return stale;
  }

  async prefetch(parts: readonly Resource[], join: Joiner): Promise<void> {
    const wanted = parts.filter(
      (part) => !this.joined.has(this.fileOf(part)) && !this.isCurrent(part),
    );
    for (const part of wanted) this.joined.add(this.fileOf(part));
    return this.receiveTogether(wanted, join);
  }

  close(): Promise<void> {
    return this.client.close();
  }

  private async receiveTogether(wanted: readonly Resource[], join: Joiner): Promise<void> {
    if (wanted.length < 2) return;
    const texts = await attempt(withScratchFile((file) => this.receive(join(wanted), file)));
    if (texts instanceof UpstreamError) {
      if (texts.kind !== 'too_large') return;
      await this.receiveTogether(wanted.slice(0, wanted.length >> 1), join);
      return this.receiveTogether(wanted.slice(wanted.length >> 1), join);
    }
    for (const [part, text] of texts) {
      await writeWhole(this.fileOf(part), part.isTable ? gzipSync(text) : text);
      this.asked.set(this.fileOf(part), null);
    }
  }

  private fileOf(resource: Resource): string {
    return localPath(this.settings.cache, resource) + (resource.isTable ? '.gz' : '');
  }

  private isCurrent(resource: Resource): boolean {
    const saved = statSync(this.fileOf(resource), { throwIfNoEntry: false });
    if (!saved || this.settings.refresh) return false;
    const ageMs = Date.now() - saved.mtimeMs;
    if (saved.mtimeMs <= (resource.settledMs ?? 0)) return ageMs < PROVISIONAL_MS;
    return !resource.isTable || saved.size > EMPTY_BYTES || ageMs < EMPTY_MS;
  }

  private download<Content>(
    resource: Resource<Content>,
    file: string,
  ): Promise<{ content: Content }> {
    const hasRows = (statSync(file, { throwIfNoEntry: false })?.size ?? 0) > EMPTY_BYTES;
    return createWhole(file, async (partial) => {
      // A 404 means an empty table only if the cache has no rows, so that it never wipes them.
      const content = await this.receive(resource, partial, resource.isTable && !hasRows);
      if (resource.isTable) await writeFile(partial, gzipSync(await readFile(partial)));
      return { content };
    });
  }

  /** Downloads a resource into `file` from the first host that has it. */
  private async receive<Content>(
    resource: Resource<Content>,
    file: string,
    mayBeEmpty = false,
  ): Promise<Content> {
    const failures: UpstreamError[] = [];
    const [route = '', query] = resource.path.split('?');
    for (const host of this.hosts.get(resource.service) ?? []) {
      const url = `${host.settings.url}/${route.split('/').map(encodeURIComponent).join('/')}${query ? `?${query}` : ''}`;
      try {
        return await host.request(async () => {
          await this.client
            .download(url, file, host.settings, this.settings.mayLeave ?? false)
            .catch((error: unknown) => {
              if (mayBeEmpty && error instanceof NotFoundError) return writeFile(file, EMPTY_TABLE);
              throw error;
            });
          return resource.read(file);
        });
      } catch (error) {
        if (!(error instanceof UpstreamError)) throw error;
        failures.push(
          error.kind === 'refused'
            ? error
            : new UpstreamError(error.kind, `${url}: ${error.message}`),
        );
      }
    }
    throw failureOfAll(failures);
  }
}
