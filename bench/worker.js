// Runs one part on the build in BENCH_BUILD, and takes a sample each time that run.js asks. An error ends it.
const { PARTS } = require("./parts");

const { start, check, rows } = PARTS[process.argv[2]];
process.on("disconnect", () => process.exit());
start().then((subject) => {
  process.on("message", async ({ name, round }) => {
    const sample = await rows.find((row) => row.name === name).run(subject, round);
    check?.(subject);
    process.send(sample);
  });
  process.send("ready");
});
