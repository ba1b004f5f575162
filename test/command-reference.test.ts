import { Command, Option } from 'commander';
import { expect, test } from 'vitest';
import { examples } from '../cli/options.ts';
import { createProgram } from '../cli/program.ts';
import { commandReference } from '../cli/reference.ts';

test('a subcommand has its arguments, flags, defaults and examples', () => {
  const program = new Command('f1dw');
  program
    .command('tyres')
    .description('ask about tyres')
    .command('list')
    .description('list the sets')
    .argument('[drivers...]', 'whose sets (default: all)')
    .requiredOption('--season <year>', 'the season')
    .addOption(new Option('--state <state>', 'which').choices(['new', 'used']).default('new'))
    .option('--from <lap>', 'such as lap<9', Number, 0)
    .addOption(new Option('--old').hideHelp())
    .addHelpText('after', examples('f1dw tyres list VER'));
  expect(commandReference(program)).toContain(`## f1dw tyres list

List the sets.

| Argument or flag | Meaning | Default |
| --- | --- | --- |
| \`[drivers...]\` | whose sets | all |
| \`--season <year>\` | the season | **required** |
| \`--state <state>\` | which (\`new\`, \`used\`) | \`new\` |
| \`--from <lap>\` | such as lap\\<9 | \`0\` |

\`\`\`sh
f1dw tyres list VER
\`\`\``);
});

test("every flag is in its command's section, and a shared one is described once", () => {
  const page = commandReference(createProgram());
  const sections = page.split('\n## ');
  for (const command of createProgram().commands) {
    const section = sections.find((text) => text.startsWith(`f1dw ${command.name()}\n`));
    for (const { long } of command.options) expect(section).toMatch(new RegExp(`\`${long}[ \`]`));
  }
  expect(page.match(/^\| `--engine /gm)).toHaveLength(1);
});
