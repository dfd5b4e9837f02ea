import { readFileSync } from "node:fs";
import { codeOf, FileFault, InputError, reasonOf } from "../errors.ts";
import { decodeText } from "../tables/text-file.ts";

/** Of run folders, baselines and histories. A later version must still open this one. */
export const FORMAT_VERSION = 1;

/** Refuses what is not a file of this format, or is from a later release. */
export function requireFormat(
  path: string,
  format: string,
  found: { format?: unknown; format_version?: unknown } | null,
): void {
  const version = Number(found?.format_version);
  if (found?.format !== format || !(version >= 1))
    throw new InputError(`${path} is not a ${format.replace("-", " ")} file.`);
  if (version > FORMAT_VERSION)
    throw new InputError(`${path} has format version ${version}, from a later release. Upgrade bulbcheck.`);
}

export function unreadable(path: string, error: unknown): InputError {
  if (error instanceof InputError) return error;
  const plain = codeOf(error) || error instanceof FileFault;
  return new InputError(
    `Cannot read ${path}: ${plain ? reasonOf(error) : `it is damaged (${reasonOf(error)})`}.`,
  );
}

export function readVersionedJson<T>(path: string, format: string): T {
  let value: T & { format?: unknown };
  try {
    value = JSON.parse(decodeText(readFileSync(path)));
  } catch (error) {
    throw unreadable(path, error);
  }
  requireFormat(path, format, value);
  return value;
}
