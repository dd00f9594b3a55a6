export const TYPESCRIPT_FILE = /\.[cm]?tsx?$/;

export const DECLARATION_FILE = /\.d\.[cm]?ts$/;

export const CODE_FILE = /\.[cm]?[jt]sx?$/;

export const STYLESHEET = /\.(css|s[ac]ss|less|styl|pcss)(\.[jt]s)?(\?|$)/;
/** Files of other languages that hold import statements. */
export const COMPONENT_FILE = /\.(vue|svelte|astro|mdx)$/;
/** Those of them whose bulk imports are expanded. */
export const FRAMEWORK_FILE = /\.(vue|svelte)$/;
export const TEST_FILE = /(^|[./_-])(test|spec|cy|e2e)s?\.[cm]?[jt]sx?$|(^|\/)(__tests__|tests?|spec|e2e)\//;

/** What Metro, and webpack's `resolve.extensions`, put before the extension of a platform's own version. */
const PLATFORM = /\.(android|ios|macos|native|tvos|visionos|web|windows)$/;

export function withoutExtension(file: string): string {
  return file.replace(/\.\w+$/, "");
}

/** `Button` for `Button.tsx` and `Button.ios.tsx` alike. */
export function sharedStem(file: string): string {
  return withoutExtension(file).replace(PLATFORM, "");
}

export function isPlatformFile(file: string): boolean {
  return PLATFORM.test(withoutExtension(file));
}
