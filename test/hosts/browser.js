const { existsSync } = require("node:fs");
const { delimiter, join } = require("node:path");
const { toolchain } = require("../support/babel");

function findChromium() {
  const names = ["chromium", "chromium-browser", "google-chrome"];
  const found = process.env.PATH.split(delimiter)
    .flatMap((folder) => names.map((name) => join(folder, name)))
    .find(existsSync);
  if (!found) throw new Error("These tests need Chromium on PATH.");
  return found;
}

async function withPage(use) {
  const browser = await toolchain("hosts")("playwright-core").chromium.launch({
    executablePath: findChromium(),
    args: ["--disable-quic"],
  });
  try {
    await use(await browser.newPage());
  } finally {
    await browser.close();
  }
}

module.exports = { withPage };
