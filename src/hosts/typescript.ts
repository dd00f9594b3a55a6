import type ts from "typescript";
import { completions } from "../typescript/editor/completions";
import { diagnostics } from "../typescript/editor/diagnostics";
import { fixes } from "../typescript/editor/fixes";
import { moveFile } from "../typescript/editor/move-file";
import { navigation } from "../typescript/editor/navigation";
import { rename } from "../typescript/editor/rename";
import { serviceFor } from "../typescript/editor/service";

const served = new WeakSet<object>();

/** The module that tsserver loads for `compilerOptions.plugins`. */
export function editorPlugin({ typescript }: { typescript: object }): object {
  return {
    create(info: ts.server.PluginCreateInfo): ts.LanguageService {
      // tsserver asks again each time that it reloads a tsconfig, with the service that it got before.
      if (served.has(info.project)) return info.languageService;
      served.add(info.project);
      return serviceFor(typescript as typeof ts, info, (editor) =>
        [diagnostics, navigation, completions, fixes, rename, moveFile].map((feature) => feature(editor)),
      );
    },
  };
}
