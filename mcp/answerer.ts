import type { CallToolResult } from '@modelcontextprotocol/sdk/types.js';
import { adviceAsTyped } from '../common/command-line.ts';
import { environment } from '../common/environment.ts';
import { messageOf, UserError } from '../common/errors.ts';
import { shorten } from '../common/text.ts';
import { openCubes, type Cubes, type OpenOptions } from '../cube/open.ts';
import { lookUp } from '../cube/query/errors.ts';
import { boundedText } from './reply.ts';
import { TOOLS } from './tools.ts';

const ERROR_CHARS = 2000;

/** What a person would see on the dashboard, and an assistant has no other way to know. */
async function warningsAbout({ engine }: Cubes): Promise<string[]> {
  const { is_demo: isDemo } = await engine.currentLoad();
  return [
    ...(isDemo ? ['This is demo data: every name and figure in it is made up.'] : []),
    ...(engine.isInTouch ? [] : ['The warehouse cannot be reached, so this may be out of date.']),
  ];
}

/** Answers calls of the tools. It opens the warehouse at the first, so that a missing one can be explained. */
export class Answerer {
  private readonly options: OpenOptions;
  private readonly running = new Set<Promise<unknown>>();
  private opening: Promise<Cubes> | undefined;

  constructor(options: OpenOptions) {
    this.options = options;
  }

  async call(name: string, args: Record<string, unknown> = {}): Promise<CallToolResult> {
    const answering = this.answer(name, args);
    this.running.add(answering);
    try {
      return { content: [{ type: 'text', text: await answering }] };
    } catch (error) {
      return { content: [{ type: 'text', text: this.explain(error) }], isError: true };
    } finally {
      this.running.delete(answering);
    }
  }

  /** Lets the running calls finish, and then frees the warehouse. */
  async close(): Promise<void> {
    await Promise.allSettled(this.running);
    await (await this.opening)?.close();
  }

  private async answer(name: string, args: Record<string, unknown>): Promise<string> {
    const question = lookUp(TOOLS, name, 'tool').prepare(args);
    const cubes = await this.cubes();
    const reply = await question(cubes);
    const warnings = [...(await warningsAbout(cubes)), ...(reply.answer.warnings ?? [])];
    return boundedText({ ...reply, answer: { ...reply.answer, warnings } });
  }

  private cubes(): Promise<Cubes> {
    return (this.opening ??= openCubes(this.options).catch((error: unknown) => {
      // The warehouse may be there by the next call.
      this.opening = undefined;
      throw error;
    }));
  }

  /** Only a `UserError` is written to be read, and is known to hold no password. */
  private explain(error: unknown): string {
    if (error instanceof UserError)
      return shorten(adviceAsTyped(error.message, this.options.db), ERROR_CHARS);
    console.error(environment('F1DW_DEBUG') ? error : `f1dw: ${messageOf(error)}`);
    return 'Something went wrong in the server. Its log, on standard error, has the cause.';
  }
}
