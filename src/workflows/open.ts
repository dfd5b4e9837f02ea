import type { Baseline } from "../store/baseline.ts";
import { openBaseline } from "../store/baseline.ts";
import type { Run } from "../store/run-folder.ts";
import { openRun } from "../store/run-folder.ts";
import type { Suite } from "../suite/case.ts";
import type { LoadOptions } from "../suite/load.ts";
import { readSuite } from "../suite/load.ts";
import { findTestbed, TESTBEDS } from "../testbeds/index.ts";
/** Reads a suite file, or a built-in suite by name. Throws an InputError that lists every problem. */
export function loadSuite(source: string, options: LoadOptions = {}): Promise<Suite> {
  return readSuite(source, TESTBEDS, options);
}

/** Opens a run folder. Tables are read when they are asked for. */
export function readRun(folder: string): Run {
  return openRun(folder, findTestbed);
}

/** Opens a baseline by its folder or its file. */
export function readBaseline(location: string): Baseline {
  return openBaseline(location, findTestbed);
}
