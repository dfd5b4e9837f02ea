// G on the sphere, as a sum of parts that are each symmetric about an axis.

import { inverseLangevin } from "../../../numerics/langevin.ts";
import {
  add3,
  cross3,
  dot3,
  frameAlong,
  fromAxes,
  length3,
  scale3,
  type Triple,
  unit3,
} from "../../../physics/space.ts";
import { legendreMoments } from "./shapes.ts";
import type { Lobe } from "./sphere.ts";
import { lobesOf, type State } from "./state.ts";

/** A lobe, with its mean over the sphere as it enters G. */
export interface Part extends Lobe {
  potentialPerCm: number;
}

/** Species of one shape are joined, so that nux and nuxbar cancel. */
export function partsOf({ populations }: Pick<State, "populations">): Part[] {
  const parts = new Map<string, Part>();
  for (const own of populations) {
    const [{ electron, heavy }, share] = [lobesOf(own), own.electronShare];
    for (const [lobe, amount] of [[electron, share] as const, [heavy, share - 1] as const]) {
      const [key, added] = [JSON.stringify([lobe.axis, lobe.shape]), own.potentialPerCm * amount];
      const sum = added + (parts.get(key)?.potentialPerCm ?? 0);
      if (Math.abs(sum) > 1e-14 * Math.abs(own.potentialPerCm))
        parts.set(key, { ...lobe, potentialPerCm: sum });
      else parts.delete(key);
    }
  }
  return [...parts.values()];
}

/** G in a direction. */
export function sumToward(parts: Part[], v: Triple): number {
  let sum = 0;
  for (const { potentialPerCm, at, axis } of parts) sum += 2 * potentialPerCm * at(dot3(axis, v));
  return sum;
}

/** The mean of G v. */
export function leptonFluxOf(parts: Part[]): Triple {
  return parts.reduce<Triple>(
    (sum, part) => {
      const f =
        "flux_factor" in part.shape
          ? part.shape.flux_factor
          : part.shape.kind === "isotropic"
            ? 0
            : legendreMoments(part, 2)[1];
      return add3(sum, part.axis, part.potentialPerCm * f);
    },
    [0, 0, 0],
  );
}

/** One over the angle in which the narrowest part changes, apart from a table's corners. */
export function sharpnessOf(parts: Part[]): number {
  const square = ({ shape }: Part): number => {
    if (shape.kind === "table") return Math.min(shape.v.length, 16) ** 2;
    if (shape.kind === "gaussian") return 2 / shape.sigma;
    return shape.kind === "max-entropy" ? inverseLangevin(shape.flux_factor) : 0;
  };
  return Math.sqrt(Math.max(1, ...parts.map(square)));
}

/** Axes that turn with the state, and the symmetry that G has in them. */
export interface OwnFrame {
  axes: [Triple, Triple, Triple];
  /** About the third axis, or across the plane of the first and the third. */
  symmetry: "axial" | "mirror" | "none";
}

/** Directions within this angle are the same. */
const ALIGNED = 1e-9;

export function ownFrameOf(parts: Part[]): OwnFrame {
  const axes = parts
    .filter(({ shape }) => shape.kind !== "isotropic" && !("flux_factor" in shape && !shape.flux_factor))
    .map(({ axis }) => axis);
  const third = axes[0] ?? [0, 0, 1];
  const normal = axes.map((axis) => cross3(third, axis)).find((across) => length3(across) > ALIGNED);
  if (!normal) {
    // The same line gives the same first axis, whichever way the first species moves along it.
    const [first] = frameAlong(scale3(Math.sign(dot3(third, [0.1, 0.3, 1])) || 1, third));
    return { axes: [first, cross3(third, first), third], symmetry: "axial" };
  }
  const second = unit3(add3(normal, third, -dot3(normal, third)));
  const isFlat = axes.every((axis) => Math.abs(dot3(axis, second)) <= ALIGNED);
  return { axes: [cross3(second, third), second, third], symmetry: isFlat ? "mirror" : "none" };
}

/** Of a vector's images under G's symmetry, the one towards the first two axes. */
export function folded({ axes, symmetry }: OwnFrame, vector: Triple): Triple {
  if (symmetry === "none") return vector;
  const [x, y, z] = axes.map((axis) => dot3(axis, vector));
  return fromAxes(axes, symmetry === "axial" ? [Math.hypot(x, y), 0, z] : [x, Math.abs(y), z]);
}
