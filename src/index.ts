import type { ConfigAPI, PluginObj } from "@babel/core";
import { declare } from "@babel/helper-plugin-utils";
import { projectFor } from "./catalog/project";
import type { PluginOptions } from "./config/types";
import { exporterIn } from "./config/model";
import { useHostBabel, type HostBabel } from "./host-babel";
import { declareInputs, rememberProject } from "./hosts/babel";
import { requestFrom } from "./options";
import { checkExports, deferExportCheck, expandBulkImports, mayHaveBulkImports } from "./transform/pass";

const plugin = declare((api, options: PluginOptions, folder): PluginObj => {
  api.assertVersion("^7.22.0 || ^8.0.0-0");
  useHostBabel(api as unknown as HostBabel);
  const project = projectFor(requestFrom(options, folder));
  const name = declareInputs(api as ConfigAPI, project);

  return rememberProject(project, {
    name,
    manipulateOptions: (_, parserOptions: object) => deferExportCheck(parserOptions),
    // Before any visitor runs, so that every other plugin sees plain imports, in any order.
    pre(file) {
      if (mayHaveBulkImports(file, project)) expandBulkImports(file, project);
      checkExports(file);
    },
    visitor: {
      // What is left for the traversal: a bulk import that another plugin has added since.
      ImportDeclaration(path, { file }) {
        if (exporterIn(path.node.source.value, project.latest.prefix!) === undefined || !path.parentPath.isProgram())
          return;
        for (const statement of expandBulkImports(file, project)) path.requeue(statement);
        path.skip();
      },
    },
  });
}) as (api: object, options: PluginOptions | null | undefined, folder: string) => object;

export = Object.assign(plugin, {
  default: plugin,
  toJSON: (): string => (require("./hosts/jest") as typeof import("./hosts/jest")).cacheKey(plugin),
});
