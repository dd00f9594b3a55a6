const assert = require("node:assert/strict");
const { join } = require("node:path");
const { eventually } = require("../support/sandbox");
const { Scenario, frameworks } = require("./scenario");

const next = join(frameworks, "node_modules/next/dist/bin/next");
const env = { NEXT_TELEMETRY_DISABLED: "1" };
const REPORT = '[fromConfig, fromHelper, typeof fromWildcard, typeof fromGlob, typeof fromPackage].join(" ")';
// The packages are links, and Turbopack follows none out of its root.
const SETTINGS = 'turbopack: { root: "/" }, outputFileTracingRoot: "/", experimental: { agentUpgrade: false }';

function app(files) {
  const box = new Scenario({
    hasBabel: false,
    docs: ["next.config.mjs"],
    tools: ["next"],
    files: {
      "app/layout.js": "export default ({ children }) => <html><body>{children}</body></html>;",
      "app/page.js": `import "bulk/x";\nimport Client from "./client";\nexport default function Page() { return <><b>{${REPORT}}</b><Client /></>; }`,
      "app/client.js": `"use client";\nimport "bulk/x";\nimport { useState } from "react";\nexport default function Client() { return <i>{useState(${REPORT})[0]}</i>; }`,
    },
  }).install(["react", "react-dom"], frameworks);
  return box.write({
    "next.config.mjs": box.read("next.config.mjs").replace("reactStrictMode: true", SETTINGS),
    ...files,
  });
}

/** What the server component and the client component both show. */
function resultOf(html) {
  const [, server, client] = /<b>(.*?)<\/b><i>(.*?)<\/i>/.exec(html) ?? [];
  return server === client ? server : `${server}, but ${client}`;
}

for (const bundler of ["--turbopack", "--webpack"]) {
  describe(`/next with ${bundler}`, () => {
    const build = (box) => {
      const { status, output } = box.node([next, "build", bundler], { env });
      return status === 0 ? resultOf(box.read(".next/server/app/index.html")) : output;
    };

    it("builds fresh, with the cache of the last build", () => {
      const box = app();
      assert.equal(build(box), "1 1 undefined undefined undefined");
      const steps = box.steps([]).filter(({ name }) => !name.includes("removed"));
      for (const { files } of steps) box.write(files(true));
      assert.equal(build(box), "2 2 number number number");
      return box.takesNearerConfig((result) => assert.equal(build(box), result), "app");
    });

    it("stays fresh in the dev server", () => {
      const box = app();
      const current = async () => {
        const url = await eventually(
          () => /Local: +(\S+)[^]*Ready/.exec(box.log)?.[1],
          () => box.log,
        );
        return resultOf(await (await fetch(url)).text());
      };
      return box.staysFreshWhileRunning([next, "dev", bundler, "--hostname", "127.0.0.1", "--port", "0"], current, {
        skip: ["packages"],
        env,
        then: (reaches) => box.takesNearerConfig(reaches, "app"),
      });
    });

    it("stops the Babel plugin alone, and works beside it", () => {
      const box = app({ ".babelrc": { presets: ["next/babel"], plugins: ["bulk-importer"] } });
      const wrapped = box.read("next.config.mjs");
      assert.match(
        build(box.write({ "next.config.mjs": `export default { ${SETTINGS} };` })),
        /BULK_STALE_CACHE[^]*babel-plugin-bulk-importer\/next/,
      );
      assert.equal(build(box.write({ "next.config.mjs": wrapped })), "1 1 undefined undefined undefined");
    });
  });
}
