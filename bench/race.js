const { median } = require("./measure");

const ROUNDS = Number(process.env.ROUNDS ?? 7);
const WARM_UP = 2;
const BATCH = 10;

const sum = (values) => values.reduce((a, b) => a + b);

/**
 * Times each contender on each file, against the first contender. The machine's speed drifts, so all take
 * a batch of files in close succession; in a seeded random order, since each profits from the one before it.
 * `typical` weighs each file's median ratio by its time. `total` divides all time spent, so it has
 * garbage collection and the occasional full freshness check, and more noise.
 */
async function race(contenders, files) {
  const runners = Object.entries(contenders).map(([name, run]) => ({ name, run, times: files.map(() => []) }));
  let seed = 1;
  for (let round = -WARM_UP; round < ROUNDS; round++) {
    for (let first = 0; first < files.length; first += BATCH) {
      for (const runner of runners) runner.turn = seed = (seed * 48271) % 2147483647;
      for (const { run, times } of runners.toSorted((a, b) => a.turn - b.turn)) {
        for (const [offset, file] of files.slice(first, first + BATCH).entries()) {
          const began = performance.now();
          await run(file);
          if (round >= 0) times[first + offset].push(performance.now() - began);
        }
      }
    }
  }

  const baseline = runners[0].times;
  const weights = baseline.map(median);
  const cells = runners.map(({ name, times }) => {
    const ratios = times.map((each, file) => median(each.map((time, round) => time / baseline[file][round])));
    const typical = sum(ratios.map((ratio, file) => ratio * weights[file])) / sum(weights);
    const total = sum(times.flat()) / sum(baseline.flat());
    return [name, `${typical.toFixed(2)} (${total.toFixed(2)})`];
  });
  return { perFile: sum(weights) / files.length, ratios: new Map(cells) };
}

module.exports = { race };
