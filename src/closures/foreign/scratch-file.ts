import { randomBytes } from "node:crypto";
import { openSync, unlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Opens a file for two processes to share. It has no name, so that nothing is left of it however we end. */
export function scratchFile(): number {
  const path = join(tmpdir(), `bulbcheck-${randomBytes(8).toString("hex")}`);
  const descriptor = openSync(path, "wx+", 0o600);
  unlinkSync(path);
  return descriptor;
}
