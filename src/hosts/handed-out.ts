/** In the environment, because Jest reads its config in one process and compiles in others. */
const VARIABLE = "BULK_IMPORTER_FINGERPRINTS";
const MOST = 200;

const handedOut = (): string[] => process.env[VARIABLE]?.split(",") ?? [];

export function handOut(fingerprint: string): string {
  process.env[VARIABLE] = [...new Set([...handedOut(), fingerprint])].slice(-MOST).join();
  return fingerprint;
}

/** Whether a tool's config has asked for this fingerprint, and so has it in its cache key. */
export function wasHandedOut(fingerprint: string): boolean {
  return handedOut().includes(fingerprint);
}
