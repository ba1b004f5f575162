// The command line from the modules that tsc wrote, so that one of them can be swapped.
import { main } from '../dist/cli/main.js';

await main();
