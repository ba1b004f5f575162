/** `work`, or a failure if it takes longer than `ms`. The work itself is not stopped. */
export async function within<Result>(
  ms: number,
  work: Promise<Result>,
  failure = (): Error => new Error(`No answer in ${ms} ms`),
): Promise<Result> {
  let timer: NodeJS.Timeout | undefined;
  const timeout = new Promise<never>(
    (_, reject) => (timer = setTimeout(() => reject(failure()), ms)),
  );
  try {
    return await Promise.race([work, timeout]);
  } finally {
    clearTimeout(timer);
  }
}

/** Runs `work` when it is first wanted, and never again. */
export function once<Result>(work: () => Promise<Result>): () => Promise<Result> {
  let result: Promise<Result> | undefined;
  return () => (result ??= work());
}
