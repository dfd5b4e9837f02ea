// The jobs of an evolution: the reference at some resolution, and each closure on the reference's cells.

import { STEP_CHECK } from "../../../../compare/convergence.ts";
import { plural } from "../../../../format.ts";
import { type ClosureUse, REFERENCE } from "../../../../suite/case.ts";
import type { BoxCase } from "../../case.ts";
import { withGroupCount } from "../../physics/spectra.ts";
import { onAxis } from "../../physics/sphere.ts";
import type { GridSettings } from "../../solving/settings.ts";
import { type BoxWork, schemeOf } from "../../solving/work.ts";
import type { BoxRequest, BoxRequests } from "../results.ts";
import { type Axis, AZIMUTHS, CELLS, GROUPS, type Resolution } from "./axes.ts";
import { askedSampling, defaultSampling } from "./moments-table.ts";
import { finerCells, otherGroups, tracked } from "./resolution.ts";

/** Such a closure is given the projection of a state on the sphere. */
export const knowsOnlyZ = (closure?: ClosureUse): boolean =>
  Boolean(closure && closure.form !== "scalar" && !closure.tensor);

/** A rung, or with an axis the check of that rung along it. */
export function multiAngleWork(
  item: BoxCase,
  rung: Resolution,
  axis?: Axis,
): BoxWork & { solver: "multi-angle" } {
  const [{ reference }, { groups, ...resolution }] = [item, axis?.vary(rung) ?? rung];
  const problem = groups && axis === GROUPS ? withGroupCount(item.problem, groups) : item.problem;
  const settings = {
    ...resolution,
    max_steps: reference.max_steps,
    ...(!axis && !problem.flavours && { table: (reference.certify ? defaultSampling : askedSampling)(item) }),
  };
  const checksGrowth = reference.certify && !axis;
  return { solver: "multi-angle", problem: tracked(problem), settings, checksGrowth };
}

export function askMultiAngle(requests: BoxRequests, rung: Resolution, axis?: Axis): BoxRequest {
  const work = multiAngleWork(requests.item, rung, axis);
  const words = [
    plural(rung.angles, "angle"),
    ...(rung.azimuths && axis !== AZIMUTHS ? [AZIMUTHS.label(rung)] : []),
    ...(axis ? [axis.label(axis.vary(rung))] : []),
  ];
  const label = words.join(", ");
  if (axis?.repeats) {
    const own = askMultiAngle(requests, rung);
    const solved = requests.isDone(own) && requests.solved(own).observables;
    if (solved && axis.repeats(solved)) return { job: own.job, label };
  }
  const cells = rung.cells > 1 ? [CELLS.label(work.settings)] : [];
  const title = [...new Set([REFERENCE, ...words, ...cells])].join(", ");
  return requests.ask(requests.ofReference, title, label, work);
}

/** A closure's solve, and if it is checked, the same with tighter steps and on another grid. Each has a label for progress. */
export function momentWorks(
  item: BoxCase,
  closure: ClosureUse,
  cells: number,
  isChecked: boolean,
): [label: string, BoxWork][] {
  const { tolerance, max_steps } = item.moments;
  const work = (changes: Partial<GridSettings>, problem = item.problem): BoxWork => ({
    solver: "moments",
    problem: tracked(knowsOnlyZ(closure) ? onAxis(problem) : problem),
    settings: { cells, tolerance, max_steps: 2 * max_steps, ...changes },
    ...schemeOf(item, closure),
  });
  const works: [string, BoxWork][] = [
    [
      plural(cells, "cell"),
      work({ max_steps, ...(!item.problem.flavours && { table: askedSampling(item) }) }),
    ],
    ["tighter steps", work({ tolerance: tolerance / STEP_CHECK })],
  ];
  // One solve varies both the cells and any groups that come from spectra. A uniform box may have neither.
  const [{ spectra, groups = [] }, finer] = [item.problem, cells > 1 ? finerCells(cells) : 1];
  const count = otherGroups(groups.length);
  const varied = [...(finer > 1 ? [`${finer} cells`] : []), ...(spectra ? [`${count} groups`] : [])];
  if (varied.length)
    works.push([varied.join(", "), work({ cells: finer }, withGroupCount(item.problem, count))]);
  return isChecked ? works : works.slice(0, 1);
}
