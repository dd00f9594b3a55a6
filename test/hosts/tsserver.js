const { spawn } = require("node:child_process");
const { existsSync, mkdirSync, renameSync } = require("node:fs");
const { dirname, join, relative } = require("node:path");
const { createInterface } = require("node:readline");

/** Drives a real tsserver as an editor does. A place is a file and some text in it, with ‸ at the cursor. */
class Editor {
  pending = new Map();
  buffers = new Map();
  events = [];
  count = 0;

  constructor(typescript, box) {
    this.box = box;
    const args = [
      join(typescript, "lib/tsserver.js"),
      "--disableAutomaticTypingAcquisition",
      "--pluginProbeLocations",
      box.folder,
    ];
    this.child = spawn(process.execPath, args, { cwd: box.folder });
    createInterface({ input: this.child.stdout }).on("line", (line) => {
      const message = line.startsWith("{") ? JSON.parse(line) : {};
      if (message.type === "event") this.events.push(message.event);
      this.pending.get(message.request_seq)?.(message);
    });
    const preferences = {
      providePrefixAndSuffixTextForRename: true,
      includeCompletionsForModuleExports: true,
      includeCompletionsWithInsertText: true,
    };
    this.ready = this.ask("configure", { preferences });
  }

  close() {
    this.child.kill("SIGKILL");
  }

  async ask(command, args) {
    const seq = ++this.count;
    const answer = new Promise((resolve) => this.pending.set(seq, resolve));
    this.child.stdin.write(`${JSON.stringify({ seq, type: "request", command, arguments: args })}\n`);
    const { success, message, body } = await answer;
    if (!success && message !== "No content available.") throw new Error(message);
    return body;
  }

  textOf(name) {
    return this.buffers.get(name) ?? this.box.read(name);
  }

  /** Opens a file, or types over it without saving. */
  async show(name, text = this.box.read(name)) {
    const file = this.box.path(name);
    const old = this.buffers.get(name);
    this.buffers.set(name, text);
    if (old === undefined) return this.ask("updateOpen", { openFiles: [{ file, fileContent: text }] });
    let [head, tail] = [0, 0];
    while (head < old.length && old[head] === text[head]) head++;
    while (tail < Math.min(old.length, text.length) - head && old.at(-1 - tail) === text.at(-1 - tail)) tail++;
    const change = {
      start: pointAt(old, head),
      end: pointAt(old, old.length - tail),
      newText: text.slice(head, text.length - tail),
    };
    return this.ask("updateOpen", { changedFiles: [{ fileName: file, textChanges: [change] }] });
  }

  async at(command, name, marked, more) {
    if (!this.buffers.has(name)) await this.show(name);
    const text = this.textOf(name);
    const index = text.indexOf(marked.replace("‸", ""));
    if (index === -1) throw new Error(`${name} has no ${marked}`);
    return this.ask(command, {
      file: this.box.path(name),
      ...pointAt(text, index + Math.max(0, marked.indexOf("‸"))),
      ...more,
    });
  }

  /** `name: text` for a span of the protocol. */
  describe({ file, start, end }) {
    const name = relative(this.box.folder, file);
    const text = this.textOf(name);
    return `${name}: ${text.slice(offsetAt(text, start), offsetAt(text, end))}`;
  }

  async errors(name) {
    if (!this.buffers.has(name)) await this.show(name);
    const file = this.box.path(name);
    const found = [
      ...(await this.ask("syntacticDiagnosticsSync", { file })),
      ...(await this.ask("semanticDiagnosticsSync", { file })),
    ];
    return found.map((each) => ({
      ...each,
      shown: `${each.code} ${this.describe({ file, ...each }).slice(name.length + 2)}: ${each.text}`,
    }));
  }

  async messages(name) {
    return (await this.errors(name)).map(({ shown }) => shown);
  }

  async fixesFor(name, { start, end, code }) {
    return this.ask("getCodeFixes", {
      file: this.box.path(name),
      startLine: start.line,
      startOffset: start.offset,
      endLine: end.line,
      endOffset: end.offset,
      errorCodes: [code],
    });
  }

  /** The texts that some edits give, by file. */
  edited(edits) {
    return Object.fromEntries(
      edits.map(({ fileName, textChanges }) => {
        const name = relative(this.box.folder, fileName);
        const text = existsSync(fileName) ? this.textOf(name) : "";
        const spans = textChanges
          .map(({ start, end, newText }) => [offsetAt(text, start), offsetAt(text, end), newText])
          .sort(([a], [b]) => a - b);
        return [
          name,
          spans.reduceRight((all, [start, end, newText]) => all.slice(0, start) + newText + all.slice(end), text),
        ];
      }),
    );
  }

  /** The edited texts, or the reason for a refusal. */
  async rename(name, marked, newName) {
    const { info, locs } = await this.at("rename", name, marked);
    if (!info.canRename) return info.localizedErrorMessage;
    const changeOf = ({ start, end, prefixText = "", suffixText = "" }) => ({
      start,
      end,
      newText: prefixText + newName + suffixText,
    });
    return this.edited(locs.map(({ file, locs }) => ({ fileName: file, textChanges: locs.map(changeOf) })));
  }

  /** Some editors ask before they move a file, and others after. */
  async move(from, to, isMovedFirst) {
    const [oldFilePath, newFilePath] = [from, to].map((name) => this.box.path(name));
    if (isMovedFirst) {
      mkdirSync(dirname(newFilePath), { recursive: true });
      renameSync(oldFilePath, newFilePath);
    }
    return this.edited(await this.ask("getEditsForFileRename", { oldFilePath, newFilePath }));
  }
}

function pointAt(text, offset) {
  const lines = text.slice(0, offset).split("\n");
  return { line: lines.length, offset: lines.at(-1).length + 1 };
}

function offsetAt(text, { line, offset }) {
  return (
    text
      .split("\n")
      .slice(0, line - 1)
      .reduce((sum, each) => sum + each.length + 1, 0) +
    offset -
    1
  );
}

module.exports = { Editor };
