const { BASELINE } = require("./baseline");

const ALLOWED_RATIO = 1.1;
const quantile = (values, share) => values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1];
const median = (values) => quantile(values, 0.5);
const figure = (value) => value.toFixed(value < 10 ? 2 : value < 100 ? 1 : 0);

/** A sign test. Where the ratio is no more than allowed, chance gives so many slower pairs in about 1 run of 100. */
function isSurelySlower(now, before, allowed) {
  const slower = now.filter((sample, round) => sample > before[round] * allowed).length;
  return slower >= now.length / 2 + 1.17 * Math.sqrt(now.length);
}

function verdict({ atMost, allowed = ALLOWED_RATIO }, now, before) {
  if (atMost !== undefined) return Math.max(...now) <= atMost ? "met" : "MISSED";
  if (median(now) <= median(before) * allowed) return "met";
  return isSurelySlower(now, before, allowed) ? "MISSED" : "unsure";
}

/** The cells of a row, by the heading of their column. */
function summarize(row, now, before) {
  const { limit, atMost, allowed = ALLOWED_RATIO } = row;
  return {
    median: figure(median(now)),
    p90: figure(quantile(now, 0.9)),
    limit: limit?.toString(),
    "÷ limit": limit && (median(now) / limit).toFixed(2),
    [BASELINE]: figure(median(before)),
    [`÷ ${BASELINE}`]: atMost === undefined ? (median(now) / median(before)).toFixed(2) : "",
    target: atMost === undefined ? `${allowed.toFixed(2)} ×` : `at most ${atMost}`,
    result: verdict(row, now, before),
  };
}

/** Markdown, for docs/performance.md. Empty columns are left out. */
function table(rows) {
  const columns = Object.keys(rows[0])
    .filter((heading) => rows.some((row) => row[heading]))
    .map((heading) => {
      const cells = [heading, ...rows.map((row) => row[heading] ?? "")];
      const width = Math.max(...cells.map((cell) => cell.length));
      return cells.map((cell) => cell.padEnd(width)).toSpliced(1, 0, "-".repeat(width));
    });
  return columns[0].map((_, line) => `| ${columns.map((cells) => cells[line]).join(" | ")} |`).join("\n");
}

module.exports = { summarize, table };
