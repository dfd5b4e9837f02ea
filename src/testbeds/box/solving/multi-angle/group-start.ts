// What the rays of each population start with, and where collisions alone would leave them.

import type { Vector } from "../../../../physics/flavour.ts";
import { matterSeed } from "../../physics/matter-frame.ts";
import { rayMedium, raySourcesOf } from "../../physics/medium.ts";
import type { BoxModel } from "../../physics/model.ts";
import { type Content, directionsOf } from "../../physics/state.ts";
import { termsOf } from "../../physics/terms/index.ts";
import type { Medium } from "../../physics/terms/term.ts";
import type { Rays } from "./rays.ts";

export interface GroupStart {
  /** Each ray's share of the sphere. */
  weights: ArrayLike<number>;
  /** Before the seed. A population with no neutrinos holds nothing, so that it cannot set the step. */
  start: Content[];
  /** The steady state of collisions alone. Without any, that is the start. */
  rest: Content[];
  /** What matter's frame adds to the seed. */
  tilts: Vector[][];
}

function restOf({ populations, equilibrium, isotropic }: Medium, start: Content[]): Content[] {
  return populations.map(({ absorptionPerCm, scatteringPerCm, electronShare }, p) => {
    const [ee, xx] = (
      [
        ["electron", 1, electronShare],
        ["heavy", -1, 1 - electronShare],
      ] as const
    ).map(([flavour, sign, share]) => {
      const kappa = absorptionPerCm[flavour];
      const { trace, z } = (kappa ? equilibrium : start)[p];
      const scattered = scatteringPerCm && scatteringPerCm / (kappa + scatteringPerCm);
      return trace.map(
        (own, j) => ((1 - scattered) * (own + sign * z[j])) / 2 + scattered * share * isotropic[j],
      );
    });
    return { trace: ee.map((own, j) => own + xx[j]), z: ee.map((own, j) => own - xx[j]) };
  });
}

export function groupStartOf(
  model: BoxModel,
  { v, across = [], shares, content }: Pick<Rays, "v" | "shares" | "content"> & { across?: Float64Array[] },
): GroupStart {
  const weights = shares ?? directionsOf(v.length).map(({ weight }) => weight);
  const medium = rayMedium(model, content, weights);
  const velocities = Array.from(v, (along, j) => [along, ...across.map((part) => part[j])]);
  const present = (all: Content[]): Content[] =>
    all.map((own, p) =>
      model.populations[p].numberCm3 ? own : { trace: v.map(() => 0), z: v.map(() => 0) },
    );
  const start = present(content);
  const tilts = matterSeed(model, medium, start, (rho) =>
    raySourcesOf(medium, velocities, rho, termsOf(model)),
  );
  return { weights, start, rest: present(restOf(medium, content)), tilts };
}
