type Globals = typeof import("globals");

let wellKnown: Set<string> | undefined;
let ofTests: Set<string> | undefined;

function lists(): Globals {
  return require("globals") as Globals;
}

function namesOf(...environments: (keyof Globals)[]): Set<string> {
  return new Set(environments.flatMap((environment) => Object.keys(lists()[environment])));
}

/** A global of the language, of browsers or of Node. */
export function isWellKnownGlobal(name: string): boolean {
  return (wellKnown ??= namesOf("builtin", "browser", "node")).has(name);
}

const UTILITY_TYPES = new Set(
  `Awaited Capitalize ConstructorParameters Exclude Extract InstanceType Iterable Lowercase NoInfer NonNullable Omit
  Parameters Partial Pick PromiseLike PropertyKey Readonly ReadonlyArray Record Required ReturnType Uncapitalize Uppercase`.split(
    /\s+/,
  ),
);

/** One of the types that TypeScript itself provides, and that has no value. */
export function isUtilityType(name: string): boolean {
  return UTILITY_TYPES.has(name);
}

function isLanguageGlobal(name: string): boolean {
  return Object.hasOwn(lists().builtin, name);
}

export function isNodeGlobal(name: string): boolean {
  return Object.hasOwn(lists().node, name);
}

export function isTestGlobal(name: string): boolean {
  return (ofTests ??= namesOf("jest", "mocha", "vitest")).has(name);
}

/** The members of one of the language's own objects; nothing for any other path. */
export function membersOf(path: string[]): string[] | undefined {
  if (!isLanguageGlobal(path[0]!) || path[0] === "globalThis") return undefined;
  let object: unknown = globalThis;
  for (const step of path) object = Object.getOwnPropertyDescriptor(Object(object), step)?.value;
  if (Object(object) !== object) return undefined;
  const ofEveryFunction = typeof object === "function" ? ["length", "name", "prototype"] : ["constructor"];
  return Object.getOwnPropertyNames(object).filter((name) => !ofEveryFunction.includes(name));
}

let ofAnyHost: Set<string> | undefined;

/** A global of the language, browsers, Node, workers or the usual test runners. */
export function isHostGlobal(name: string): boolean {
  ofAnyHost ??= namesOf("worker", "serviceworker", "sharedWorker", "audioWorklet", "jasmine", "qunit")
    .add("cy")
    .add("Cypress");
  return isWellKnownGlobal(name) || isTestGlobal(name) || ofAnyHost.has(name);
}

const TEST_LIBRARY =
  /(^|[@/:-])(vitest|jest|mocha|jasmine|qunit|chai|sinon|cypress|playwright|ava|tape?|uvu|expect|assert|test|testing)($|[/-])/;

/** Whether a package's `describe` or `expect` is what a test means by that name. */
export function isTestLibrary(specifier: string): boolean {
  return TEST_LIBRARY.test(specifier);
}
