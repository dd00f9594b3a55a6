const { spawn } = require("node:child_process");
const { join } = require("node:path");
const { pathToFileURL } = require("node:url");
const { COMPILERS } = require("./compilers");

/** What TypeScript 7's language server shows over some words of a file's last line. */
async function hoversOnSeven(box, name, words) {
  const child = spawn(process.execPath, [join(COMPILERS[7], "bin/tsc"), "--lsp", "--stdio"], { cwd: box.folder });
  const pending = new Map();
  const send = (message) => {
    const body = JSON.stringify({ jsonrpc: "2.0", ...message });
    child.stdin.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
  };
  const ask = (method, params) =>
    new Promise((resolve) => send({ id: pending.set(pending.size + 1, resolve).size, method, params }));
  let unread = "";
  child.stdout.setEncoding("latin1").on("data", (chunk) => {
    unread += chunk;
    for (
      let head;
      (head = /^Content-Length: (\d+)\r\n\r\n/.exec(unread)) && unread.length >= head[0].length + +head[1];
    ) {
      const { id, method, result } = JSON.parse(unread.slice(head[0].length, head[0].length + +head[1]));
      unread = unread.slice(head[0].length + +head[1]);
      if (!method) pending.get(id)(result);
      else if (id !== undefined) send({ id, result: null });
    }
  });
  try {
    await ask("initialize", { processId: null, rootUri: pathToFileURL(box.folder).href, capabilities: {} });
    send({ method: "initialized", params: {} });
    const textDocument = {
      uri: pathToFileURL(box.path(name)).href,
      languageId: "typescript",
      version: 1,
      text: box.read(name),
    };
    send({ method: "textDocument/didOpen", params: { textDocument } });
    const lines = textDocument.text.split("\n");
    const at = (word) => ({
      textDocument,
      position: { line: lines.length - 1, character: lines.at(-1).indexOf(word) },
    });
    return await Promise.all(words.map(async (word) => (await ask("textDocument/hover", at(word))).contents.value));
  } finally {
    child.stdin.end();
    child.kill();
  }
}

module.exports = { hoversOnSeven };
