import { renderToStaticMarkup } from "react-dom/server";
import { App } from "./app";

const html = renderToStaticMarkup(<App />);
console.log(
  html
    .split(/<[^>]+>/)
    .filter(Boolean)
    .join("\n"),
);
