// How much of its solvers' moments a case keeps, and the memory that this takes.

import { formatBytes } from "../../../../format.ts";
import { LIMITS } from "../../../../limits.ts";
import type { Context } from "../../../../suite/context.ts";
import type { BoxCase } from "../../case.ts";
import type { BoxModel } from "../../physics/model.ts";
import { buildBoxModel } from "../../physics/model.ts";
import type { MomentSampling } from "../../solving/settings.ts";
import { keptFields, trueMomentsBytes } from "../../solving/true-moments.ts";
import { sampleStride, startingCells } from "./resolution.ts";

const DEFAULT = { times: 41, cells: 64 };
/** `cells: auto` seldom comes near its budget, so its rows times their fields are bounded, and not refused for that. */
const AUTO_FIELDS = 3_000_000;
/** The solver, the cache, the Arrow file and the test of a closure alone each hold a copy or two. */
const COPIES = 9;

function samplingOf({ problem }: BoxCase, asked: BoxCase["moments_table"]): MomentSampling {
  const { times = DEFAULT.times, cells = DEFAULT.cells } = asked ?? {};
  const { samples } = problem.times;
  return {
    times: times === "all" ? samples : Math.min(times, samples),
    cells: cells === "all" ? LIMITS.cells : cells,
    stride: sampleStride(problem),
  };
}

/** The small table of moments that every rung keeps, since any may turn out to be the reference. */
export function defaultSampling(item: BoxCase): MomentSampling {
  return samplingOf(item, {});
}

/** The table of moments that the suite asks for, which the reference and each closure keep. */
export function askedSampling(item: BoxCase): MomentSampling {
  const asked = samplingOf(item, item.moments_table);
  if (item.reference.cells !== "auto") return asked;
  const rows = AUTO_FIELDS / keptFields(buildBoxModel(item.problem));
  return { ...asked, cells: Math.min(asked.cells, Math.floor(rows / asked.times)) };
}

function mostCells({ reference }: BoxCase): number {
  return reference.cells === "auto" ? reference.max_cells : reference.cells;
}

/** The memory of the tables of moments, in a case that holds this many solutions. */
export function momentsTableBytes(item: BoxCase, solutions: number): number {
  const [small, large] = [defaultSampling, askedSampling].map((of) =>
    trueMomentsBytes(buildBoxModel(item.problem), mostCells(item), of(item)),
  );
  return solutions * small + COPIES * large;
}

/** Reviews `moments_table`. `bytes` is the memory of the whole case. Returns whether the table makes that too much. */
export function checkMomentsTable(item: BoxCase, model: BoxModel, bytes: number, context: Context): boolean {
  if (!item.moments_table) return false;
  const [wanted, { times, cells }] = [samplingOf(item, item.moments_table), askedSampling(item)];
  const most = Math.min(wanted.cells, mostCells(item));
  const isBounded = cells < most;
  const bound = `with box.cells: auto it holds at most ${cells} cells at each of its ${times} times`;
  const isTooLarge = bytes > LIMITS.memoryBytes && bytes - momentsTableBytes(item, 0) <= LIMITS.memoryBytes;
  if (isTooLarge)
    context.complain(
      ["moments_table"],
      `asks for ${times} times by ${Math.min(cells, most)} cells, with which the case needs about ${formatBytes(bytes)} of memory. The limit is ${formatBytes(LIMITS.memoryBytes)}: keep fewer of either.`,
    );
  else if (isBounded && cells < startingCells(model, 0))
    context.complain(["moments_table"], `is too large: ${bound}. Keep fewer of either, or give box.cells.`);
  else if (isBounded) context.reading(`moments_table: ${bound}. Give box.cells if the grid turns out finer.`);
  return isTooLarge;
}
