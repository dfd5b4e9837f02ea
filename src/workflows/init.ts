import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../errors.ts";
import { packagePath } from "../package-root.ts";
import { requireWritable, writeAtomically } from "../store/files.ts";

/** Writes an example closure, a suite that uses it, and the suite's schema. Returns their paths. */
export function initProject(folder = "."): string[] {
  const sources = {
    "my-closure.ts": packagePath("suites", "starter", "my-closure.ts"),
    "suite.yaml": packagePath("suites", "starter", "suite.yaml"),
    "suite.schema.json": packagePath("dist", "suite.schema.json"),
  };
  const paths = Object.keys(sources).map((name) => join(folder, name));
  const taken = paths.filter((path) => existsSync(path));
  if (taken.length)
    throw new InputError(
      taken.map((path) => `${path} already exists. Move it, or give init another folder.`),
    );
  requireWritable(folder, "Give init another folder.");
  for (const [i, source] of Object.values(sources).entries()) writeAtomically(paths[i], readFileSync(source));
  return paths;
}
