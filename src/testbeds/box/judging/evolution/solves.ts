import { STEP_CHECK } from "../../../../compare/convergence.ts";
import { plural } from "../../../../format.ts";
import type { ClosureUse } from "../../../../suite/case.ts";
import { REFERENCE } from "../../../../suite/case.ts";
import type { BoxCase } from "../../case.ts";
import type { BoxWork } from "../../solving/work.ts";
import { schemeOf } from "../../solving/work.ts";
import type { BoxRequest, BoxRequests } from "../results.ts";
import { askedSampling, defaultSampling } from "./moments-table.ts";
import { finerCells, tracked } from "./resolution.ts";
/** How a check differs from the solve that it is read against. */
export type Variation = "steps" | "cells";

export function multiAngleWork(
  item: BoxCase,
  cells: number,
  angles: number,
  variation?: Variation,
): BoxWork & { solver: "multi-angle" } {
  const { problem, reference } = item;
  const settings = {
    cells: variation === "cells" ? finerCells(cells) : cells,
    angles,
    tolerance: reference.tolerance * (variation === "steps" ? STEP_CHECK : 1),
    max_steps: reference.max_steps,
    ...(!variation &&
      !problem.flavours && { table: (reference.certify ? defaultSampling : askedSampling)(item) }),
  };
  return { solver: "multi-angle", problem: tracked(problem), settings, checksGrowth: reference.certify };
}

export function momentWork(
  item: BoxCase,
  closure: ClosureUse,
  cells: number,
  variation?: Variation,
): BoxWork {
  const { tolerance, max_steps } = item.moments;
  const settings = {
    cells: variation === "cells" ? finerCells(cells) : cells,
    tolerance: tolerance / (variation === "steps" ? STEP_CHECK : 1),
    max_steps: max_steps * (variation ? 2 : 1),
    ...(!variation && !item.problem.flavours && { table: askedSampling(item) }),
  };
  return { solver: "moments", problem: tracked(item.problem), settings, ...schemeOf(item, closure) };
}

export function askMultiAngle(
  requests: BoxRequests,
  cells: number,
  angles: number,
  variation?: Variation,
): BoxRequest {
  const work = multiAngleWork(requests.item, cells, angles, variation);
  const grid = `${work.settings.cells} cells`;
  const label =
    plural(angles, "angle") + (variation ? `, ${variation === "cells" ? grid : "looser steps"}` : "");
  return requests.ask(
    requests.ofReference,
    `${REFERENCE}, ${label}${variation === "cells" ? "" : `, ${grid}`}`,
    label,
    work,
  );
}

export function askMoments(
  requests: BoxRequests,
  closure: ClosureUse,
  cells: number,
  variation?: Variation,
): BoxRequest {
  const remark = variation === "steps" ? "tighter steps" : `${variation ? finerCells(cells) : cells} cells`;
  return requests.ask(
    requests.ofOthers,
    `${closure.name}, ${remark}`,
    closure.name,
    momentWork(requests.item, closure, cells, variation),
  );
}
