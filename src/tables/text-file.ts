import { readFileSync, statSync } from "node:fs";
import { InputError, reasonOf } from "../errors.ts";
import { formatBytes } from "../format.ts";

function encodingOf(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  // Without a mark, UTF-16 shows in the zero half of each ASCII character.
  if (bytes[0] && bytes[1] === 0 && bytes[3] === 0) return "utf-16le";
  if (bytes[1] && bytes[0] === 0 && bytes[2] === 0) return "utf-16be";
  return "utf-8";
}

/** Text in UTF-8, UTF-16 or else Windows-1252, with any byte-order mark dropped and line ends made "\n". */
export function decodeText(bytes: Uint8Array): string {
  let text: string;
  try {
    text = new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes);
  } catch {
    text = new TextDecoder("windows-1252").decode(bytes);
  }
  const endOfFileMark = "\x1a";
  return (text.endsWith(endOfFileMark) ? text.slice(0, -1) : text).replace(/\r\r?\n|\r/g, "\n");
}

/** Reads a user's text file. `shown` is how messages name it. */
export function readTextFile(path: string, shown: string, maxBytes: number): string {
  let bytes: Buffer;
  try {
    const stats = statSync(path);
    if (!stats.isFile()) throw new Error(stats.isDirectory() ? "it is a folder" : "it is not a regular file");
    if (stats.size > maxBytes)
      throw new Error(`it has ${formatBytes(stats.size)}, and the limit is ${formatBytes(maxBytes)}`);
    bytes = readFileSync(path);
  } catch (error) {
    throw new InputError(`${shown}  cannot be read: ${reasonOf(error)}.`);
  }
  const text = decodeText(bytes);
  if (text.includes("\0"))
    throw new InputError(`${shown}  is not text in UTF-8 or UTF-16. Save it as one of them.`);
  return text;
}
