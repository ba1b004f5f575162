import type { Argument, Command, Option } from 'commander';
import { VARIABLES } from '../common/environment.ts';
import { markdownTable } from '../common/markdown.ts';

/** A flag that this many commands have alike is described once, above them all. */
const SHARED_FROM_COMMANDS = 5;

const DEFAULT_IN_WORDS = / \(default: (.*)\)$/;

const code = (text: string): string => `\`${text}\``;
const sentence = (text: string): string => `${text.charAt(0).toUpperCase()}${text.slice(1)}.`;

/** Help is written for a terminal, where these characters are no markup. */
const plain = (text: string): string => text.replace(/[<*]/g, '\\$&');

function defaultOf({ description, defaultValue }: Argument | Option): string {
  const value = String(defaultValue ?? '');
  return plain(DEFAULT_IN_WORDS.exec(description)?.[1] ?? '') || (value && code(value));
}

function row(term: string, item: Argument | Option, isRequired: boolean): string[] {
  const meaning = plain(item.description.replace(DEFAULT_IN_WORDS, ''));
  const choices = item.argChoices ? ` (${item.argChoices.map(code).join(', ')})` : '';
  return [code(term), meaning + choices, isRequired ? '**required**' : defaultOf(item)];
}

function termOf(argument: Argument): string {
  const name = argument.name() + (argument.variadic ? '...' : '');
  return argument.required ? `<${name}>` : `[${name}]`;
}

const flagRow = (option: Option): string[] => row(option.flags, option, option.mandatory);
const likenessOf = (option: Option): string => flagRow(option).join('\n');
const flagsOf = (command: Command): Option[] => command.options.filter(({ hidden }) => !hidden);

function commandsUnder(parent: Command): Command[] {
  return parent.commands.flatMap((command) => [command, ...commandsUnder(command)]);
}

function pathOf(command: Command): string {
  return command.parent ? `${pathOf(command.parent)} ${command.name()}` : command.name();
}

/** A required flag stays with each command, as it cannot be run without. */
function sharedFlags(commands: readonly Command[]): Map<string, Option> {
  const optional = commands.flatMap(flagsOf).filter(({ mandatory }) => !mandatory);
  const uses = (option: Option): number =>
    optional.filter((other) => likenessOf(other) === likenessOf(option)).length;
  return new Map(
    optional
      .filter((option) => uses(option) >= SHARED_FROM_COMMANDS)
      .map((option) => [likenessOf(option), option]),
  );
}

/** Commander gives the text that was added after the help only by printing it. */
function examplesOf(command: Command): string[] {
  let help = '';
  command.configureOutput({ writeOut: (text) => (help += text) }).outputHelp();
  const lines = /^Examples:\n((?: {2}.*\n)+)/m.exec(help)?.[1];
  return lines ? [`\`\`\`sh\n${lines.replace(/^ {2}/gm, '')}\`\`\``] : [];
}

function commandSection(command: Command, shared: ReadonlyMap<string, Option>): string[] {
  const isShared = (option: Option): boolean => shared.has(likenessOf(option));
  const own = flagsOf(command).filter((option) => !isShared(option));
  const rows = [
    ...command.registeredArguments.map((one) => row(termOf(one), one, one.required)),
    ...own.map(flagRow),
  ];
  const others = flagsOf(command)
    .filter(isShared)
    .map(({ long, flags }) => code(long ?? flags));
  return [
    `## ${pathOf(command)}`,
    sentence(plain(command.description())),
    ...(rows.length > 0 ? [markdownTable(['Argument or flag', 'Meaning', 'Default'], rows)] : []),
    ...(others.length > 0
      ? [`Of the [shared flags](#shared-flags), it takes ${others.join(', ')}.`]
      : []),
    ...examplesOf(command),
  ];
}

function indexRow(command: Command): string[] {
  const path = pathOf(command);
  return [`[${code(path)}](#${path.replaceAll(' ', '-')})`, plain(command.description())];
}

/** The text of docs/commands.md. It takes over the program's output, so give it a new one. */
export function commandReference(program: Command): string {
  const commands = commandsUnder(program);
  const shared = sharedFlags(commands);
  return [
    '# Commands',
    '`npm run docs` generates this page from `cli/` and `common/environment.ts`.',
    'In a clone, write `npm run -s f1dw --` for `f1dw`. `f1dw help COMMAND` or `--help` prints what this page says of a command, and\n`f1dw --version` prints the release. A command that fails exits with 1, and [Troubleshooting](troubleshooting.md) says what to do then.\nThe [environment variables](#environment-variables) are at the end.',
    markdownTable(['Command', 'Purpose'], commands.map(indexRow)),
    '## Shared flags',
    'Each command names those of these that it takes.',
    markdownTable(['Flag', 'Meaning', 'Default'], [...shared.values()].map(flagRow)),
    ...commands.flatMap((command) => commandSection(command, shared)),
    '## Environment variables',
    'An empty variable counts as unset. Those of [Docker Compose](warehouse.md#mysql) and of [the tests](architecture.md#tests) are on their own pages.',
    markdownTable(
      ['Variable', 'Effect'],
      Object.entries(VARIABLES).map(([name, effect]) => [code(name), effect]),
    ),
  ].join('\n\n');
}
