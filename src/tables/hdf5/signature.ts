import { closeSync, openSync, readSync, statSync } from "node:fs";

const SIGNATURE = Buffer.from("\x89HDF\r\n\x1a\n", "latin1");
/** A user block of this size, doubled any number of times, may come before the signature. */
const LEAST_USER_BLOCK = 512;

/** False also for a file that cannot be opened, since the reader of text says why. */
export function isHdf5(path: string): boolean {
  let file: number | undefined;
  try {
    const stats = statSync(path);
    if (!stats.isFile()) return false;
    file = openSync(path, "r");
    const bytes = Buffer.alloc(SIGNATURE.length);
    for (let at = 0; at + bytes.length <= stats.size; at = 2 * at || LEAST_USER_BLOCK)
      if (readSync(file, bytes, 0, bytes.length, at) && bytes.equals(SIGNATURE)) return true;
    return false;
  } catch {
    return false;
  } finally {
    if (file !== undefined) closeSync(file);
  }
}
