import { basename, extname } from "node:path";
import { decode, decodeLoosely } from "../inputs/decode";
import type { Inputs } from "../inputs/inputs";
import { statOf } from "../inputs/probe";
import { CODE_FILE } from "../paths/file-kinds";
import { positionAt } from "../problems/lines";
import { fail, firstLineOf } from "../problems/problem";
import type { Document } from "./document";
import { MOST_CONFIG_BYTES } from "./limits";
import { readJson } from "./read-json";

/** Reads one config file of any form. Its `value` is undefined when the file holds no config. */
export function readDocument(file: string, inputs: Inputs): Document {
  const bytes = admit(file, inputs);
  const text = decode(bytes) ?? refuseEncoding(file, bytes);
  try {
    if (CODE_FILE.test(file)) {
      const { readCode } = require("./read-code") as typeof import("./read-code");
      return readCode(file, text, Buffer.byteLength(text) === bytes.length, inputs);
    }
    if (basename(file) === "package.json") return readJson(file, text, "bulk");
    if (/^\.jsonc?$/.test(extname(file))) return readJson(file, text);
    return /^\.ya?ml$/.test(extname(file)) ? readYaml(file, text) : readJsonOrYaml(file, text);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return fail("BULK_LIMIT", { file }, "The config's brackets nest too deep to read.", "Remove the extra brackets.");
  }
}

/** Tracks a config file and returns its bytes, unless it is too large or cannot be read. */
export function admit(file: string, inputs: Inputs): Buffer {
  if ((statOf(file)?.size ?? 0) >= MOST_CONFIG_BYTES) {
    inputs.trackSize(file);
    fail(
      "BULK_LIMIT",
      { file },
      "The config reaches the limit of 10 MB.",
      'Use wildcards ("_") or globs in place of long lists.',
    );
  }
  try {
    const bytes = inputs.readTracked(file);
    // The config's meaning stands in the fingerprint, not its comments and layout.
    if (basename(file) !== "package.json") inputs.fingerprintParts.delete(file);
    return bytes;
  } catch (error) {
    return fail(
      "BULK_CONFIG_UNREADABLE",
      { file },
      `The config cannot be read: ${firstLineOf(error)}`,
      "Check the file's permissions.",
    );
  }
}

function refuseEncoding(file: string, bytes: Buffer): never {
  const text = decodeLoosely(bytes);
  const start = positionAt(text, Math.max(0, text.indexOf("\ufffd")));
  const cause = "The config is neither UTF-8 nor UTF-16, so this character could mean several things.";
  return fail("BULK_CONFIG_UNREADABLE", { file, text, start }, cause, "Save it as UTF-8.");
}

function readYaml(file: string, text: string): Document {
  return (require("./read-yaml") as typeof import("./read-yaml")).readYaml(file, text.replace(/\r(?!\n)/g, "\n"));
}

/** YAML would take a `//` comment for a key, so what looks like JSON is read as JSON first. */
function readJsonOrYaml(file: string, text: string): Document {
  if (!/^\s*(\{|\/[/*])/.test(text)) return readYaml(file, text);
  try {
    return readJson(file, text);
  } catch (jsonError) {
    const isFlowStyleYaml = /^\s*\{\s*[^"\s]/.test(text) && !/(^|[\s,[\]{}])\/[/*]/.test(text);
    if (!isFlowStyleYaml) throw jsonError;
    return readYaml(file, text);
  }
}
