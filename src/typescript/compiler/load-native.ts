import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { NativeModule } from "./native-api";
import { fromFirstApi, type FirstModule } from "./native-first";
import type { NativeRequest } from "./native-request";

/** TypeScript 7's API, and what a file system hook returns to leave a file to the compiler. */
export async function loadNative(
  root: string,
  request: NativeRequest,
): Promise<{ native: NativeModule; useOS?: symbol }> {
  const manifest = join(root, "package.json");
  const { name, exports } = require(manifest) as { name: string; exports: object };
  const load = (entry: string): Promise<unknown> =>
    import(pathToFileURL(createRequire(manifest).resolve(`${name}/${entry}`)).href);
  if (!("./sync" in exports)) return { native: fromFirstApi((await load("unstable/sync")) as FirstModule, request) };
  const [native, { serverFS }] = (await Promise.all([load("sync"), load("fs")])) as [
    NativeModule,
    { serverFS: { useOS: symbol } },
  ];
  return { native, useOS: serverFS.useOS };
}
