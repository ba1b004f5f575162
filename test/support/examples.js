/** The `console` blocks of a page: a command after "$ ", and what it prints. */
export const CONSOLE_BLOCK = /```console\n\$ f1dw (.*)\n([^`]*)```/g;

export const argumentsOf = (command) =>
  command.match(/"[^"]*"|\S+/g).map((word) => word.replaceAll('"', ''));
