// Where a command finds {problem} and writes {out}. Its ranks may run on other nodes, each with a /tmp of its own.

import { mkdirSync, mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { defaultCacheFolder } from "../../cache-folder.ts";
import { reasonOf } from "../../errors.ts";
import type { CommandWork } from "../job.ts";

export const SCRATCH_PREFIX = ".bulbcheck-solver-";

const isTemporary = (folder: string): boolean =>
  [tmpdir(), "/tmp", "/var/tmp"].some((root) => join(folder, "/").startsWith(join(root, "/")));

/** Whether a shell would take the path as one word, unquoted. */
const isPlain = (folder: string): boolean => /^[\p{L}\p{N}_/.,+@%=:-]+$/u.test(folder);

function scratchIn(folder: string): string {
  mkdirSync(folder, { recursive: true });
  return mkdtempSync(join(folder, SCRATCH_PREFIX));
}

/** Makes a fresh folder. The suite's folder is the first choice, because every rank runs in it. */
export function makeScratch(
  { folder, command }: Pick<CommandWork, "folder" | "command">,
  cacheFolder: string = defaultCacheFolder(),
): { scratch: string; warning?: string } {
  const chosen = process.env.BULBCHECK_SCRATCH;
  try {
    if (chosen) return { scratch: scratchIn(resolve(chosen)) };
  } catch (error) {
    throw new Error(`BULBCHECK_SCRATCH is ${chosen}, which cannot be written: ${reasonOf(error)}.`);
  }
  // In a line such as sh -c "code > {out}", a folder's name must not be read as the shell's own syntax.
  const isInLine = command.some((word) => /\{(problem|out)\}/.test(word) && /[\s<>]/.test(word));
  const drawback = (place: string): number => 2 * Number(isTemporary(place)) + Number(!isPlain(place));
  const places = [folder, cacheFolder].filter((place) => !isInLine || isPlain(place));
  for (const place of places.sort((a, b) => drawback(a) - drawback(b))) {
    try {
      return { scratch: scratchIn(place) };
    } catch {
      // It is read-only or full, and the next may not be.
    }
  }
  const why =
    places.length < 2 ? "can be written and has a name that a shell reads as one word" : "can be written";
  return {
    scratch: scratchIn(tmpdir()),
    warning: `{problem} and {out} are in ${tmpdir()}, which other nodes may not see: neither the suite's folder nor the cache ${why}. Choose a shared folder with BULBCHECK_SCRATCH.`,
  };
}
