// Each command imports its code only when it runs, so that none is slowed by loading another's.
import { Command } from 'commander';
import { VERSION } from '../common/version.ts';
import { checkCommand } from './commands/check.ts';
import { compareCommand } from './commands/compare.ts';
import { etlCommand } from './commands/etl.ts';
import { exportCommand } from './commands/export.ts';
import { fetchCommand } from './commands/fetch.ts';
import { forecastCommand } from './commands/forecast.ts';
import { kpiCommand } from './commands/kpi.ts';
import { cubesCommand } from './commands/cubes.ts';
import { liveCommand } from './commands/live.ts';
import { mcpCommand } from './commands/mcp.ts';
import { queryCommand } from './commands/query.ts';
import { removeCommand } from './commands/remove.ts';
import { reportCommand } from './commands/report.ts';
import { reviewCommand } from './commands/review.ts';
import { serveCommand } from './commands/serve.ts';
import { sqlCommand } from './commands/sql.ts';
import { strategyCommand } from './commands/strategy.ts';
import { titleCommand } from './commands/title.ts';
import { updateCommand } from './commands/update.ts';
import { examples } from './options.ts';

const COMMANDS = [
  updateCommand,
  fetchCommand,
  etlCommand,
  liveCommand,
  checkCommand,
  removeCommand,
  queryCommand,
  sqlCommand,
  cubesCommand,
  kpiCommand,
  reportCommand,
  reviewCommand,
  compareCommand,
  strategyCommand,
  forecastCommand,
  titleCommand,
  exportCommand,
  serveCommand,
  mcpCommand,
];

export function createProgram(): Command {
  const program = new Command('f1dw')
    .description('Formula 1 timing and results in a star schema, with a cube to question it.')
    .version(VERSION)
    .addHelpText(
      'after',
      examples(
        'f1dw serve --build',
        'f1dw update',
        'f1dw query laps --measures pace_gap_pct --by team --where season=2023 --where session=race --order pace_gap_pct',
        'f1dw help query',
      ),
    );
  for (const create of COMMANDS) program.addCommand(create());
  return program;
}
