import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { dirname, extname, join } from "node:path";
import { locateSpan } from "../config/document";
import { loadsInText } from "../exports/loading";
import { importsTargets } from "../globs/aliased";
import { decodeLoosely } from "../inputs/decode";
import { Inputs } from "../inputs/inputs";
import { exporterIn, holderOf } from "../paths/exporter-names";
import { CODE_FILE, COMPONENT_FILE, DECLARATION_FILE } from "../paths/file-kinds";
import { isRelative, pathOf } from "../paths/specifiers";
import { quote } from "../problems/phrases";
import { fail, firstLineOf, type Problem } from "../problems/problem";
import { matchPattern } from "../resolve/modes";
import type { Manifest, Package } from "../resolve/packages";
import { leavesOf, publicSubpaths } from "../resolve/public-specifiers";
import { Resolver } from "../resolve/resolver";
import { forEachNode } from "../syntax/children";
import { parseSource } from "../syntax/parse";
import { specifiersIn, type Mention } from "../syntax/specifiers";

const ENTRY_FIELDS = [
  "main",
  "module",
  "browser",
  "react-native",
  "source",
  "svelte",
  "jsnext:main",
  "unpkg",
  "jsdelivr",
  "types",
  "typings",
  "typesVersions",
  "bin",
  "exports",
];

export function entryTargetsOf(manifest: Manifest): string[] {
  const targets = ENTRY_FIELDS.flatMap((field) => leavesOf(manifest[field as keyof Manifest]));
  return manifest.exports || "main" in manifest ? targets : [...targets, "index.js"];
}

/** The files of a package that its users can reach, and that still rest on bulk imports. */
export function publishedProblems({ root, manifest }: Package, prefix: string): { files: number; problems: Problem[] } {
  const shipped = new Set(packedFiles(root).map((name) => join(root, name)));
  const resolver = new Resolver(new Inputs());
  // An import of `./a.js` leads Node to that file, and TypeScript to its declarations.
  const filesAt = (path: string): string[] =>
    (["list", "types"] as const).flatMap((mode) => resolver.findFile(path, mode) ?? []);
  const isHidden = (file: string): boolean => {
    const subpaths = publicSubpaths({ root, manifest }, file).map((subpath) => `.${subpath}`);
    const closed = Object.entries(manifest.exports ?? {}).flatMap(([key, target]) => (target === null ? key : []));
    return (
      subpaths.length > 0 &&
      subpaths.every((subpath) => closed.some((key) => key === subpath || matchPattern(key, subpath) !== undefined))
    );
  };
  const reached = new Set(
    entryTargetsOf(manifest)
      .flatMap((target) =>
        target.includes("*")
          ? [...shipped].filter((file) => matchPattern(join(root, target), file) !== undefined && !isHidden(file))
          : join(root, target),
      )
      .flatMap(filesAt),
  );
  const problems: Problem[] = [];
  let files = 0;
  // The set grows while it is walked.
  for (const file of reached) {
    if (!shipped.has(file) || !(CODE_FILE.test(file) || COMPONENT_FILE.test(file) || extname(file) === "")) continue;
    files++;
    const text = decodeLoosely(readFileSync(file));
    const { specifiers, generatedName } = mentionsIn(text, file, holderOf(prefix));
    for (const { value } of specifiers) {
      const paths = isRelative(value)
        ? [pathOf(value, dirname(file))]
        : value.startsWith("#")
          ? importsTargets(value, root, resolver)
          : [];
      for (const next of paths.flatMap(filesAt)) reached.add(next);
    }
    const bulk = specifiers.find(({ value }) => exporterIn(value, prefix) !== undefined);
    const { start, value } = bulk ?? generatedName ?? {};
    if (start === undefined) continue;
    const fix = DECLARATION_FILE.test(file)
      ? "Emit declarations with `bulk-importer tsc`."
      : "Build it with the plugin or `bulk-importer tsc`, point the entry fields at that output, or eject the file.";
    const cause = `This file is published with ${bulk ? "the bulk import" : "the generated name"} ${quote(value!)}, which the package's users cannot resolve.`;
    problems.push({ code: "BULK_PUBLISHED", cause, fix, location: locateSpan(file, text, [start, start]) });
  }
  if (files === 0)
    fail(
      "BULK_FILE_UNREADABLE",
      { file: join(root, "package.json") },
      "No file that the entry fields name would be published.",
      "Build the package first, or correct `files`.",
    );
  return { files, problems };
}

function packedFiles(root: string): string[] {
  const { stdout, stderr } = spawnSync("npm pack --dry-run --json --ignore-scripts", {
    cwd: root,
    shell: true,
    encoding: "utf8",
    maxBuffer: Infinity,
  });
  try {
    // Some versions of npm run `prepare` all the same, and it may print.
    const [{ files }] = Object.values(JSON.parse(stdout.slice(stdout.search(/^[[{]$/m))) as object) as [
      { files: { path: string }[] },
    ];
    return files.map(({ path }) => path);
  } catch {
    return fail(
      "BULK_FILE_UNREADABLE",
      { file: join(root, "package.json") },
      `npm pack failed: ${firstLineOf(stderr)}`,
      "Make `npm pack --dry-run` work.",
    );
  }
}

/** The modules that a file names in any way, and its first use of the generated declarations. */
function mentionsIn(text: string, file: string, holder: string): { specifiers: Mention[]; generatedName?: Mention } {
  const specifiers: Mention[] = [...text.matchAll(/^\/\/\/\s*<reference\s+path=["'](.*?)["']/gm)].map((match) => ({
    value: `./${match[1]}`,
    start: match.index,
  }));
  let generatedName: Mention | undefined;
  try {
    const { program } = parseSource(text, file, { attachComment: false }).ast;
    specifiers.push(...specifiersIn(program));
    forEachNode(program, (node) => {
      if (node.type === "Identifier" && node.name === holder) generatedName ??= { value: holder, start: node.start! };
    });
  } catch {
    specifiers.push(...loadsInText(text).map(({ from }) => ({ value: from, start: text.indexOf(from) })));
  }
  return { specifiers, generatedName };
}
