/** A failure that the user can mend. Its message names the cause and the remedy. */
export class UserError extends Error {
  override name = 'UserError';
}

export function messageOf(error: unknown): string {
  // A refused connection to a name with two addresses arrives as an error with no text of its own.
  if (error instanceof AggregateError && !error.message) return messageOf(error.errors[0]);
  return error instanceof Error ? error.message : String(error);
}

/** The `code` that Node and database drivers put on their errors, such as ENOENT. */
export function codeOf(error: unknown): string | undefined {
  const code = (error as { code?: unknown } | null)?.code;
  return typeof code === 'string' ? code : undefined;
}
