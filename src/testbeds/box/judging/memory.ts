import type { BoxCase } from "../case.ts";
import { estimateBoxMoments, estimateBoxMultiAngle } from "../solving/estimate.ts";
import { boxSolutionBytes } from "../solving/solution.ts";
import { momentsTableBytes } from "./evolution/moments-table.ts";
import { finerCells, tracked } from "./evolution/resolution.ts";

/** The working memory of a case's largest solve, and of all the results that are held for the comparison. */
export function caseBytes(item: BoxCase, meansOnly = false): number {
  const { problem, reference, closures } = item;
  const given = reference.cells === "auto" ? reference.max_cells : reference.cells;
  const cells = reference.certify ? finerCells(given) : given;
  const angles = reference.angles === "auto" ? reference.max_angles : reference.angles;
  const moments = Math.max(2, ...closures.map((closure) => closure.moments));
  const settings = {
    cells,
    angles,
    tolerance: reference.tolerance,
    max_steps: reference.max_steps,
    meansOnly,
  };
  const solves = [estimateBoxMultiAngle(problem, settings), estimateBoxMoments(problem, moments, settings)];
  const solutions = reference.certify ? 9 + 3 * closures.length : 1 + closures.length;
  const held = solutions * boxSolutionBytes(tracked(problem), settings) + momentsTableBytes(item, solutions);
  return Math.max(...solves.map(({ bytes }) => bytes)) + held;
}
