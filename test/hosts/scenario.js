const assert = require("node:assert/strict");
const { existsSync, utimesSync, readdirSync } = require("node:fs");
const { join } = require("node:path");
const { setTimeout: sleep } = require("node:timers/promises");
const { root } = require("../support/babel");
const { snippets } = require("../support/docs");
const { Sandbox, eventually } = require("../support/sandbox");

const hosts = join(root, "test/toolchains/hosts");
const frameworks = join(root, "test/toolchains/frameworks");
const homeOf = (tool) => [hosts, frameworks, root].find((folder) => existsSync(join(folder, "node_modules", tool)));

const config = (chosen, glob) => `module.exports = { x: [
  ["./src/values.js", [["${chosen}", "fromConfig"], [require("./helper.js"), "fromHelper"]]],
  ["./src/wild.js", ["_"]],
  ["kit", ["_"]],
  ${glob ? '["./src/parts/*.js", ["_"]],' : ""}
] };`;

const kit = (version, body) => ({
  "node_modules/kit/package.json": { name: "kit", version, main: "index.js" },
  "node_modules/kit/index.js": `exports.always = 1; ${body}`,
});

/** Each edit, with the field of src/main.js's report that it changes. src/main.js itself never changes. */
const STEPS = [
  { name: "the config", kind: "config", files: (glob) => ({ "bulk.config.js": config("two", glob) }), sets: [0, "2"] },
  {
    name: "a file that the config imports",
    kind: "config",
    files: () => ({ "helper.js": 'module.exports = "two";' }),
    sets: [1, "2"],
  },
  {
    name: "a wildcard's source",
    kind: "sources",
    files: () => ({ "src/wild.js": "export const fromWildcard = 1;" }),
    sets: [2, "number"],
  },
  {
    name: "a file added to a glob",
    kind: "glob",
    files: () => ({ "src/parts/new.js": "export const fromGlob = 1;" }),
    sets: [3, "number"],
  },
  {
    name: "a file removed from a glob",
    kind: "glob",
    files: () => ({ "src/parts/new.js": null }),
    sets: [3, "undefined"],
  },
  {
    name: "a package upgrade",
    kind: "packages",
    files: () => kit("2.0.0", "exports.fromPackage = 1;"),
    sets: [4, "number"],
  },
];
const FIRST = "1 1 undefined undefined undefined";

const COUNTING = {
  // Logs each time that Babel really compiles src/main.js.
  ".babelrc": { plugins: ["./count.js"] },
  "count.js": `module.exports = () => ({ visitor: {}, pre({ opts }) {
        if (opts.filename.endsWith("main.js")) require("fs").appendFileSync(__dirname + "/compiled.log", "x");
      } });`,
};

class Scenario extends Sandbox {
  constructor({ docs = [], tools = [], files = {}, glob = true, hasBabel = true }) {
    super({
      ...(hasBabel
        ? { ...snippets("docs/hosts.md", "babel.config.js", ...docs), ...COUNTING }
        : snippets("docs/without-babel.md", ...docs)),
      ...kit("1.0.0", ""),
      "package.json": { name: "app" },
      "bulk.config.js": config("one", glob),
      "helper.js": 'module.exports = "one";',
      "src/values.js": "export const one = 1, two = 2;",
      "src/wild.js": "export const unrelated = 1;",
      "src/parts/old.js": "export const old = 1;",
      "src/main.js": `import "bulk/x";
        console.log("result:", [fromConfig, fromHelper, typeof fromWildcard, typeof fromGlob, typeof fromPackage].join(" "));`,
      "compiled.log": "",
      ...files,
    });
    this.glob = glob;
    for (const tool of hasBabel ? ["@babel/core", ...tools] : tools) this.install([tool], homeOf(tool));
    // Watchers and caches distrust files that are as young as the build.
    const past = new Date(Date.now() - 60_000);
    const age = (folder) => {
      for (const entry of readdirSync(folder, { withFileTypes: true })) {
        if (entry.isDirectory()) age(join(folder, entry.name));
        if (!entry.isSymbolicLink()) utimesSync(join(folder, entry.name), past, past);
      }
    };
    age(this.folder);
  }

  steps(skip) {
    const fields = FIRST.split(" ");
    const steps = STEPS.filter(({ kind }) => !skip.includes(kind) && (this.glob || kind !== "glob"));
    return steps.map(({ sets: [field, value], ...step }) => {
      fields[field] = value;
      return { ...step, result: fields.join(" ") };
    });
  }

  /** Runs a built file, and returns what it reports. */
  resultOf(file) {
    return existsSync(this.path(file)) ? resultIn(this.node([file]).output) : undefined;
  }

  /** `build` runs the host anew, and returns the result. */
  async staysFreshBetweenRuns(build, { hasCache = true } = {}) {
    assert.equal(await build(), FIRST);
    if (hasCache) {
      const compiled = this.read("compiled.log");
      assert.ok(compiled.length > 0);
      assert.equal(await build(), FIRST);
      assert.equal(this.read("compiled.log"), compiled, "with no edit, the cache hits");
    }
    for (const { name, files, result } of this.steps([])) {
      this.write(files(this.glob));
      assert.equal(await build(), result, `after ${name}`);
    }
  }

  /** Starts a watcher, and polls `current` for each result. */
  async staysFreshWhileRunning(args, current, { skip = [], then, env } = {}) {
    const reaches = async (result, when) => {
      let last;
      await eventually(
        async () => (last = await current()) === result,
        () => `${when}: expected "${result}", last saw "${last}"\n${this.log}`,
      );
      // The watcher is set up again only after the output is written.
      await sleep(400);
    };
    await this.whileRunning(
      args,
      async () => {
        await reaches(FIRST, "the first build");
        for (const { name, files, result } of this.steps(skip)) {
          this.write(files(this.glob));
          await reaches(result, `after ${name}`);
        }
        await then?.(reaches);
      },
      env,
    );
  }

  /** For `then`: breaks the config, waits for the error, and mends it. */
  async recovers(reaches, result) {
    this.write({ "bulk.config.js": "module.exports = {" });
    await eventually(
      () => this.log.includes("BULK_CONFIG_SYNTAX"),
      () => `the error\n${this.log}`,
    );
    await sleep(400);
    this.write({ "bulk.config.js": config("one", this.glob) });
    await reaches(result, "after the config is mended");
  }

  /** For `then`: gives a folder a config of its own. */
  async takesNearerConfig(reaches, folder, edits = {}) {
    const names = ["fromConfig", "fromHelper"].map((name) => ["two", name]);
    this.write({ [`${folder}/.bulkrc.json`]: { x: [["../src/values.js", names]] }, ...edits });
    await reaches("2 2 undefined undefined undefined", "after a nearer config");
  }
}

function resultIn(output) {
  return /result: (.*)/.exec(output)?.[1] ?? output;
}

module.exports = { Scenario, hosts, frameworks, homeOf, resultIn };
