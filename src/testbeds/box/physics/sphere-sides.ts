// The two signs of G on the sphere: whether it has both, where the lesser lies, and how much each holds.

import { bisect } from "../../../numerics/bisect.ts";
import { gaussLegendre, panelEdges } from "../../../numerics/quadrature.ts";
import { add3, dot3, frameAlong, fromAxes, scale3, type Triple, unit3 } from "../../../physics/space.ts";
import { type Beam, negativeDirection, ROUNDING, termsOf } from "./beam-signs.ts";
import { ownFrameOf, type Part, partsOf, sharpnessOf, sumToward } from "./sphere-lepton.ts";
import type { Population, State } from "./state.ts";

export interface Sides {
  /** The means over the sphere of |G| where it has each sign. */
  greaterPerCm: number;
  lesserPerCm: number;
  /** Where the lesser sign has a peak. Absent if there is no crossing. */
  deepest?: Triple;
}

/** The bottom of the dip in which a direction lies, by steps that halve when none goes down. */
function descend(f: (v: Triple) => number, from: Triple, firstStep: number): Triple {
  let [best, least] = [from, f(from)];
  for (let step = firstStep, tries = 0; step > 1e-6 && tries < 400; tries++) {
    const [start, [a, b]] = [best, frameAlong(best)];
    for (const way of [a, b])
      for (const length of [step, -step]) {
        const v = unit3(add3(start, way, length));
        const value = f(v);
        if (value < least) [best, least] = [v, value];
      }
    if (best === start) step /= 2;
  }
  return best;
}

const onCircle = (z: number, turn: number): Triple => {
  const sine = Math.sqrt(1 - z * z);
  return [sine * Math.cos(turn), sine * Math.sin(turn), z];
};

/** The search of shapes that allow no proof: the lowest point of each ring about z, and the dips below those. */
function searchNegative(parts: Part[]): Triple | undefined {
  const sizes = parts.map((part) => ({ ...part, potentialPerCm: Math.abs(part.potentialPerCm) }));
  // As a share of all that moves that way, G is smooth even between narrow beams.
  const share = (v: Triple): number => (sumToward(parts, v) + ROUNDING) / (sumToward(sizes, v) + ROUNDING);
  const count = 16 + 4 * Math.ceil(sharpnessOf(parts));
  const rings = Array.from(
    panelEdges(
      count,
      parts.flatMap(({ corners }) => corners),
    ),
    (z) =>
      Array.from({ length: count }, (_, j) => onCircle(z, (2 * Math.PI * j) / count))
        .map((v) => ({ v, value: share(v) }))
        .reduce((low, point) => (point.value < low.value ? point : low)),
  );
  return rings
    .filter(({ value }, i) => !(rings[i - 1]?.value <= value || rings[i + 1]?.value < value))
    .sort((a, b) => a.value - b.value)
    .slice(0, 12)
    .map(({ v }) => descend(share, v, Math.PI / count))
    .find((v) => share(v) < 0);
}

function beamOf({ shape, axis, potentialPerCm: number }: Part): Beam | undefined {
  if (shape.kind === "isotropic") return { number, fluxFactor: [0, 0, 0] };
  return shape.kind === "max-entropy" ? { number, fluxFactor: scale3(shape.flux_factor, axis) } : undefined;
}

const PANEL = gaussLegendre(4);

/** The mean of -G where G is negative. Meridians run from a pole in that region, so that none is too small to see. */
function negativeAmount(parts: Part[], pole: Triple): number {
  const sharpness = Math.ceil(sharpnessOf(parts));
  const [panels, meridians] = [16 + 4 * sharpness, 24 + 8 * sharpness];
  const axes = frameAlong(pole);
  // The meridians turn with the state.
  const own = ownFrameOf(parts).axes;
  const mark = Math.abs(dot3(own[2], pole)) < 0.999 ? own[2] : own[0];
  const offset = Math.atan2(dot3(mark, axes[1]), dot3(mark, axes[0]));
  let sum = 0;
  for (let j = 0; j < meridians; j++) {
    const way = fromAxes(axes, onCircle(0, offset + (2 * Math.PI * (j + 0.5)) / meridians));
    const G = (theta: number): number =>
      sumToward(parts, add3(scale3(Math.cos(theta), pole), way, Math.sin(theta)));
    for (let i = 0, wasIn = G(0) < 0; i < panels; i++) {
      let [low, high] = [(Math.PI * i) / panels, (Math.PI * (i + 1)) / panels];
      const isIn = G(high) < 0;
      if (isIn !== wasIn) {
        const edge = bisect((theta) => G(theta) < 0 === isIn, low, high, 1e-5);
        [low, high] = isIn ? [edge, high] : [low, edge];
      }
      for (let n = 0; (isIn || wasIn) && n < PANEL.nodes.length; n++) {
        const theta = low + (high - low) * PANEL.nodes[n];
        sum -= (high - low) * PANEL.weights[n] * Math.sin(theta) * Math.min(0, G(theta));
      }
      wasIn = isIn;
    }
  }
  return sum / (2 * meridians);
}

function findSides(state: State): Sides {
  const given = partsOf(state);
  const net = given.reduce((sum, { potentialPerCm }) => sum + potentialPerCm, 0);
  // In units of all species, and with the sign that makes the negative side the lesser.
  const unit = state.totalPotentialPerCm * (Math.sign(net) || 1);
  const parts = given.map((part) => ({ ...part, potentialPerCm: part.potentialPerCm / unit }));
  const beams = parts.map(beamOf).filter((beam) => beam !== undefined);
  const inside = beams.length === parts.length ? negativeDirection(termsOf(beams)) : searchNegative(parts);
  if (!inside) return { greaterPerCm: Math.abs(net), lesserPerCm: 0 };
  const deepest = descend((v) => sumToward(parts, v), inside, 0.25);
  const lesserPerCm = Math.abs(unit) * negativeAmount(parts, deepest);
  return { greaterPerCm: Math.abs(net) + lesserPerCm, lesserPerCm, deepest };
}

const known = new WeakMap<Population[], Sides>();

export function sidesOf(state: State): Sides {
  const sides = known.get(state.populations) ?? findSides(state);
  known.set(state.populations, sides);
  return sides;
}
