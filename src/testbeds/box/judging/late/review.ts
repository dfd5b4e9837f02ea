// What is found of a contestant in a late case, beyond its metrics.

import type { SolverSummary } from "../../../../compare/assess.ts";
import type { Review } from "../../../../compare/comparator.ts";
import { isOnSphere } from "../../physics/sphere.ts";
import { type BoxObservables, findingOf, type Mixing } from "../metrics/observables.ts";
import { judgeShortWaves } from "../wave-wording.ts";
import { crossingError, hasFluxVectors } from "./metrics.ts";

export const ALONG_THE_BOX = "only its flux along the box is judged";

const CROSSINGS = {
  missed: "it misses the crossing",
  invented: "it invents a crossing",
  "mixed by design": "it mixes with no crossing, as it declares",
};

function crossingOf(own: BoxObservables, reference?: BoxObservables): SolverSummary["crossing"] {
  // Where the projection has changed the crossing, the reference's is not the state's.
  const error = reference && !own.problem.crossing_change && crossingError({ own, reference });
  if (!error) return undefined;
  return error < 0 ? "missed" : own.mixing?.everywhere ? "mixed by design" : "invented";
}

function reviewModel({ answer, relaxed, isProjected }: Mixing, crossing: SolverSummary["crossing"]): Review {
  const isByDesign = crossing === "mixed by design";
  // The test of the rate has its own words for a crossing that is missed or invented.
  const said = crossing && (answer.rate === undefined || isByDesign) && CROSSINGS[crossing];
  const endless = typeof relaxed === "string" && `relaxed, it has no end: ${relaxed}`;
  const projected =
    "it knows only z, so it got the state's projection on the lepton flux, and changed the fluxes only along that";
  return {
    entries: {
      ...(crossing && { crossing }),
      ...(isProjected && { projected: true }),
      ...(endless && { relaxation_trouble: relaxed }),
    },
    ...(isByDesign && { brief: CROSSINGS[crossing] }),
    caveat: [!isByDesign && said, endless && "no relaxed end", isProjected && "projected on one axis"]
      .filter(Boolean)
      .join("; "),
    remarks: [said, endless, isProjected && projected].filter((text) => typeof text === "string"),
  };
}

function reviewSolve(own?: BoxObservables, reference?: BoxObservables): Review {
  if (own?.mixing) return reviewModel(own.mixing, crossingOf(own, reference));
  if (!own || !findingOf(own, reference)) return {};
  if (!own.late) {
    const brief = judgeShortWaves(own, reference, 0)?.brief ?? "false instability";
    return { brief, unresolved: `${brief}, so it was not evolved` };
  }
  if (own.late.doubts.length)
    return { brief: "its late state has not converged", unresolved: own.late.doubts.join(" ") };
  return isOnSphere(reference?.problem ?? own.problem) && !hasFluxVectors(own.late)
    ? { remarks: [ALONG_THE_BOX] }
    : {};
}

export function reviewLateState(own?: BoxObservables, reference?: BoxObservables): Review {
  const { entries, ...review } = reviewSolve(own, reference);
  const stability = own && findingOf(own, reference)?.kind;
  // The curves are chaotic and would not repeat, so a baseline guards their envelope and not their points.
  return { ...review, entries: { repeatable_to_ns: 0, stability, ...entries } };
}
