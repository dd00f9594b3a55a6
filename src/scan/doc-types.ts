import type * as t from "@babel/types";

const TYPE = /@(?!link|import)\w+\s*\{((?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*)\}/g;
const NAME = /(["'`]).*?\1|(?<![\w$.]|(?<!\.\.)\.)([A-Za-z_$][\w$]*)(?![\w$]|\??:)/g;
const DECLARED =
  /@(?:typedef|callback|template)\s*(?:\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\})?[\s*]*([\w$, ]+)|@import\b([^"']*)/g;

/** The names in the types of JSDoc comments, less those that the comments declare. */
export function namesInDocTypes(comments: readonly t.Comment[]): string[] {
  const text = comments
    .flatMap(({ type, value }) => (type === "CommentBlock" && value.startsWith("*") ? value : []))
    .join("\n");
  const declared = new Set(
    [...text.matchAll(DECLARED)].flatMap(([, own, imported]) => (own ?? imported!).split(/[^\w$]+/)),
  );
  const names = [...text.matchAll(TYPE)].flatMap(([, type]) =>
    [...type!.matchAll(NAME)].flatMap(([, , name]) => name ?? []),
  );
  return [...new Set(names)].filter((name) => !declared.has(name));
}
