const { spawn, spawnSync } = require("node:child_process");
const fs = require("node:fs");
const { tmpdir } = require("node:os");
const { dirname, join } = require("node:path");
const { compile, root } = require("./babel");

const made = [];
process.on("exit", () => made.forEach((folder) => fs.rmSync(folder, { recursive: true, force: true })));

/** A project in a temporary folder that is its own repository. */
class Sandbox {
  constructor(files = {}) {
    this.folder = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), "bulk-")));
    made.push(this.folder);
    fs.mkdirSync(this.path(".git"));
    this.write(files);
  }

  path(name) {
    return join(this.folder, name);
  }

  /** Objects are written as JSON, and `null` removes a file. */
  write(files) {
    for (const [name, content] of Object.entries(files)) {
      fs.mkdirSync(dirname(this.path(name)), { recursive: true });
      const isText = typeof content === "string" || Buffer.isBuffer(content);
      if (content === null) fs.rmSync(this.path(name), { recursive: true });
      else fs.writeFileSync(this.path(name), isText ? content : JSON.stringify(content, null, 2));
    }
    return this;
  }

  remove() {
    fs.rmSync(this.folder, { recursive: true, force: true });
  }

  read(name) {
    return fs.readFileSync(this.path(name), "utf8");
  }

  link(name, target) {
    fs.mkdirSync(dirname(this.path(name)), { recursive: true });
    fs.rmSync(this.path(name), { force: true });
    fs.symlinkSync(target, this.path(name), "junction");
    return this;
  }

  /** Links the plugin, and packages from the node_modules of `from`. */
  install(packages = [], from = root) {
    for (const name of packages) this.link(`node_modules/${name}`, join(from, "node_modules", name));
    return this.link("node_modules/babel-plugin-bulk-importer", root);
  }

  compile(code, filename = "input.js", more = {}) {
    return compile(code, undefined, { cwd: this.folder, filename, ...more });
  }

  /** The specifiers that some code imports once it is compiled, in order. */
  sourcesOf(code, filename, more) {
    return [...this.compile(code, filename, more).matchAll(/^(?:import|export|const)\b.*?"(.*?)"/gm)].map(
      ([, source]) => source,
    );
  }

  /** What `check` finds, a line each. */
  findings(...paths) {
    const { problems } = JSON.parse(this.run("check", "--json", ...paths).stdout);
    return problems.map(({ file, code, severity }) => `${file} ${code} ${severity}`);
  }

  node(args, { cwd = ".", env, execPath = process.execPath } = {}) {
    const options = {
      cwd: this.path(cwd),
      encoding: "utf8",
      maxBuffer: 1e9,
      env: { ...process.env, NO_COLOR: "1", ...env },
    };
    const { status, stdout, stderr } = spawnSync(execPath, args, options);
    return { status, stdout, stderr, output: stdout + stderr };
  }

  /** Runs Node, with its output in `log`, for as long as `use` takes. */
  async whileRunning(args, use, env) {
    const child = spawn(process.execPath, args, {
      cwd: this.folder,
      detached: true,
      env: { ...process.env, NO_COLOR: "1", ...env },
    });
    this.log = "";
    for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (this.log += chunk));
    try {
      return await use();
    } finally {
      // With the processes that it has started.
      if (child.exitCode === null) process.kill(-child.pid, "SIGKILL");
    }
  }

  /** Runs `bulk-importer`. */
  run(...args) {
    return this.node([command, ...args]);
  }
}

const command = join(root, require("../../package.json").bin["bulk-importer"]);

/** Polls until `probe` returns something truthy. */
async function eventually(probe, what) {
  for (let tries = 0; tries < 600; tries++) {
    const result = await probe();
    if (result) return result;
    await new Promise((resolve) => setTimeout(resolve, 50));
  }
  throw new Error(`Never happened: ${typeof what === "function" ? what() : what}`);
}

/** The same files, below a folder. */
const within = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text]));

module.exports = { Sandbox, command, eventually, within };
