const assert = require("node:assert/strict");
const { cpSync, statSync } = require("node:fs");
const { join } = require("node:path");
const { root } = require("../support/babel");
const { Sandbox } = require("../support/sandbox");
const { withPage } = require("./browser");

const BY_HAND = {
  "app.tsx": `import sum from "lodash-es/sum.js";
    import { useState, type FC } from "react";
    import { formatDuration } from "date-fns/formatDuration";
    import { Button } from "./components/Button";
    import Card from "./components/Card";`,
  "components/Button.tsx": 'import type { FC } from "react";',
};

function copyOfExample() {
  const packages = [
    "webpack",
    "minimizer-webpack-plugin",
    "babel-loader",
    "@babel",
    "react",
    "react-dom",
    "lodash-es",
    "date-fns",
  ];
  const box = new Sandbox({ "package.json": {} }).install(packages);
  for (const path of ["examples/app", "babel.config.js"])
    cpSync(join(root, path), box.path(path), { recursive: true, filter: (from) => !from.endsWith("dist") });
  return box;
}

function bundleOf(box) {
  const script =
    'require("webpack")(require("./examples/app/webpack.config.js")[1], (error, stats) => console.log(error ?? stats.toString("errors-only")))';
  assert.equal(box.node(["-e", script]).output.trim(), "");
  return box.path("examples/app/dist/browser.js");
}

describe("the example's production bundle", () => {
  let bundle;
  before(() => (bundle = bundleOf(copyOfExample())));

  it("is no larger than that of its hand-written twin", () => {
    const twin = copyOfExample();
    twin.write({ "babel.config.js": twin.read("babel.config.js").replace(/^ *plugins: .*$/m, "") });
    for (const [name, imports] of Object.entries(BY_HAND)) {
      const body = twin.read(`examples/app/src/${name}`).replace(/import "bulk.*\n/g, "");
      twin.write({
        [`examples/app/src/${name}`]: imports + body.replace("sqrt(", "Math.sqrt(").replace("ceiling(", "Math.ceil("),
      });
    }
    const [ours, theirs] = [bundle, bundleOf(twin)].map((file) => statSync(file).size);
    assert.ok(ours <= theirs, `${ours} bytes against ${theirs}`);
  });

  it("works in Chromium", () =>
    withPage(async (page) => {
      await page.addScriptTag({ path: bundle });
      assert.equal(await page.textContent("#root-of"), "the square root of 529 is 23");
      await page.click("button");
      await page.waitForSelector("text=the square root of 576 is 24");
    }));
});
