const { join } = require("node:path");
const MinimizerPlugin = require("minimizer-webpack-plugin");

const bundle = (name, target) => ({
  name,
  target,
  mode: "production",
  context: __dirname,
  entry: { [name]: `./src/${name}.tsx` },
  output: { path: join(__dirname, "dist") },
  // Terser: the built-in minifier of webpack 5.114 leaves react-dom rendering nothing.
  optimization: { minimizer: [new MinimizerPlugin()] },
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
