const { existsSync, statSync } = require("node:fs");
const { dirname, join } = require("node:path");
const { babel, optionsFor } = require("../support/babel");

function moduleOf(source, file) {
  if (!source.startsWith(".")) return source;
  const path = join(dirname(file), source);
  const endings = ["", ".ts", ".tsx", "/index.ts", "/index.tsx"];
  return (
    endings.map((ending) => join(path + ending)).find((each) => existsSync(each) && statSync(each).isFile()) ?? path
  );
}

/** A file's imports, read without any of the plugin's code: `local = export of module`, sorted. */
function bindingsOf(code, file) {
  const imports = babel
    .parseSync(code, optionsFor(file, code))
    .program.body.filter(({ type }) => type === "ImportDeclaration");
  const exportOf = ({ type, imported }) => imported?.name ?? (type === "ImportDefaultSpecifier" ? "default" : "*");
  return imports
    .flatMap(({ specifiers, source }) =>
      specifiers.map((each) => `${each.local.name} = ${exportOf(each)} of ${moduleOf(source.value, file)}`),
    )
    .sort();
}

module.exports = { bindingsOf };
