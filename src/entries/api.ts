export { expand, type ExpandOptions, type ExpandResult, type SourceMap } from "../hosts/api";
