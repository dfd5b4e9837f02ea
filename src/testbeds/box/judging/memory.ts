import type { BoxCase } from "../case.ts";
import { buildBoxModel } from "../physics/model.ts";
import { onAxis } from "../physics/sphere.ts";
import { estimateBoxMoments, estimateBoxMultiAngle } from "../solving/estimate.ts";
import { countRays } from "../solving/multi-angle/rays.ts";
import { boxSolutionBytes } from "../solving/solution.ts";
import { momentsTableBytes } from "./evolution/moments-table.ts";
import { finerCells, firstRungs, mostVectors, startingCells, tracked } from "./evolution/resolution.ts";

/** The most cells that a case may have, and the most rays that it may have on those. */
function largestGrid({ problem, reference }: BoxCase): { cells: number; rays: number } {
  const cells = reference.cells === "auto" ? reference.max_cells : reference.cells;
  const angles = reference.angles === "auto" ? reference.max_angles : reference.angles;
  const azimuths = reference.azimuths === "auto" ? reference.max_azimuths : reference.azimuths;
  const budget = mostVectors(problem);
  if (!Number.isFinite(budget)) return { cells, rays: angles };
  const model = buildBoxModel(problem);
  const first = countRays(model, firstRungs(model, reference).toReversed()[0]);
  const firstCells = reference.cells === "auto" ? startingCells(model, model.leptonPotentialPerCm) : cells;
  const vectors = Math.max(budget, first * firstCells);
  const most = Math.min(cells, Math.ceil(vectors / first));
  return { cells: most, rays: Math.min(countRays(model, { angles, azimuths }), Math.ceil(vectors / most)) };
}

/** The working memory of a case's largest solve, and of all the results that are held for the comparison. */
export function caseBytes(item: BoxCase, meansOnly = false): number {
  const { problem, reference, closures } = item;
  const { cells: given, rays: angles } = largestGrid(item);
  const cells = reference.certify ? finerCells(given) : given;
  const moments = Math.max(2, ...closures.map((closure) => closure.moments));
  const settings = {
    cells,
    angles,
    tolerance: reference.tolerance,
    max_steps: reference.max_steps,
    meansOnly,
  };
  const solves = [
    estimateBoxMultiAngle(problem, settings),
    ...[problem, onAxis(problem)].map((own) => estimateBoxMoments(own, moments, settings)),
  ];
  const solutions = reference.certify ? 9 + 3 * closures.length : 1 + closures.length;
  const held = solutions * boxSolutionBytes(tracked(problem), settings) + momentsTableBytes(item, solutions);
  return Math.max(...solves.map(({ bytes }) => bytes)) + held;
}
