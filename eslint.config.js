const js = require("@eslint/js");
const { defineConfig, globalIgnores } = require("eslint/config");
const globals = require("globals");
const typescript = require("typescript-eslint");
const bulkImporter = require("babel-plugin-bulk-importer/eslint");
const oneWay = require("./scripts/one-way");

module.exports = defineConfig(
  globalIgnores(["**/dist", "**/bulk-types", "fixtures"]),
  js.configs.recommended,
  { files: ["**/*.js"], languageOptions: { sourceType: "commonjs", globals: globals.node } },
  { files: ["test/**"], languageOptions: { globals: globals.mocha } },
  {
    files: ["src/**/*.ts"],
    extends: [typescript.configs.recommended],
    plugins: { layout: { rules: { "one-way": oneWay } } },
    rules: {
      "layout/one-way": "error",
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      // Heavy libraries are required where they are needed, to keep them out of start-up.
      "@typescript-eslint/no-require-imports": "off",
    },
  },
  {
    files: ["src/plan/**"],
    rules: {
      "no-restricted-imports": ["error", { patterns: ["node:*", "!node:path"] }],
      "no-restricted-globals": ["error", "Date", "performance", "process", "require"],
    },
  },
  {
    files: ["examples/**/*.tsx"],
    extends: [typescript.configs.recommended, bulkImporter.configs.recommended],
    languageOptions: { globals: globals.browser },
    rules: { "no-undef": "error" },
  },
);
