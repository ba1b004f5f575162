import fc from 'fast-check';

fc.configureGlobal({ seed: 1950, numRuns: 100 });
