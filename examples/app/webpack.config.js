const { join } = require("node:path");

const bundle = (name, target) => ({
  name,
  target,
  mode: "production",
  context: __dirname,
  entry: { [name]: `./src/${name}.tsx` },
  output: { path: join(__dirname, "dist") },
  resolve: { extensions: [".tsx", ".ts", ".js"] },
  module: {
    rules: [
      {
        test: /\.tsx?$/,
        loader: "babel-loader",
        options: { rootMode: "upward", customize: require.resolve("babel-plugin-bulk-importer/webpack") },
      },
    ],
  },
});

module.exports = [bundle("terminal", "node"), bundle("browser", "web")];
