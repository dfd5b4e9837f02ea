import { compareSolved, loadSuite, solveSuite } from "../../src/index.ts";
import { metricOf, Sandbox } from "../sandbox.ts";
import { BOX, boxCase } from "./cases.ts";

export const box = new Sandbox();

/** Solves and compares a change to the small case, in one cache. */
export async function certified(change, onEvent = undefined) {
  const suite = await loadSuite(box.suite(boxCase({ closures: [], ...change }), BOX));
  const solved = await solveSuite(suite, { cache: box.path("cache"), onEvent });
  const { summary } = await compareSolved(solved);
  const row = (metric, solver = "multi-angle") => metricOf(summary, solver, metric);
  return { solved, summary, row, ...summary.cases[0] };
}
