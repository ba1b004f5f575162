import { finished } from 'node:stream/promises';
import { setImmediate } from 'node:timers/promises';
import { McpServer } from '@modelcontextprotocol/sdk/server/mcp.js';
import { StdioServerTransport } from '@modelcontextprotocol/sdk/server/stdio.js';
import { CallToolRequestSchema, ListToolsRequestSchema } from '@modelcontextprotocol/sdk/types.js';
import { shorten } from '../common/text.ts';
import { VERSION } from '../common/version.ts';
import type { OpenOptions } from '../cube/open.ts';
import { Answerer } from './answerer.ts';
import { listing } from './tool.ts';
import { INSTRUCTIONS, TOOLS } from './tools.ts';

/** Serves the Model Context Protocol on standard input and output, until the input closes. */
export async function serveMcp(options: OpenOptions): Promise<void> {
  const answerer = new Answerer(options);
  // The handlers are set directly, as `registerTool` lists tools at a length that 4 kB has no room for.
  const { server } = new McpServer(
    { name: 'f1-warehouse', version: VERSION },
    { capabilities: { tools: {} }, instructions: INSTRUCTIONS },
  );
  server.setRequestHandler(ListToolsRequestSchema, () => ({
    tools: Object.entries(TOOLS).map(([name, tool]) => listing(name, tool)),
  }));
  server.setRequestHandler(CallToolRequestSchema, ({ params }) =>
    answerer.call(params.name, params.arguments),
  );
  server.onerror = ({ message }) => console.error(`f1dw: ${shorten(message, 200)}`);
  // The transport gives up on a message that is too long.
  server.onclose = () => process.stdin.destroy();

  await server.connect(new StdioServerTransport());
  await finished(process.stdin, { writable: false }).catch(() => {});
  // A call that came with the end of the input has yet to reach its handler.
  await setImmediate();
  await answerer.close();
}
