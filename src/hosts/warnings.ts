import type { Plan } from "../plan/plan";
import { buildError } from "../problems/build-error";
import type { Project } from "../project/project";

const warned = new WeakMap<Project, Set<string>>();

export function warnOnce(project: Project, message: string): void {
  const messages = warned.get(project) ?? new Set();
  if (messages.size < messages.add(message).size) console.warn(`bulk-importer: ${message}`);
  warned.set(project, messages);
}

/** Shows what is doubtful about the exporters that a file imports, such as a glob that matches nothing. */
export function warnOfSources({ replacements }: Plan, project: Project): void {
  for (const { bulk } of replacements) {
    for (const warning of bulk.exporter.warnings) warnOnce(project, buildError([warning]).message);
  }
}
