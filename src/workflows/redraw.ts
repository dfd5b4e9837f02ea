import { basename, join, resolve } from "node:path";
import { compareRecords, type Regression } from "../compare/regression.ts";
import { InputError } from "../errors.ts";
import { folderName } from "../files.ts";
import { renderReport } from "../report/page.ts";
import { recordsOf } from "../store/baseline.ts";
import { publishFiles } from "../store/owned-files.ts";
import type { RunSummary } from "../store/summary.ts";
import { testbedOf } from "../testbeds/index.ts";
import { readRun } from "./open.ts";

export interface Redrawn {
  /** The path of index.html. */
  report: string;
  /** Of the last folder. */
  summary: RunSummary;
  /** The last run against each earlier one. */
  comparisons: Regression[];
}

/** Draws a report from run folders alone. One is redrawn in place. Of several, the last is compared with the others. */
export function reportRuns(folders: string[], out?: string): Redrawn {
  if (!folders.length) throw new InputError("Name at least one run folder.");
  const runs = folders.map(readRun);
  const run = runs[runs.length - 1];
  const comparisons = runs.slice(0, -1).map((earlier, i) => {
    const { created, versions } = earlier.summary;
    const records = recordsOf(testbedOf, earlier);
    return compareRecords(testbedOf, records, recordsOf(testbedOf, run, records), {
      label: `the run ${basename(resolve(folders[i]))}`,
      created,
      commit: versions.commit,
    });
  });
  const folder = resolve(
    out ??
      (comparisons.length ? join("reports", folderName(`compare-${run.summary.suite.name}`)) : folders[0]),
  );
  const page = renderReport(testbedOf, run, comparisons);
  publishFiles(folder, new Map([["index.html", () => page]]), false);
  return { report: join(folder, "index.html"), summary: run.summary, comparisons };
}
