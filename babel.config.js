module.exports = {
  only: ["./examples"],
  presets: ["@babel/preset-typescript", ["@babel/preset-react", { runtime: "automatic" }]],
  // With the package installed, and the config beside this file, it is just: plugins: ["bulk-importer"]
  plugins: [[require.resolve("babel-plugin-bulk-importer"), { config: "./examples/app/.bulkrc.json" }]],
};
