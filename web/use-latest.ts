// For a question that changes faster than the server answers it.
import { useState } from 'preact/hooks';
import { useApi, type Loaded } from './api.ts';

/** Keeps one request under way at most. When that is answered it asks for `path` as it is by then. */
export function useLatest<Reply>(path: string): Loaded<Reply> {
  const [asked, setAsked] = useState(path);
  const answer = useApi<Reply>(asked);
  if (!answer.isLoading && asked !== path) setAsked(path);
  return { ...answer, isLoading: answer.isLoading || asked !== path };
}

/** The same request, for a card that must not grey out each time that it asks. */
export function steady<Reply>(answer: Loaded<Reply>): Loaded<Reply> {
  return { ...answer, isLoading: answer.isLoading && !answer.reply };
}
