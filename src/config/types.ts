/** `"a"`, `["a", "b"]` to rename, `["a", "_"]` to mask, or `"_"` for every named export. */
export type BulkSelector = string | readonly [name: string, as: string];

type Case = "camel" | "pascal" | "kebab" | "snake";

export interface BulkEntryOptions {
  /** Offer the names as types only. */
  type?: boolean;
  /** Import each name from the module that defines it, in every tool or `per-host`, or as the default export of a path such as `lodash/{name}`. */
  direct?: boolean | "per-host" | `${string}{name${"" | `:${Case}`}}${string}`;
  /** A template for the name of each default export of a glob, such as `Icon{name:pascal}` or `{path:pascal}`. */
  as?: string;
  /** Templates for the side effects that follow each name which a file uses, such as `kit/{name:kebab}/style.css`. */
  also?: string | readonly string[];
  /** Globs for the files that a glob leaves out, relative to the config. */
  exclude?: readonly string[];
  /** The extension that a glob or `direct` writes for the project's own code files, such as `.js`; empty for none. */
  extension?: "" | `.${string}`;
}

/** A module whose default export is meant, or an export with the side effects that go with it. */
export type BulkResolved =
  | string
  | { from: string; name?: string; sideEffects?: unknown }
  | { path: string; importName?: string; sideEffects?: unknown };

type Resolve = (
  name: string,
) => BulkResolved | null | undefined | void | false | Promise<BulkResolved | null | undefined | void | false>;

/** Is asked about each free name that nothing else provides. It has the shapes that unplugin-auto-import takes. */
export type BulkResolver = Resolve | { type?: string; resolve: Resolve };

/** A source with its selectors, one ES import statement, or resolvers. No selectors make it a side effect. */
export type BulkEntry =
  | readonly [source: string, selectors: readonly BulkSelector[], options?: BulkEntryOptions]
  | `${string}import${string}`
  | BulkResolver
  | readonly BulkResolver[];

export type BulkExporter = readonly BulkEntry[];

export interface BulkSettings {
  $schema?: string;
  /** What bulk imports start with. The default is `bulk`. */
  $prefix?: string;
  /** Configs to merge in first, by path from this one. */
  $import?: string | readonly string[];
  /** The project's own globals. Once it is set, a file with a bare import may use no other unbound value. */
  $globals?: readonly string[];
}

/** Every key that is not a setting is an exporter. */
export interface BulkConfig extends BulkSettings {
  [exporter: string]: BulkExporter | string | readonly string[] | undefined;
}

/** A config with the keys `Keys`. An index signature alone could not tell settings from exporters. */
export type CheckedConfig<Keys extends string> = {
  [Key in Keys]: Key extends keyof BulkSettings ? BulkSettings[Key] : Key extends `$${string}` ? never : BulkExporter;
};

export interface PluginOptions {
  /** A path or the config itself, relative to the Babel config that lists the plugin. */
  config?: string | BulkConfig;
}

export interface ToolOptions {
  /** A path from `cwd`, or the config itself. By default each file has the nearest. */
  config?: string | BulkConfig;
  /** By default the tool's own root. */
  cwd?: string;
  /** Keeps the generated declarations fresh: `true`, or their folder. */
  types?: boolean | string;
}
