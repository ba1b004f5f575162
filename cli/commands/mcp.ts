import { Command } from 'commander';
import type { OpenOptions } from '../../cube/open.ts';
import { addCubeOptions } from '../asking.ts';
import { examples } from '../options.ts';
import { note } from '../output.ts';

async function runMcp(options: OpenOptions): Promise<void> {
  if (process.stdin.isTTY)
    note('This command is for an MCP client to start, and waits for its messages. Ctrl-C ends it.');
  const { serveMcp } = await import('../../mcp/server.ts');
  await serveMcp(options);
}

export function mcpCommand(): Command {
  const command = new Command('mcp').description(
    'serve the Model Context Protocol to an assistant, on standard input and output',
  );
  return addCubeOptions(command)
    .addHelpText('after', examples('f1dw mcp --db /home/me/f1/warehouse.duckdb'))
    .action(runMcp);
}
