export type {
  BulkConfig,
  BulkEntry,
  BulkEntryOptions,
  BulkExporter,
  BulkResolved,
  BulkResolver,
  BulkSelector,
  BulkSettings,
} from "../config/types";
export { defineConfig, fingerprint, type FingerprintOptions } from "../hosts/config";
