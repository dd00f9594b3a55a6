const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const range = (length, make) => Array.from({ length }, (_, index) => make(index));

function milliseconds(action) {
  const start = performance.now();
  action();
  return performance.now() - start;
}

/** Runs each contender once a round, in turn, and gives all that each returned. */
function samplesInTurns(contenders, rounds) {
  const results = Object.fromEntries(Object.keys(contenders).map((name) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    for (const [name, run] of Object.entries(contenders)) results[name].push(run());
  }
  return results;
}

/** The same, with the median of each. */
function inTurns(contenders, rounds) {
  const results = Object.entries(samplesInTurns(contenders, rounds));
  return Object.fromEntries(results.map(([name, values]) => [name, median(values)]));
}

/** Each contender's median time, and after the first the median of its ratios to the first, round by round. */
function timeRatios(contenders, rounds = Number(process.env.ROUNDS ?? 9)) {
  const samples = Object.values(
    samplesInTurns(
      contenders.map((run) => () => milliseconds(run)),
      rounds,
    ),
  );
  const ratioOf = (times) => median(times.map((time, round) => time / samples[0][round])).toFixed(2);
  return samples.map(
    (times, index) => `${(median(times) / 1000).toFixed(2)} s${index > 0 ? ` (${ratioOf(times)})` : ""}`,
  );
}

/** Runs a script in a new process, and gives what it prints as JSON. */
function inProcess(box, script, flags = []) {
  const { status, stdout, stderr } = box.node([...flags, "-e", script]);
  if (status !== 0) throw new Error(stderr);
  return JSON.parse(stdout);
}

function printTable(title, header, rows) {
  const line = (cells) => `| ${cells.join(" | ")} |`;
  console.log(`\n### ${title}\n\n${[header, header.map(() => "---"), ...rows].map(line).join("\n")}`);
}

module.exports = { median, range, milliseconds, samplesInTurns, inTurns, timeRatios, inProcess, printTable };
