const { existsSync, readFileSync } = process.getBuiltinModule('node:fs');

// On Linux a process inherits its parent's maxRSS, so that would measure the benchmark itself.
const STATUS = '/proc/self/status';
const peakKb = () =>
  existsSync(STATUS)
    ? /VmHWM:\s*(\d+)/.exec(readFileSync(STATUS, 'utf8'))[1]
    : process.resourceUsage().maxRSS;

process.on('exit', () => console.error(`peak kB ${peakKb()}`));
