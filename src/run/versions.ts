import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { promisify } from "node:util";
import { unlessThrown } from "../errors.ts";
import { sha256 } from "../hash.ts";
import { packagePath } from "../package-root.ts";
import { readingCode, solvingCode } from "./solving-code.ts";

export interface Versions {
  bulbcheck: string;
  /** The commit from which bulbcheck itself was built, with `+` if it had uncommitted changes. Null if the build could not tell, and absent from older runs. */
  bulbcheck_commit?: string | null;
  /** A hash of the solvers' and the built-in closures' code. */
  code: string;
  /** The git commit of the suite's folder, with `+` if it has uncommitted changes. */
  commit: string | null;
  node: string;
}

export const VERSION: string = JSON.parse(readFileSync(packagePath("package.json"), "utf8")).version;

const known: { code?: string; reader?: string } = {};

/** Of the files that actually run, so that no edit or rebuild can be answered from the cache. */
export function codeHash(): string {
  known.code ??= sha256(...solvingCode().values()).slice(0, 16);
  return known.code;
}

/** Likewise, of the code that reads an outside solver's table. */
export function readerHash(): string {
  known.reader ??= sha256(...readingCode().values());
  return known.reader;
}

async function commitOf(folder: string): Promise<string | null> {
  const git = async (...args: string[]): Promise<string> =>
    (await promisify(execFile)("git", ["--no-optional-locks", ...args], { cwd: folder })).stdout.trim();
  try {
    const [commit, changes] = await Promise.all([
      git("rev-parse", "--short=10", "HEAD"),
      git("status", "--porcelain", "--untracked-files=no"),
    ]);
    return changes ? `${commit}+` : commit;
  } catch {
    return null;
  }
}

export async function versionsAt(folder: string): Promise<Versions> {
  const commit = process.env.BULBCHECK_COMMIT || (await commitOf(folder));
  return {
    bulbcheck: VERSION,
    // The build writes it beside the code, and outside the code's hash. `tsc` alone writes none.
    bulbcheck_commit: unlessThrown(
      () => JSON.parse(readFileSync(packagePath("dist", "commit.json"), "utf8")),
      null,
    ),
    code: codeHash(),
    commit,
    node: process.versions.node,
  };
}
