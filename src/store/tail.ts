// Replaces the end of a large file in place, so that a crash at any moment loses nothing. It serves formats
// whose last bytes mark a file as whole: those are spoilt first and written last. In between, the old end
// is in an undo file beside it.
import {
  closeSync,
  fstatSync,
  fsyncSync,
  ftruncateSync,
  openSync,
  readdirSync,
  readFileSync,
  readSync,
  rmSync,
  writeSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { EnvironmentError, InputError } from "../errors.ts";
import { cannotWrite, writeAtomically } from "../files.ts";
import { sha256 } from "../hash.ts";

/** Bytes that are read as they are needed. */
export interface Bytes {
  size: number;
  read(offset: number, length: number): Buffer;
}

/** The last bytes, which are written on their own. */
const SEAL = 8;
/** An undo file belongs to the file that has the same bytes this far before the tail. */
const CONTEXT = 65_536;

const undoPath = (path: string): string => `${path}.undo`;

/** Of a buffer, or of an open file. */
export function bytesOf(source: Buffer | number): Bytes {
  const size = typeof source === "number" ? fstatSync(source).size : source.length;
  return {
    size,
    read(offset, length) {
      if (offset < 0 || length < 0 || offset + length > size)
        throw new Error("it is damaged: a part is cut off");
      if (typeof source !== "number") return source.subarray(offset, offset + length);
      const buffer = Buffer.alloc(length);
      if (readSync(source, buffer, 0, length, offset) < length) throw new Error("it shrank while being read");
      return buffer;
    },
  };
}

function contextHash(bytes: Bytes, offset: number): string {
  return sha256(bytes.read(Math.max(0, offset - CONTEXT), Math.min(offset, CONTEXT)));
}

/** The file as it was before a replacement that has not finished, if there is one. */
export function bytesBeforeReplacement(path: string, file: number): Bytes | undefined {
  const bytes = bytesOf(file);
  let undo: { offset: number; context: string; tail: string };
  try {
    undo = JSON.parse(readFileSync(undoPath(path), "utf8"));
    if (undo.context !== contextHash(bytes, undo.offset)) return undefined;
  } catch {
    return undefined;
  }
  const tail = bytesOf(Buffer.from(undo.tail, "base64"));
  return {
    size: undo.offset + tail.size,
    read: (offset, length) =>
      offset < undo.offset ? bytes.read(offset, length) : tail.read(offset - undo.offset, length),
  };
}

function writeAt(file: number, content: Buffer, offset: number): void {
  for (let done = 0; done < content.length; )
    done += writeSync(file, content, done, content.length - done, offset + done);
  fsyncSync(file);
}

function removeUndoFiles(path: string): void {
  const unfinished = `.${basename(undoPath(path))}.`;
  for (const name of readdirSync(dirname(path)))
    if (name.startsWith(unfinished) && name.endsWith(".tmp"))
      rmSync(join(dirname(path), name), { force: true });
  rmSync(undoPath(path), { force: true });
}

/**
 * Call it under the file's lock. `plan` reads the open file, and gives the new tail and where it starts.
 * `whole` is the file as the plan found it, which after a crash is `bytesBeforeReplacement`.
 */
export function replaceTail(
  path: string,
  plan: (file: number) => { whole: Bytes; offset: number; tail: Buffer },
): void {
  let file: number | undefined;
  try {
    file = openSync(path, "r+");
    const { size } = fstatSync(file);
    const { whole, offset, tail } = plan(file);
    const undo = {
      offset,
      context: contextHash(whole, offset),
      tail: whole.read(offset, whole.size - offset).toString("base64"),
    };
    writeAtomically(undoPath(path), JSON.stringify(undo));
    // A process that stood still for long may have lost its lock.
    if (fstatSync(file).size !== size) throw new Error("another process wrote to it meanwhile");
    const end = offset + tail.length;
    try {
      // This takes the space before anything is overwritten, and leaves the file without its seal.
      writeAt(file, Buffer.alloc(Math.max(SEAL, end - size)), size);
    } catch (error) {
      ftruncateSync(file, size);
      if (whole.size === size) removeUndoFiles(path);
      throw error;
    }
    writeAt(file, Buffer.concat([tail.subarray(0, -SEAL)], tail.length), offset);
    ftruncateSync(file, end);
    writeAt(file, tail.subarray(-SEAL), end - SEAL);
    removeUndoFiles(path);
  } catch (error) {
    throw error instanceof InputError || error instanceof EnvironmentError ? error : cannotWrite(path, error);
  } finally {
    if (file !== undefined) closeSync(file);
  }
}
