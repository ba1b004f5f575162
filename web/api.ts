// The dashboard's only source of numbers.
import { createContext } from 'preact';
import { useContext, useEffect, useState } from 'preact/hooks';
import type { Answer, Query } from '../cube/query/query.ts';

export type { Answer, Filter, Query, Reason } from '../cube/query/query.ts';
export type { Row, Value } from '../schema/table.ts';

const TOKEN_KEY = 'f1dw-token';

export class ApiError extends Error {
  readonly status: number;

  constructor(message: string, status: number) {
    super(message);
    this.status = status;
  }
}

/** Kept for the life of the tab, and never put in a URL. */
export function saveToken(token: string): void {
  sessionStorage.setItem(TOKEN_KEY, token);
}

export function hasToken(): boolean {
  return sessionStorage.getItem(TOKEN_KEY) !== null;
}

export async function request(path: string, body?: object): Promise<Response> {
  const token = sessionStorage.getItem(TOKEN_KEY)?.replace(/[^ -~]/g, '?');
  const headers = {
    ...(token && { authorization: `Bearer ${token}` }),
    ...(body && { 'content-type': 'application/json' }),
  };
  const reply = await fetch(`api/${path}`, {
    method: body ? 'POST' : 'GET',
    headers,
    body: body && JSON.stringify(body),
  }).catch(() => {
    throw new ApiError('The server does not answer. Is it still running?', 0);
  });
  if (reply.ok) return reply;
  const { error = reply.statusText } = (await reply.json().catch(() => ({}))) as { error?: string };
  throw new ApiError(error, reply.status);
}

export interface Loaded<Reply> {
  /** The last reply stays while a new one is on its way, so that charts do not flicker. */
  reply?: Reply;
  error?: ApiError;
  isLoading: boolean;
}

const askers = new Set<() => void>();

/**
 * Repeats every request on the page after the warehouse has changed, without greying anything out.
 */
export function askAgain(): void {
  for (const ask of askers) ask();
}

/** By request. One that is still loading has yet to be made. */
export type Replies = Map<string, Loaded<unknown>>;

/** Set where a page is drawn without a browser, in which no effect runs. */
export const GatheredReplies = createContext<Replies | null>(null);

/** With a null path, nothing is asked. */
export function useApi<Reply>(path: string | null, body?: object): Loaded<Reply> {
  const key = JSON.stringify([path, body]);
  const [state, setState] = useState<Omit<Loaded<Reply>, 'isLoading'> & { key?: string }>({});
  useEffect(() => {
    if (path === null) return;
    let isWanted = true;
    const ask = (): void =>
      void request(path, body)
        .then((reply) => reply.json())
        .then(
          (reply: Reply) => isWanted && setState({ key, reply }),
          (error: ApiError) => isWanted && setState({ key, error }),
        );
    ask();
    askers.add(ask);
    return () => ((isWanted = false), void askers.delete(ask));
  }, [key]);
  const gathered = useContext(GatheredReplies);
  if (path === null) return { isLoading: false };
  if (!gathered) return { ...state, isLoading: state.key !== key };
  if (!gathered.has(key)) gathered.set(key, { isLoading: true });
  return gathered.get(key) as Loaded<Reply>;
}

export function useQuery(query: Query | null, cube = 'laps'): Loaded<Answer> {
  return useApi(query && `cubes/${cube}/query`, query ?? undefined);
}

export function numberOf(value: unknown): number | null {
  return typeof value === 'number' ? value : null;
}
