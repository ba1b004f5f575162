// Preloaded into a process, it sets that process's clock to F1_TEST_NOW.
const RealDate = Date;
const aheadMs = RealDate.parse(process.env.F1_TEST_NOW) - RealDate.now();

globalThis.Date = class extends RealDate {
  constructor(...given) {
    super(...(given.length > 0 ? given : [RealDate.now() + aheadMs]));
  }

  static now() {
    return RealDate.now() + aheadMs;
  }
};
