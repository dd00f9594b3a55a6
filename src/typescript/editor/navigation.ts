import { spanInConfig } from "../../config/spans";
import { spanOf } from "../twin";
import type { Editor } from "./service";
import type { Overrides } from "./session";

/** Leads from `"bulk/x"` to its exporter in the config. */
export function navigation({ session, mapped }: Editor): Overrides {
  return {
    getDefinitionAndBoundSpan(name, position) {
      const twin = session.twinOf(name);
      const bulk = twin?.plan.imports.find(({ source }) => source.start! <= position && position < source.end!);
      const place = bulk && twin!.catalog?.config.exporters.get(bulk.exporterName)?.[0]?.place;
      if (!place?.document.file) return mapped.getDefinitionAndBoundSpan(name, position);
      const [start, end] = spanInConfig({ ...place, path: place.path.slice(0, 1) }, "key") ?? [0, 0];
      const { moduleElement: kind, unknown: containerKind } = session.typescript.ScriptElementKind;
      const definition = {
        fileName: session.introduce(place.document.file),
        textSpan: { start, length: end - start },
        kind,
        name: bulk!.specifier,
        containerKind,
        containerName: "",
      };
      return { textSpan: spanOf(bulk!.source), definitions: [definition] };
    },
  };
}
