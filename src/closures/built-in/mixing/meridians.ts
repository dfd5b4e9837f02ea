// A quadrature for four maximum-entropy species: e and x, then ebar and xbar. It turns with them, and breaks where
// G = (e - x) - (ebar - xbar) changes sign.

import { bisect } from "../../../numerics/bisect.ts";
import { gaussLegendre, panelEdges, panelRule, type Rule } from "../../../numerics/quadrature.ts";
import { add3, cross3, dot3, length3, scale3, type Triple, unit3 } from "../../../physics/space.ts";
import type { Shape } from "../lepton-sides.ts";

export interface Ray {
  v: Triple;
  /** The weights add up to 2, as those of a cosine do. */
  weight: number;
  /** The four species, in unit weight. */
  species: number[];
  /** The directions on this ray's meridian in which G changes sign. */
  crossings: Triple[];
}

/** A lepton number under this share of the densities is rounding, and has no sign. */
const NOISE = 1e-13;
/** Slopes that are within this of one line are parallel. */
const PARALLEL = 1e-9;
/** No rule is finer than this slope needs. It is that of a flux factor of 0.999. */
const STEEPEST = 1000;
const [ON_AXIS, ON_SPHERE] = [12, 5].map((nodes) => gaussLegendre(nodes));

export const leptonOf = ([e, x, ebar, xbar]: number[]): number => e - ebar - (x - xbar);

const across = (axis: Triple, a: Triple): Triple => add3(a, axis, -dot3(a, axis));
const longest = (vectors: Triple[]): Triple => vectors.reduce((a, b) => (dot3(b, b) > dot3(a, a) ? b : a));

/** The logarithm of the sum of some shapes, and its gradient. */
function logSum([a, b]: Shape[], v: Triple): { value: number; slope: Triple } {
  const [first, second] = [a.level + dot3(a.slope, v), b.level + dot3(b.slope, v)];
  const share = 1 / (1 + Math.exp(second - first));
  return {
    value: Math.max(first, second) - Math.log(Math.max(share, 1 - share)),
    slope: add3(scale3(share, a.slope), b.slope, 1 - share),
  };
}

/** Where two shapes most outweigh two others. The climbs start from the exact answers for one of each. */
function summit(lesser: Shape[], greater: Shape[]): Triple {
  const at = (v: Triple) => {
    const [above, below] = [logSum(lesser, v), logSum(greater, v)];
    return { v, height: above.value - below.value, uphill: across(v, add3(above.slope, below.slope, -1)) };
  };
  const climbs = lesser
    .flatMap((one) => greater.map((other) => add3(one.slope, other.slope, -1)))
    .filter((gap) => length3(gap) > 0)
    .map((gap) => {
      let best = at(unit3(gap));
      for (let step = 0.5, tries = 0; step > 1e-3 && tries < 60; tries++) {
        const next = at(unit3(add3(best.v, unit3(best.uphill), step)));
        if (next.height > best.height + NOISE) best = next;
        else step /= 2;
      }
      return best;
    });
  return climbs.length ? climbs.reduce((a, b) => (b.height > a.height ? b : a)).v : unit3(lesser[0].slope);
}

interface Layout {
  pole: Triple;
  /** The unit vector across the pole along which each meridian runs. Parallel fluxes need one, of no length. */
  ways: Triple[];
  /** The cosines to the pole between which a crossing is sought. */
  search: Float64Array;
  /** The quadrature of a meridian that has crossings at these cosines. */
  rule(cuts: number[]): Rule;
}

/** On the sphere the pole lies in the small side, so that every meridian sees it however small it is. */
function layoutOf(shapes: Shape[], net: number): Layout {
  const slopes = shapes.map(({ slope }) => slope);
  const axis = unit3(longest(slopes));
  if (slopes.every((slope) => length3(across(axis, slope)) < PARALLEL))
    return {
      pole: axis,
      ways: [[0, 0, 0]],
      search: panelEdges(400),
      rule: (cuts) => panelRule(panelEdges(24, cuts), ON_AXIS),
    };
  const [e, x, ebar, xbar] = shapes;
  const pole = net < 0 ? summit([e, xbar], [ebar, x]) : summit([ebar, x], [e, xbar]);
  const mark = longest(slopes.map((slope) => across(pole, slope)));
  const [panels, pairs] = [longest(slopes), mark].map(
    (slope) => 5 + Math.ceil(2 * Math.sqrt(Math.min(STEEPEST, length3(slope)))),
  );
  const first = unit3(mark);
  const ways = Array.from({ length: 2 * pairs }, (_, j) => (Math.PI * j) / pairs).map((turn) =>
    add3(scale3(Math.cos(turn), first), cross3(pole, first), Math.sin(turn)),
  );
  // Conversion fades within a few radii of a small cap, so the panels widen from there.
  const widening = (cut: number): number[] => [1, 2, 8].map((by) => 1 - by * (1 - cut)).filter((t) => t > 0);
  return {
    pole,
    ways,
    search: panelEdges(2 * panels),
    rule: (cuts) => panelRule(panelEdges(panels, [...cuts, ...cuts.flatMap(widening)]), ON_SPHERE),
  };
}

/** The rays of some shapes whose densities are at most 1. `net` is the integral of G. There are none without a crossing. */
export function raysOf(shapes: Shape[], net: number): Ray[] {
  const { pole, ways, search, rule } = layoutOf(shapes, net);
  const meridians = ways.map((way) => {
    const [along, aside] = [pole, way].map((axis) => shapes.map(({ slope }) => dot3(slope, axis)));
    const speciesAt = (t: number): number[] => {
      const sine = Math.sqrt(1 - t * t);
      const one = (k: number): number => Math.exp(shapes[k].level + along[k] * t + aside[k] * sine);
      return [one(0), one(1), one(2), one(3)];
    };
    const cuts: number[] = [];
    let [before, signBefore] = [-1, 0];
    for (const t of search) {
      const G = leptonOf(speciesAt(t));
      if (!(Math.abs(G) > NOISE)) continue;
      if (G * signBefore < 0) cuts.push(bisect((u) => G * leptonOf(speciesAt(u)) > 0, before, t, 1e-10));
      [before, signBefore] = [t, Math.sign(G)];
    }
    return { way, speciesAt, cuts };
  });
  const rays: Ray[] = [];
  for (const { way, speciesAt, cuts } of meridians.some(({ cuts }) => cuts.length) ? meridians : []) {
    const towards = (t: number): Triple => add3(scale3(t, pole), way, Math.sqrt(1 - t * t));
    const [{ nodes, weights }, crossings] = [rule(cuts), cuts.map(towards)];
    for (const [i, t] of nodes.entries())
      rays.push({ v: towards(t), weight: weights[i] / ways.length, species: speciesAt(t), crossings });
  }
  return rays;
}
