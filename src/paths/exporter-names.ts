export function exporterName(key: string): string {
  return key.replaceAll(".", "/");
}

/** The exporter that a module specifier names, if it is a bulk import. */
export function exporterIn(specifier: string, prefix: string): string | undefined {
  const isBulk = specifier.startsWith(prefix) && specifier[prefix.length] === "/";
  return isBulk ? exporterName(specifier.slice(prefix.length + 1)) : undefined;
}

/** The global namespace in which the generated declarations keep their imports. */
export function holderOf(prefix: string): string {
  return `__${prefix.replace(/\W/g, "_")}`;
}

export const PACKAGE = "babel-plugin-bulk-importer";
/** The name of the editor plugin in a tsconfig. */
export const PLUGIN_NAME = `${PACKAGE}/typescript`;
