import { execFile } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { promisify } from "node:util";
import { sha256 } from "../hash.ts";
import { packagePath } from "../package-root.ts";
import type { Versions } from "../store/summary.ts";

/** The folders of dist/ whose code can change a solution. */
const SOLVING_CODE = ["physics", "numerics", "solvers", "closures", "wasm"];
let knownCodeHash: string | undefined;

export const VERSION: string = JSON.parse(readFileSync(packagePath("package.json"), "utf8")).version;

/** Of the files that actually run, so that no edit or rebuild can be answered from the cache. */
export function codeHash(): string {
  knownCodeHash ??= sha256(
    ...SOLVING_CODE.flatMap((folder) =>
      readdirSync(packagePath("dist", folder), { recursive: true, encoding: "utf8" })
        .filter((file) => /\.(js|wasm)$/.test(file))
        .sort()
        .map((file) => readFileSync(packagePath("dist", folder, file))),
    ),
  ).slice(0, 16);
  return knownCodeHash;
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
  return { bulbcheck: VERSION, code: codeHash(), commit, node: process.versions.node };
}
