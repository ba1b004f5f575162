// The command line from the modules that tsc wrote, so that one of them can be swapped.
import { createProgram } from '../dist/cli/program.js';

await createProgram().parseAsync();
