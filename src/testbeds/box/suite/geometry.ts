// The keys that go with one geometry and not with the other.

import { length3 } from "../../../physics/space.ts";
import type { Context } from "../../../suite/context.ts";
import type { BoxReferenceSettings } from "../case.ts";
import { slowTermsOf } from "../physics/groups.ts";
import type { BoxProblem, Geometry } from "../physics/problem.ts";
import { questionOf } from "../physics/question.ts";
import { isOnSphere } from "../physics/sphere.ts";
import { percent } from "./packing.ts";
import { PARALLEL } from "./projection.ts";
import type { CaseInput } from "./schema.ts";

const UNCERTIFIED_AZIMUTHS = 16;

/** Complains of the keys that a geometry cannot take, and returns whether there were none. */
export function checkGeometry(
  { box, reference }: CaseInput,
  geometry: Geometry,
  problem: BoxProblem,
  { complain }: Context,
): boolean {
  const faults: [path: string[], message: string][] = [];
  const { kind } = questionOf(problem);
  const [slowTerms, dropped = 0] = [slowTermsOf(problem), problem.dropped_flux_share];
  // The crossing tells whether a projection keeps a fast instability. Nothing tells that of the others.
  if (geometry === "axis" && slowTerms && dropped > PARALLEL)
    faults.push([
      ["geometry"],
      `is axis, which would drop ${percent(dropped)} of the flux. With ${slowTerms}, nothing tells whether that changes the instability. Remove the key to solve on the sphere, or give the flux factors as numbers along z.`,
    ]);
  if (box !== "uniform" && box?.direction && kind !== "linear") {
    if (geometry === "axis")
      faults.push([
        ["box", "direction"],
        "is for the sphere, and this case is on the axis. Give geometry: sphere, or remove the key.",
      ]);
    else if (!(length3(box.direction) > 0 && length3(box.direction) < Infinity))
      faults.push([["box", "direction"], "points nowhere. Give a vector such as [0, 1, 1]."]);
  }
  if (
    geometry === "sphere" &&
    kind === "evolution" &&
    reference?.azimuths === "auto" &&
    reference.certify === false
  )
    faults.push([
      ["reference", "certify"],
      "is false, but azimuths: auto needs the convergence checks. Give a number of azimuths.",
    ]);
  for (const [path, message] of faults) complain(path, message);
  return !faults.length;
}

/** Only what is evolved on the sphere has azimuths, so one suite's defaults can serve both geometries. */
export function withAzimuths(given: BoxReferenceSettings, problem: BoxProblem): BoxReferenceSettings {
  // A table's cases get theirs when its rows are known.
  if (!problem.species.nue) return given;
  const { kind } = questionOf(problem);
  const {
    azimuths = given.certify || kind === "late" ? "auto" : UNCERTIFIED_AZIMUTHS,
    max_azimuths = 64,
    ...rest
  } = given;
  return isOnSphere(problem) && kind !== "linear" ? { ...rest, azimuths, max_azimuths } : rest;
}
