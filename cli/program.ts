// Each command imports its machinery when it runs, so that none pays for another's.
import { Command } from 'commander';
import { VERSION } from '../common/version.ts';
import { checkCommand } from './commands/check.ts';
import { etlCommand } from './commands/etl.ts';

export function createProgram(): Command {
  const program = new Command('f1dw')
    .description('Formula 1 timing and results in a star schema, with a cube to question it.')
    .version(VERSION);
  for (const command of [etlCommand(), checkCommand()]) program.addCommand(command);
  return program;
}
