const { Sandbox, command } = require("../test/support/sandbox");
const { loadCorpus } = require("./corpus");
const { inTurns, milliseconds, printTable } = require("./measure");

const PARSE_AND_SCOPE = `
  const babel = require("@babel/core"), fs = require("fs");
  for (const name of fs.readdirSync("src")) {
    const plugins = ["typescript", ...(name.endsWith("x") ? ["jsx"] : [])];
    const ast = babel.parseSync(fs.readFileSync("src/" + name, "utf8"), { configFile: false, babelrc: false, parserOpts: { plugins, allowUndeclaredExports: true } });
    babel.traverse(ast, { Program: (path) => path.stop() });
  }`;

const CHECK = `
  process.on("exit", () => (gc(), console.error(process.memoryUsage().heapUsed / 1e6, process.resourceUsage().maxRSS / 1e3)));
  process.argv.splice(1, 0, "", "check");
  require(${JSON.stringify(command)});`;

module.exports = function run() {
  const { files, names } = loadCorpus();
  const rows = [2000, 8000].map((length) => {
    const sources = Array.from({ length }, (_, index) => files[index % files.length]).map(({ name, body }, index) => [
      name.replace("file", `${index}-`),
      `import "bulk/all";\n${body}`,
    ]);
    const box = new Sandbox({
      ".bulkrc.json": { all: [["./lib.js", names]] },
      "lib.js": `export let ${names};`,
      ...Object.fromEntries(sources),
    }).install(["@babel/core"]);
    let result;
    const times = inTurns(
      {
        babel: () => milliseconds(() => box.node(["-e", PARSE_AND_SCOPE])),
        check: () => milliseconds(() => (result = box.node(["--expose-gc", "-e", CHECK]))),
      },
      3,
    );
    if (result.status !== 0) throw new Error(result.output);
    const [heap, peak] = result.stderr.split(" ").map((megabytes) => `${Number(megabytes).toFixed(0)} MB`);
    return [
      length.toLocaleString("en-US"),
      ...Object.values(times).map((time) => `${(time / 1000).toFixed(1)} s`),
      heap,
      peak,
    ];
  });
  printTable("`check`", ["files", "Babel's parse and scope", "`check`", "heap at the end", "peak memory"], rows);
};
