// What the first bytes of an HDF5 file, its superblock, say of it.

import { readSync, statSync } from "node:fs";
import { unlessThrown } from "../../errors.ts";
import { whileOpen } from "../../files.ts";

const SIGNATURE = Buffer.from("\x89HDF\r\n\x1a\n", "latin1");
/** A user block of this size, doubled any number of times, may come before the signature. */
const LEAST_USER_BLOCK = 512;
const SUPERBLOCK_BYTES = 24;
/** Bits of the superblock's consistency flags. */
const [WRITE_ACCESS, CONSISTENT] = [1, 2];

function findSuperblock(file: number, size: number): Buffer | undefined {
  for (let at = 0; at + SIGNATURE.length <= size; at = 2 * at || LEAST_USER_BLOCK) {
    const bytes = Buffer.alloc(SUPERBLOCK_BYTES);
    readSync(file, bytes, 0, bytes.length, at);
    if (bytes.subarray(0, SIGNATURE.length).equals(SIGNATURE)) return bytes;
  }
  return undefined;
}

const superblockOf = (path: string): Buffer | undefined =>
  unlessThrown(() => {
    const stats = statSync(path);
    return stats.isFile() ? whileOpen(path, "r", (file) => findSuperblock(file, stats.size)) : undefined;
  }, undefined);

/** False also for a file that cannot be opened, since the reader of text says why. */
export const isHdf5 = (path: string): boolean => superblockOf(path) !== undefined;

/**
 * Whether a writer has opened the file and not closed it. Values that are still in its memory would read as 0.
 * HDF5 heeds this mark only in its newest format, and otherwise relies on a lock, which h5wasm cannot see.
 * Unlike the lock, the mark also shows a writer on another node, and one that was killed.
 */
export function isUnclosed(path: string): boolean {
  const bytes = superblockOf(path);
  if (!bytes) return false;
  const version = bytes[SIGNATURE.length];
  return (bytes[version < 2 ? 20 : 11] & (WRITE_ACCESS | CONSISTENT)) === WRITE_ACCESS;
}
