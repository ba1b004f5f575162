// Runs f1dw from a clone.
await import('./set-up.js');
await import('../dist/cli/f1dw.js');
