/** `"a"`, `["a", "b"]` to rename, `["a", "_"]` to mask, or `"_"` for every named export. */
export type BulkSelector = string | readonly [name: string, as: string];

export interface BulkEntryOptions {
  /** Offer the names as types only. */
  type?: boolean;
  /** Import each name from the module that defines it, or as the default export of a path such as `lodash/{name}`. */
  direct?: boolean | `${string}{name}${string}`;
  /** Globs for the files that a glob leaves out, relative to the config. */
  exclude?: readonly string[];
  /** The extension that a glob or `direct` writes for the project's own code files, such as `.js`; empty for none. */
  extension?: "" | `.${string}`;
}

/** A source with its selectors, or one ES import statement. No selectors make it a side effect. */
export type BulkEntry =
  | readonly [source: string, selectors: readonly BulkSelector[], options?: BulkEntryOptions]
  | `${string}import${string}`;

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
