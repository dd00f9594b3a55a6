export { expand, type ExpandOptions, type ExpandResult } from "../hosts/api";
export type { SourceMap } from "../emit/text/source-map";
