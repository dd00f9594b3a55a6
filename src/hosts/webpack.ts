import type * as Babel from "@babel/core";
import { projectsIn } from "../project/babel-options";
import type { Project } from "../project/project";
import { TRACKED_BY_HOST } from "./babel/declare-inputs";

interface LoaderContext {
  _compilation?: object;
  addDependency(file: string): void;
  addContextDependency(folder: string): void;
  addMissingDependency(path: string): void;
}

interface Overrides {
  config(this: LoaderContext, config: Babel.PartialConfig, input: { source: string }): Promise<Babel.TransformOptions>;
}

const checkedFor = new WeakMap<Project, WeakRef<object>>();

/**
 * babel-loader's `customize` hook. It registers the inputs before Babel runs, so that they are watched
 * after an error too, and it adds what Babel cannot declare: folders, and files that do not exist yet.
 */
export function customize(babel: {
  loadOptionsAsync(options: Babel.TransformOptions): Promise<object | null>;
}): Overrides {
  return {
    async config({ options }, { source }) {
      const withKey = (key: string): Babel.TransformOptions => ({
        ...options,
        caller: { ...options.caller!, [TRACKED_BY_HOST]: key } as Babel.TransformCaller,
      });
      const projects = projectsIn((await babel.loadOptionsAsync(withKey(""))) ?? {});
      // `caller` is part of the key of `cacheDirectory`.
      return withKey(projects.map((project) => track(this, project, source)).join());
    },
  };
}

function track(loader: LoaderContext, project: Project, source: string): string {
  if (loader._compilation === undefined || checkedFor.get(project)?.deref() !== loader._compilation) {
    project.refresh();
    if (loader._compilation) checkedFor.set(project, new WeakRef(loader._compilation));
  }
  const { prefix, inputs, files, configProbes, fingerprint } = project.latest;
  // Any other file depends on the prefix alone, and is spared when a source changes.
  if (prefix !== undefined && !source.includes(`${prefix}/`)) {
    for (const { path } of configProbes) loader.addDependency(path);
    return prefix;
  }
  for (const file of files) loader.addDependency(file);
  for (const folder of inputs.globRoots) loader.addContextDependency(folder);
  for (const path of inputs.absent) loader.addMissingDependency(path);
  return fingerprint;
}
