import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { supportPath } from "../closures/foreign/support-files.ts";
import { InputError } from "../errors.ts";
import { requireWritable, writeAtomically } from "../files.ts";
import { packagePath } from "../package-root.ts";

/** The example closure, and the interface that an editor or the author's own build needs beside it. */
const STARTERS = {
  typescript: ["my-closure.ts"],
  python: ["my-closure.py"],
  c: ["my-closure.c", "bulbcheck.h"],
  cpp: ["my-closure.cpp", "bulbcheck.h"],
  fortran: ["my-closure.f90", "bulbcheck.f90"],
};
const ALSO: Record<string, string> = { ts: "typescript", py: "python", "c++": "cpp", f90: "fortran" };

export interface InitOptions {
  /** `typescript`, the default, `python`, `c`, `cpp` or `fortran`. */
  language?: string;
}

/** Writes an example closure, a suite that uses it, and the suite's schema. Returns their paths. */
export function initProject(folder = ".", { language = "typescript" }: InitOptions = {}): string[] {
  const asked = language.toLowerCase();
  const starter = Object.entries(STARTERS).find(([name]) => name === asked || name === ALSO[asked]);
  if (!starter)
    throw new InputError(`The language is "${language}". Choose one of ${Object.keys(STARTERS).join(", ")}.`);
  const [closure, ...support] = starter[1];
  const suite = readFileSync(packagePath("suites", "starter", "suite.yaml"), "utf8");
  const contents = {
    [closure]: readFileSync(packagePath("suites", "starter", closure)),
    "suite.yaml": suite.replaceAll("my-closure.ts", closure),
    "suite.schema.json": readFileSync(packagePath("dist", "suite.schema.json")),
    ...Object.fromEntries(support.map((name) => [name, readFileSync(supportPath(name))])),
  };
  const paths = Object.keys(contents).map((name) => join(folder, name));
  const taken = paths.filter((path) => existsSync(path));
  if (taken.length)
    throw new InputError(
      taken.map((path) => `${path} already exists. Move it, or give init another folder.`),
    );
  requireWritable(folder, "Give init another folder.");
  for (const [i, content] of Object.values(contents).entries()) writeAtomically(paths[i], content);
  return paths;
}
