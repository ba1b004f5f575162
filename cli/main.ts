import { adviceAsTyped } from '../common/command-line.ts';
import { environment } from '../common/environment.ts';
import { codeOf, messageOf, UserError } from '../common/errors.ts';
import { outputFailure, printable } from './output.ts';
import { createProgram } from './program.ts';

function fail(error: unknown): void {
  const advice =
    error instanceof UserError || codeOf(error)
      ? ''
      : ' (Set F1DW_DEBUG=1 to see where this happened.)';
  console.error(
    environment('F1DW_DEBUG')
      ? error
      : `f1dw: ${printable(adviceAsTyped(messageOf(error)))}${advice}`,
  );
  process.exitCode = 1;
}

export async function main(): Promise<void> {
  // `f1dw query … | head` closes the pipe, which is no failure.
  process.stdout.on('error', (error) => {
    if (codeOf(error) !== 'EPIPE' && process.exitCode !== 1) fail(outputFailure(error));
  });

  await createProgram().parseAsync().catch(fail);
}
