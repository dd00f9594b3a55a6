import type { Location, Problem } from "../../problems/problem";
import type { Project } from "../../project/project";
import { wasHandedOut } from "../handed-out";

/** Next.js runs Babel with a loader of its own, which passes over what a plugin has read. */
export function nextProblems({ latest: { inputs, fingerprint } }: Project, location: Location): Problem[] {
  if (inputs.size === 0 || (!process.env.TURBOPACK && wasHandedOut(fingerprint))) return [];
  const cause =
    "Next.js caches what Babel gives without following the bulk config, so an edit to it would leave stale code.";
  const fix = `Wrap the config in next.config.js. Babel is then not needed for bulk imports:
  import withBulkImporter from "babel-plugin-bulk-importer/next";
  export default withBulkImporter(nextConfig);`;
  return [{ code: "BULK_STALE_CACHE", location, cause, fix }];
}
