/** Ends a run with one sentence on what was skipped, and why. */
export default class SkipReporter {
  constructor({ isFull }) {
    this.isFull = isFull;
  }

  onTestRunEnd(modules) {
    const skipped = modules.flatMap((module) => [...module.children.allTests('skipped')]);
    const needs = skipped.flatMap(
      ({ fullName }) => /\(skipped: needs (.+?)\)/.exec(fullName)?.[1] ?? [],
    );
    const reasons = [...new Set(needs)].map(
      (what) => `${needs.filter((other) => other === what).length} need ${what}`,
    );
    if (needs.length < skipped.length)
      reasons.push(`${skipped.length - needs.length} were filtered out or could not be set up`);
    console.log(
      skipped.length === 0
        ? 'No test was skipped.'
        : `${skipped.length} tests were skipped: ${reasons.join(', ')}.`,
    );
    if (!this.isFull)
      console.log(
        '"npm run test:all" adds the slow tests, and those on MySQL, in a browser and on real data.',
      );
  }
}
