import { createProxyLanguageService } from "@volar/typescript/lib/node/proxyLanguageService";
import type ts from "typescript";
import { ABOUT_THE_TEXT, AsWritten } from "./as-written";
import { Session, type Overrides } from "./session";
import { editsOutsideZones } from "./zone-edits";

const POLL_MS = 1000;

/** What each feature is given. */
export interface Editor {
  session: Session;
  asWritten: AsWritten;
  /** Volar's service: it asks the twins, and speaks of positions in the files. */
  mapped: ts.LanguageService;
}

/** Volar's own helper is not used: it stands back where another Volar plugin, such as Vue's, came first. */
export function serviceFor(
  typescript: typeof ts,
  info: ts.server.PluginCreateInfo,
  features: (editor: Editor) => Overrides[],
): ts.LanguageService {
  const session = new Session(typescript, info);
  const asWritten = new AsWritten(session);
  const { proxy: mapped, initialize } = createProxyLanguageService(
    overridden(session.base, editsOutsideZones(session)),
  );
  initialize(session.language);

  // An editor asks again only when it is told that something has changed.
  let hasChanged = false;
  const timer = setInterval(() => {
    if (session.sync() || hasChanged) info.project.refreshDiagnostics();
    hasChanged = false;
  }, POLL_MS).unref();

  const aboutTheText = ABOUT_THE_TEXT.map((method) => [
    method,
    (name: string, ...rest: unknown[]): unknown => {
      const twin = session.twinOf(name);
      return ((twin ? asWritten.serviceFor(name, twin) : session.base)[method] as Method)(name, ...rest);
    },
  ]);
  const service = overridden(mapped, {
    ...(Object.fromEntries(aboutTheText) as Overrides),
    ...(Object.assign({}, ...features({ session, asWritten, mapped })) as Overrides),
    toLineColumnOffset(name, position) {
      const twin = session.twinOf(name);
      if (twin) return asWritten.sourceFileOf(name, twin).getLineAndCharacterOfPosition(position);
      // A config is in no program.
      const script = session.base.getProgram()?.getSourceFile(name)
        ? undefined
        : info.project.projectService.getScriptInfo(name);
      const { line, offset } = script?.positionToLineOffset(position) ?? {};
      return script ? { line: line! - 1, character: offset! - 1 } : session.base.toLineColumnOffset!(name, position);
    },
    dispose: () => (clearInterval(timer), session.base.dispose()),
  });
  return new Proxy(service, {
    get(target, key: string) {
      const value: unknown = Reflect.get(target, key);
      if (typeof value !== "function" || !ASKS_THE_PROGRAM.test(key)) return value;
      return (...args: unknown[]): unknown => {
        hasChanged = session.sync(key.includes("Rename")) || hasChanged;
        return (value as Method)(...args);
      };
    },
  });
}

type Method = (...args: unknown[]) => unknown;

/** The requests of an editor. tsserver calls other methods in the middle of its own updates. */
const ASKS_THE_PROGRAM =
  /Diagnostics$|Completion|QuickInfo|Definition(AtPosition|AndBoundSpan)|References|Rename|CodeFix|Refactor|CallHierarchy|SignatureHelp|Implementation|InlayHints/;

function overridden(service: ts.LanguageService, overrides: Overrides): ts.LanguageService {
  return new Proxy(service, {
    get: (target, key): unknown => Reflect.get(Object.hasOwn(overrides, key) ? overrides : target, key),
    set: (_, key, value) => Reflect.set(overrides, key, value),
  });
}
