// Mocha runs this hook after each file in a parallel run, and otherwise once at the end.
const cleanUps = [];

module.exports = {
  /** For something that the tests of a file share. */
  afterFile: (cleanUp) => cleanUps.push(cleanUp),
  mochaHooks: {
    async afterAll() {
      for (const cleanUp of cleanUps.splice(0)) await cleanUp();
    },
  },
};
