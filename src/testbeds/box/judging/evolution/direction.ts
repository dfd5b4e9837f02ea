// The direction in which the box of an evolution on the sphere lies.

import { add3, cross3, dot3, length3, type Triple, tripleOf, unit3 } from "../../../../physics/space.ts";
import type { BoxCase } from "../../case.ts";
import { type BoxModel, buildBoxModel } from "../../physics/model.ts";
import type { BoxProblem } from "../../physics/problem.ts";
import { linearProblem } from "../../physics/question.ts";
import { isOnSphere, withProjectionOn } from "../../physics/sphere.ts";
import { axesOf, symmetryAbout } from "../../physics/symmetry.ts";
import { type Dispersion, SETTLED_RATE } from "../../solving/stability/dispersion.ts";
import { theoryAngles } from "../../solving/stability/multi-angle.ts";
import { referenceTheory } from "../../solving/stability/theories.ts";
import type { BoxObservables } from "../metrics/observables.ts";

/** A direction keeps three decimals, so that a change in a wavevector's last bits does not send solves past the cache. */
const ROUNDED = 1000;
/** A wave at a smaller angle than this to an axis or a mirror of the state is taken to lie in it. */
const NEAR = 5e-3;
/** As a share of the flavour rate, a wavenumber that is too small to have a direction. */
const UNIFORM = 1e-3;

/** Of a line's two directions, the one whose largest part is positive. A tie goes to z, and then to y. */
function forwards(line: Triple): Triple {
  const sizes = line.map((part) => Math.round(ROUNDED * Math.abs(part)));
  const sign = Math.sign(line[sizes.lastIndexOf(Math.max(...sizes))]);
  return tripleOf((i) => sign * line[i] || 0);
}

/** The direction of the fastest wave, or of the lepton flux if that wave is uniform or nothing grows. */
export function fastestDirection(model: BoxModel, theory?: Dispersion): Triple {
  const axes = axesOf(model);
  const k = theory?.sphere?.peaks[0]?.wavevectorPerCm;
  if (!k || length3(k) <= UNIFORM * model.flavourRatePerCm) return forwards(axes[0]);
  const rounded = unit3(unit3(k).map((part) => Math.round(ROUNDED * part)) as Triple);
  const inPlanes = axes
    .flatMap((a, i) => axes.slice(0, i).map((b) => unit3(cross3(a, b))))
    .map((normal) => unit3(add3(rounded, normal, -dot3(rounded, normal))));
  const nearest = (kind: string, lines: Triple[]): Triple | undefined =>
    lines.find((line) => length3(cross3(line, rounded)) < NEAR && symmetryAbout(model, line).kind === kind);
  return forwards(nearest("axis", axes) ?? nearest("mirror", inPlanes) ?? rounded);
}

/** The problem that is solved: its box has a unit vector, on which its species are projected. */
export function directed(problem: BoxProblem, theory: () => Dispersion | undefined): BoxProblem {
  if (!isOnSphere(problem)) return problem;
  const { box } = problem;
  const direction = box.direction ? unit3(box.direction) : fastestDirection(buildBoxModel(problem), theory());
  return withProjectionOn({ ...problem, box: { ...box, direction } }, direction);
}

/** The same outside a plan, where the theory has to be solved on the spot. */
export function solvedProblem({ problem, reference }: BoxCase): BoxProblem {
  return directed(problem, () =>
    referenceTheory(linearProblem(problem), theoryAngles(buildBoxModel(problem), reference)),
  );
}

/** The fastest rate among the waves that a run holds, if the state has a faster one. */
export function slowerInBox({
  theory,
  alongBox,
}: Pick<BoxObservables, "theory" | "alongBox">): number | undefined {
  const held = alongBox?.fastest.growthRatePerS;
  return Number(held) < (1 - SETTLED_RATE) * Number(theory?.fastest.growthRatePerS) ? held : undefined;
}
