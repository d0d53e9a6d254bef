const fc = require("fast-check");

/** The same cases on every run, unless SEED asks for others. It runs a fifth of them, all with ALL_RUNS, or RUNS. */
function holds(property, numRuns = 300) {
  const { SEED = 4844, ALL_RUNS, RUNS = ALL_RUNS ? numRuns : Math.ceil(numRuns / 5) } = process.env;
  return fc.assert(property, { seed: Number(SEED), numRuns: Number(RUNS) });
}

module.exports = { fc, holds };
