import type { ConfigAPI, PluginObj } from "@babel/core";
import { declare } from "@babel/helper-plugin-utils";
import { requestFrom } from "../../config/request";
import type { PluginOptions } from "../../config/types";
import { exporterIn } from "../../paths/exporter-names";
import { rememberProject } from "../../project/babel-options";
import { projectFor } from "../../project/project";
import { declareInputs } from "./declare-inputs";
import { checkExports, deferExportCheck, expandBulkImports } from "./pass";

export const plugin = declare((api, options: PluginOptions, folder): PluginObj => {
  api.assertVersion("^7.22.0 || ^8.0.0-0");
  const project = projectFor(requestFrom(options, folder));
  const name = declareInputs(api as ConfigAPI, project);

  const hooks: PluginObj = {
    name,
    manipulateOptions: (_, parserOptions: object) => deferExportCheck(parserOptions),
    // Before any visitor runs, so that every other plugin sees plain imports, in any order.
    pre(file) {
      if (!file.code || project.latest.mayConcern(file.code)) expandBulkImports(file, project, api.version);
      checkExports(file, api.version);
    },
    visitor: {
      // What is left for the traversal: a bulk import that another plugin has added since.
      ImportDeclaration(path, { file }) {
        if (exporterIn(path.node.source.value, project.latest.prefix!) === undefined || !path.parentPath.isProgram())
          return;
        for (const statement of expandBulkImports(file, project, api.version)) path.requeue(statement);
        path.skip();
      },
    },
  };
  rememberProject(project, hooks.pre!);
  return hooks;
}) as (api: object, options: PluginOptions | null | undefined, folder: string) => object;

// babel-jest's cache key is the JSON of Babel's options.
Object.assign(plugin, { toJSON: (): string => (require("./jest") as typeof import("./jest")).cacheKey(plugin) });
