export const MOST_CONFIG_BYTES = 10_000_000;
export const MOST_SELECTORS = 200_000;
export const MOST_NESTING = 100;
