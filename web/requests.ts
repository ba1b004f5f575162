// Requests to the server. Cards that ask the same share one, and one that fails in an outage is tried again.

const TOKEN_KEY = 'f1dw-token';

/** The waits before each new try. The last is kept to from then on. */
const RETRY_MS = [500, 1000, 2000, 4000];

export class ApiError extends Error {
  readonly status: number;

  constructor(message: string, status: number) {
    super(message);
    this.status = status;
  }

  /** Whether the server or the warehouse failed. Otherwise the request was refused, and would be again. */
  get isOutage(): boolean {
    return this.status === 0 || this.status >= 500;
  }
}

/** Kept for the life of the tab, and never put in a URL. */
export function saveToken(token: string): void {
  sessionStorage.setItem(TOKEN_KEY, token);
}

export function hasToken(): boolean {
  return sessionStorage.getItem(TOKEN_KEY) !== null;
}

function noAnswer(): never {
  throw new ApiError('The server does not answer.', 0);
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
  }).catch(noAnswer);
  if (reply.ok) return reply;
  const { error = reply.statusText } = (await reply.json().catch(() => ({}))) as { error?: string };
  throw new ApiError(error, reply.status);
}

interface Outcome {
  reply?: unknown;
  error?: ApiError;
}

type Listener = (outcome: Outcome) => void;

/** A request that something on the page shows the reply to. */
class Question {
  readonly listeners = new Set<Listener>();
  readonly path: string;
  outcome: Outcome | undefined;
  private readonly body: object | undefined;
  private failures = 0;
  private retry = 0;
  private isOnItsWay = false;
  /** Whether it was asked again on its way, so that its reply may be of the warehouse as it was. */
  private isDue = false;

  constructor(path: string, body?: object) {
    this.path = path;
    this.body = body;
  }

  async ask(): Promise<void> {
    clearTimeout(this.retry);
    this.isDue = this.isOnItsWay;
    if (this.isOnItsWay || this.listeners.size === 0) return;
    this.isOnItsWay = true;
    const outcome: Outcome = await request(this.path, this.body)
      .then(async (reply) => ({ reply: (await reply.json().catch(noAnswer)) as unknown }))
      .catch((error: ApiError) => ({ error }));
    this.isOnItsWay = false;
    this.outcome = outcome;
    for (const listener of this.listeners) listener(outcome);

    this.failures = outcome.error?.isOutage ? this.failures + 1 : 0;
    const waitMs = RETRY_MS[Math.min(this.failures, RETRY_MS.length) - 1];
    if (waitMs || this.isDue) this.retry = window.setTimeout(() => void this.ask(), waitMs);
  }
}

const questions = new Map<string, Question>();

/** Tells `listener` each outcome of a request, until the function that it returns is called. */
export function watch(path: string, body: object | undefined, listener: Listener): () => void {
  const key = JSON.stringify([path, body]);
  const question = questions.get(key) ?? new Question(path, body);
  question.listeners.add(listener);
  if (question.outcome) listener(question.outcome);
  if (!questions.has(key)) void question.ask();
  questions.set(key, question);
  return () => {
    question.listeners.delete(listener);
    if (question.listeners.size === 0) questions.delete(key);
  };
}

/** Whether any request has yet to get its first outcome. */
export const isWaiting = (): boolean => [...questions.values()].some(({ outcome }) => !outcome);

/** Repeats the requests of one path, or else all on the page, without greying anything out. */
export function askAgain(path?: string): void {
  for (const question of questions.values())
    if (question.path === (path ?? question.path)) void question.ask();
}
