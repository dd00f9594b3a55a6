const { cpus } = require("node:os");
const { babel } = require("../test/support/babel");

const PARTS = ["builds", "transform", "start-up", "fast-paths", "scaling", "check", "gains", "libraries", "typescript"];
const chosen = process.argv.length > 2 ? process.argv.slice(2) : PARTS;

(async () => {
  if (!chosen.every((part) => PARTS.includes(part))) throw new Error(`The parts are: ${PARTS.join(", ")}.`);
  console.log(`Node ${process.versions.node}, Babel ${babel.version}, ${cpus().length} cores of ${cpus()[0].model}.`);
  for (const part of chosen) await require(`./${part}`)();
})();
