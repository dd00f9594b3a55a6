const js = require("@eslint/js");
const { defineConfig, globalIgnores } = require("eslint/config");
const globals = require("globals");
const typescript = require("typescript-eslint");
const bulkImporter = require("babel-plugin-bulk-importer/eslint");

module.exports = defineConfig(
  globalIgnores(["**/dist", "**/bulk-types", "fixtures"]),
  js.configs.recommended,
  { files: ["**/*.js"], languageOptions: { sourceType: "commonjs", globals: globals.node } },
  { files: ["test/**"], languageOptions: { globals: globals.mocha } },
  {
    files: ["src/**/*.ts"],
    extends: [typescript.configs.recommended],
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      // Heavy libraries are required where they are needed, to keep them out of start-up.
      "@typescript-eslint/no-require-imports": "off",
    },
  },
  {
    files: ["examples/**/*.tsx"],
    extends: [typescript.configs.recommended, bulkImporter.configs.recommended],
    languageOptions: { globals: globals.browser },
    rules: { "no-undef": "error" },
  },
);
