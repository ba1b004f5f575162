// The dashboard's only source of numbers.
import { createContext } from 'preact';
import { useContext, useLayoutEffect, useState } from 'preact/hooks';
import type { Answer, Query } from '../cube/query/query.ts';
import { watch, type ApiError } from './requests.ts';

export type { Answer, Filter, Query, Reason } from '../cube/query/query.ts';
export type { Row, Value } from '../schema/table.ts';
export { ApiError, askAgain, request } from './requests.ts';

export interface Loaded<Reply> {
  /** The last reply stays while a new one is on its way, and through an outage. */
  reply?: Reply;
  /** Beside a reply, it means that the reply is out of date. */
  error?: ApiError;
  isLoading: boolean;
}

/** By request. One that is still loading has yet to be made. */
export type Replies = Map<string, Loaded<unknown>>;

/** Set where a page is drawn without a browser, in which no effect runs. */
export const GatheredReplies = createContext<Replies | null>(null);

/** With a null path, nothing is asked. */
export function useApi<Reply>(path: string | null, body?: object): Loaded<Reply> {
  const key = JSON.stringify([path, body]);
  const [state, setState] = useState<Omit<Loaded<Reply>, 'isLoading'> & { key?: string }>({});
  // A plain effect would wait for the next frame, at each step of a page's questions.
  useLayoutEffect(() => {
    if (path === null) return;
    return watch(path, body, ({ reply, error }) =>
      setState((last) => ({ key, error, reply: error?.isOutage ? last.reply : (reply as Reply) })),
    );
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
