import { createReadStream, readFileSync, readSync, statSync } from "node:fs";
import { pipeline } from "node:stream";
import { createGunzip, gunzipSync } from "node:zlib";
import { codeOf, InputError, reasonOf, unlessThrown } from "../errors.ts";
import { whileOpen } from "../files.ts";
import { formatBytes } from "../format.ts";
import { binaryFormat, isGzip, SIGNATURE_BYTES } from "./binary.ts";

function encodingOf(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  // Without a mark, UTF-16 shows in the zero half of each ASCII character.
  if (bytes[0] && bytes[1] === 0 && bytes[3] === 0) return "utf-16le";
  if (bytes[1] && bytes[0] === 0 && bytes[2] === 0) return "utf-16be";
  return "utf-8";
}

const END_OF_FILE = "\x1a";
const withoutEndMark = (text: string): string => (text.endsWith(END_OF_FILE) ? text.slice(0, -1) : text);

/** Text in UTF-8, UTF-16 or else Windows-1252, with any byte-order mark dropped. */
function decode(bytes: Uint8Array): string {
  const strict = unlessThrown(() => new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes), null);
  return withoutEndMark(strict ?? new TextDecoder("windows-1252").decode(bytes));
}

const withNewlines = (text: string): string => text.replace(/\r\r?\n|\r/g, "\n");

/** The first bytes of a file, which say what kind it is. */
export function headOf(path: string, bytes: number = SIGNATURE_BYTES): Buffer {
  const head = Buffer.alloc(bytes);
  return whileOpen(path, "r", (file) => head.subarray(0, readSync(file, head)));
}

/** Text in any of those encodings, with its line ends made "\n". */
export const decodeText = (bytes: Uint8Array): string => withNewlines(decode(bytes));

function refuseBinary(bytes: Buffer): void {
  const format = binaryFormat(bytes);
  if (format) throw new Error(format);
}

const damagedGzip = (error: unknown): string =>
  `its gzip data are damaged (${reasonOf(error)}). Copy it again`;

/** Stops at the limit, so that a small archive of a huge file takes no more memory than a file that is allowed. */
function unpacked(bytes: Buffer, maxBytes: number): Buffer {
  try {
    return gunzipSync(bytes, { maxOutputLength: maxBytes });
  } catch (error) {
    throw new Error(
      codeOf(error) === "ERR_BUFFER_TOO_LARGE"
        ? `it unpacks to more than the limit of ${formatBytes(maxBytes)}. Thin it, or split it`
        : damagedGzip(error),
    );
  }
}

/** Returns the size of a file that may hold text, and otherwise throws the reason why it cannot. */
function requireTextFile(path: string): number {
  const stats = statSync(path);
  if (!stats.isFile()) throw new Error(stats.isDirectory() ? "it is a folder" : "it is not a regular file");
  refuseBinary(headOf(path));
  return stats.size;
}

function requireText(text: string): string {
  if (text.includes("\0"))
    throw new Error("it is binary, or else not text in UTF-8 or UTF-16. Write it as text");
  if (text.startsWith("version https://git-lfs"))
    throw new Error("it is a Git LFS pointer, not the file itself. Fetch it with git lfs pull");
  return text;
}

/** A user's text file, gzipped or not, with its own line ends. `shown` is how messages name it. */
export function readRawText(path: string, shown: string, maxBytes: number): string {
  try {
    const size = requireTextFile(path);
    if (size > maxBytes)
      throw new Error(
        `it has ${formatBytes(size)}, and the limit is ${formatBytes(maxBytes)}. Thin it, or split it`,
      );
    const stored = readFileSync(path);
    const bytes = isGzip(stored) ? unpacked(stored, maxBytes) : stored;
    refuseBinary(bytes);
    return requireText(decode(bytes));
  } catch (error) {
    throw new InputError(`${shown}  cannot be read: ${reasonOf(error)}.`);
  }
}

/** The same, with its line ends made "\n". */
export const readTextFile = (path: string, shown: string, maxBytes: number): string =>
  withNewlines(readRawText(path, shown, maxBytes));

/** The text of `readRawText` a block at a time, for a file of any size. */
export async function* readTextBlocks(path: string, shown: string): AsyncGenerator<string> {
  try {
    requireTextFile(path);
    const file = createReadStream(path);
    // An error in either stream reaches the loop below, so the callback has nothing to do.
    const blocks: AsyncIterable<Buffer> = isGzip(headOf(path))
      ? pipeline(file, createGunzip(), () => {})
      : file;
    let decoder: InstanceType<typeof TextDecoder> | undefined;
    for await (const bytes of blocks) {
      if (!decoder) refuseBinary(bytes);
      decoder ??= new TextDecoder(encodingOf(bytes), { fatal: true });
      let text: string;
      try {
        text = decoder.decode(bytes, { stream: true });
      } catch {
        decoder = new TextDecoder("windows-1252");
        text = decoder.decode(bytes);
      }
      yield requireText(withoutEndMark(text));
    }
  } catch (error) {
    const reason = codeOf(error)?.startsWith("Z_") ? damagedGzip(error) : reasonOf(error);
    throw new InputError(`${shown}  cannot be read: ${reason}.`);
  }
}
