import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { packagePath } from "../package-root.ts";

/** The build defines it inside the bundles, which run only once they have been checked. */
declare const INSIDE_BUNDLE: true | undefined;

/** The files of dist/ that the build also bundles, with all that they import. */
export const BUNDLES = { program: "cli/program.js", solver: "workers/solve-thread.js" } as const;

export function hashOfBuilt(files: string[]): string {
  const [hash, dist] = [createHash("sha256"), packagePath("dist")];
  for (const file of files) hash.update(readFileSync(`${dist}/${file}`));
  return hash.digest("hex");
}

function matchesSources(): boolean {
  try {
    const { files, hash } = JSON.parse(readFileSync(packagePath("dist", "bundle", "sources.json"), "utf8"));
    return hashOfBuilt(files) === hash;
  } catch {
    return false;
  }
}

let current: boolean | undefined;

/**
 * The path of a bundle, which loads several times faster than its modules. There is none once any of those
 * has changed, as after `tsc` alone: the code that runs is always the code that the cache's keys stand for.
 */
export function bundled(name: keyof typeof BUNDLES): string | undefined {
  current ??= typeof INSIDE_BUNDLE !== "undefined" || matchesSources();
  return current ? packagePath("dist", "bundle", `${name}.js`) : undefined;
}

/** What the pool's threads run. */
export function workerFile(): string {
  return bundled("solver") ?? packagePath("dist", BUNDLES.solver);
}
