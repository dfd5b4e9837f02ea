// Replaces both ends of a large file in place, so that a crash at any moment loses nothing. It serves formats
// whose last bytes mark a file as whole: those are spoilt first and written last. In between, the old ends
// are in an undo file beside it.

import {
  chmodSync,
  chownSync,
  closeSync,
  fstatSync,
  fsyncSync,
  ftruncateSync,
  openSync,
  readdirSync,
  readFileSync,
  readSync,
  rmSync,
  type Stats,
  statSync,
  writeSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { EnvironmentError, FileFault, InputError } from "../errors.ts";
import { cannotWrite, writeAtomically } from "../files.ts";
import { sha256 } from "../hash.ts";

/** Bytes that are read as they are needed. */
export interface Bytes {
  size: number;
  read(offset: number, length: number): Buffer;
}

/** What a replacement overwrites, in base 64. The tail starts at `offset`. */
interface Undo {
  head: string;
  offset: number;
  context: string;
  tail: string;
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
        throw new FileFault("it is damaged: a part is cut off");
      if (typeof source !== "number") return source.subarray(offset, offset + length);
      const buffer = Buffer.alloc(length);
      if (readSync(source, buffer, 0, length, offset) < length)
        throw new FileFault("it shrank while being read");
      return buffer;
    },
  };
}

/** Of the bytes that stay, from `from` up to `offset`. */
function contextHash(bytes: Bytes, from: number, offset: number): string {
  const start = Math.max(from, offset - CONTEXT);
  return sha256(bytes.read(start, offset - start));
}

/** The file as it was before a replacement that has not finished, if there is one. */
export function bytesBeforeReplacement(path: string, file: number): Bytes | undefined {
  const bytes = bytesOf(file);
  try {
    // An undo file from an earlier release has no head.
    const undo: Undo = { head: "", ...JSON.parse(readFileSync(undoPath(path), "utf8")) };
    const [head, tail] = [undo.head, undo.tail].map((text) => bytesOf(Buffer.from(text, "base64")));
    if (undo.context !== contextHash(bytes, head.size, undo.offset)) return undefined;
    const parts: [from: number, to: number, read: Bytes["read"]][] = [
      [0, head.size, head.read],
      [head.size, undo.offset, bytes.read],
      [undo.offset, Number.POSITIVE_INFINITY, (offset, length) => tail.read(offset - undo.offset, length)],
    ];
    return {
      size: undo.offset + tail.size,
      read: (offset, length) =>
        Buffer.concat(
          parts.flatMap(([from, to, read]) => {
            const [start, end] = [Math.max(from, offset), Math.min(to, offset + length)];
            return start < end ? [read(start, end - start)] : [];
          }),
        ),
    };
  } catch {
    return undefined;
  }
}

function writeAt(file: number, content: Buffer, offset: number): void {
  for (let done = 0; done < content.length; )
    done += writeSync(file, content, done, content.length - done, offset + done);
  fsyncSync(file);
}

/** Removes the undo file, and what a crash left of it or of a new copy of the file. */
function removeLeftovers(path: string): void {
  for (const name of readdirSync(dirname(path)))
    if (name.replace(/(\.undo)?\.[0-9a-f]+\.tmp$/, "/") === `.${basename(path)}/`)
      rmSync(join(dirname(path), name), { force: true });
  rmSync(undoPath(path), { force: true });
}

/** Gives a file that was written anew the permissions and group of the old one, since others may share it. */
function keepAccess(path: string, { mode, gid }: Stats): void {
  try {
    chmodSync(path, mode);
    chownSync(path, -1, gid);
  } catch {
    // The file system has no permissions, or this user is not in that group.
  }
}

/**
 * Call it under the file's lock. `plan` reads the open file, and gives the new head, the new tail and where that starts.
 * `whole` is the file as the plan found it, which after a crash is `bytesBeforeReplacement`. If the middle cannot stay
 * where it is, `plan` gives all of a new file.
 */
export function replaceEnds(
  path: string,
  plan: (file: number) => { whole: Bytes; head: Buffer; offset: number; tail: Buffer } | Buffer,
): void {
  let file: number | undefined;
  try {
    const opened = openSync(path, "r+");
    file = opened;
    const stats = fstatSync(file);
    const { size, ino } = stats;
    // A process that stood still for long may have lost its lock.
    const requireUnchanged = (): void => {
      if (fstatSync(opened).size !== size || statSync(path).ino !== ino)
        throw new Error("another process wrote to it meanwhile");
    };
    const planned = plan(file);
    if (Buffer.isBuffer(planned)) {
      requireUnchanged();
      writeAtomically(path, planned);
      keepAccess(path, stats);
      removeLeftovers(path);
      return;
    }
    const { whole, head, offset, tail } = planned;
    const undo: Undo = {
      head: whole.read(0, head.length).toString("base64"),
      offset,
      context: contextHash(whole, head.length, offset),
      tail: whole.read(offset, whole.size - offset).toString("base64"),
    };
    writeAtomically(undoPath(path), JSON.stringify(undo));
    requireUnchanged();
    const end = offset + tail.length;
    try {
      // This takes the space before anything is overwritten, and leaves the file without its seal.
      writeAt(file, Buffer.alloc(Math.max(SEAL, end - size)), size);
    } catch (error) {
      ftruncateSync(file, size);
      if (whole.size === size) removeLeftovers(path);
      throw error;
    }
    writeAt(file, head, 0);
    writeAt(file, Buffer.concat([tail.subarray(0, -SEAL)], tail.length), offset);
    ftruncateSync(file, end);
    writeAt(file, tail.subarray(-SEAL), end - SEAL);
    removeLeftovers(path);
  } catch (error) {
    throw error instanceof InputError || error instanceof EnvironmentError ? error : cannotWrite(path, error);
  } finally {
    if (file !== undefined) closeSync(file);
  }
}
