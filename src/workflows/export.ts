import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../errors.ts";
import { requireWritable, writeAtomically } from "../files.ts";
import { problemOf } from "../run/outside/plan.ts";
import type { Suite } from "../suite/case.ts";
import { refuseSummarised } from "../suite/packed-states.ts";
import { testbedOf } from "../testbeds/index.ts";

const OURS = /^\{\s*"format":\s*"bulbcheck-problem"/;

/** Writes each case as a JSON problem for another code, named after the case. Returns the paths. */
export function exportSuite({ cases }: Suite, folder: string): string[] {
  refuseSummarised({ cases }, "export would write a file for each state", "Name some states with --case");
  requireWritable(folder, "Choose another folder with --out.");
  const paths = cases.map(({ id }) => join(folder, `${id}.json`));
  const taken = paths.filter((path) => existsSync(path) && !OURS.test(readFileSync(path, "utf8")));
  if (taken.length)
    throw new InputError(
      taken.map(
        (path) => `${path} is not an exported problem. Move it, or choose another folder with --out.`,
      ),
    );
  for (const [i, item] of cases.entries()) {
    const lines = Object.entries(problemOf(item, testbedOf(item))).map(
      ([key, value]) => `  "${key}": ${JSON.stringify(value)}`,
    );
    writeAtomically(paths[i], `{\n${lines.join(",\n")}\n}\n`);
  }
  return paths;
}
