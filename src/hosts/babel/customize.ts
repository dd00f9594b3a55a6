import type * as Babel from "@babel/core";
import { projectsIn } from "../../project/babel-options";
import type { Project } from "../../project/project";
import { askLoader, type ResolvingLoader } from "../ask-host";
import { addInputs, type Dependent } from "../loader-inputs";
import { TRACKED_BY_HOST } from "./declare-inputs";
import { BARRELS } from "./delivery";

interface BabelLoaderContext extends Dependent, ResolvingLoader {
  _compilation?: object;
}

interface Overrides {
  config(
    this: BabelLoaderContext,
    config: Babel.PartialConfig,
    input: { source: string },
  ): Promise<Babel.TransformOptions>;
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
      const withKey = (key: string, more?: object): Babel.TransformOptions => ({
        ...options,
        caller: { ...options.caller!, [TRACKED_BY_HOST]: key, ...more } as Babel.TransformCaller,
      });
      const projects = projectsIn((await babel.loadOptionsAsync(withKey(""))) ?? {});
      // `caller` is part of the key of `cacheDirectory`.
      const key = projects.map((project) => track(this, project, source)).join();
      const hosts = await Promise.all(
        projects.flatMap(({ latest }) => (latest.mayConcern(source) && askLoader(this, latest)) || []),
      );
      return withKey(
        key,
        hosts.length > 0
          ? { [BARRELS]: JSON.stringify(Object.assign({}, ...hosts.map(({ barrels }) => barrels))) }
          : {},
      );
    },
  };
}

function track(loader: BabelLoaderContext, project: Project, source: string): string {
  if (loader._compilation === undefined || checkedFor.get(project)?.deref() !== loader._compilation) {
    project.refresh();
    if (loader._compilation) checkedFor.set(project, new WeakRef(loader._compilation));
  }
  const snapshot = project.latest;
  addInputs(loader, snapshot, snapshot.mayConcern(source));
  return snapshot.mayConcern(source) ? snapshot.fingerprint : snapshot.prefix!;
}
