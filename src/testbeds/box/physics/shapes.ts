import { inverseLangevin } from "../../../numerics/langevin.ts";
import { legendrePolynomials, panelEdges, panelRule, type Rule } from "../../../numerics/quadrature.ts";
import type { AngularShape } from "./problem.ts";

/** Lets 0.3333334 stand for a third. */
const ROUNDING = 1e-6;

/** What is wrong with a shape, if anything. */
export function shapeProblem(shape: AngularShape): string | undefined {
  if (shape.kind === "linear" && !(Math.abs(shape.flux_factor) <= 1 / 3 + ROUNDING))
    return `flux_factor is ${shape.flux_factor}, which makes a linear shape negative. Keep it within 1/3 of 0, or use max-entropy.`;
  if (shape.kind === "max-entropy" && !(Math.abs(shape.flux_factor) < 1))
    return `flux_factor is ${shape.flux_factor}. It must lie strictly between -1 and 1.`;
  if (shape.kind === "gaussian" && !(shape.sigma > 0)) return `sigma is ${shape.sigma}. It must be above 0.`;
  if (shape.kind !== "table") return undefined;
  const { v, values } = shape;
  if (v.length < 2 || v.length !== values.length) return "the table needs two or more rows of v and a value.";
  const astray = v.findIndex((x, i) => !(Math.abs(x) <= 1 && (i === 0 || x > v[i - 1])));
  if (astray >= 0)
    return `row ${astray + 1} has v = ${v[astray]}. v must ascend from -1 or more to 1 or less.`;
  const bad = values.findIndex((value) => !(value >= 0 && Number.isFinite(value)));
  if (bad >= 0) return `row ${bad + 1} has the value ${values[bad]}. It must be finite and not negative.`;
  return values.some((value) => value > 0) ? undefined : "the table is zero everywhere.";
}

function unnormalised(shape: AngularShape): (v: number) => number {
  switch (shape.kind) {
    case "isotropic":
      return () => 1;
    case "linear":
      return (v) => 1 + 3 * shape.flux_factor * v;
    case "max-entropy": {
      const z = inverseLangevin(shape.flux_factor);
      return (v) => Math.exp(z * v - Math.abs(z));
    }
    case "gaussian":
      return (v) => Math.exp(-(((v - 1) / shape.sigma) ** 2) / 2);
    case "table":
      return (v) => {
        let [low, high] = [0, shape.v.length - 1];
        while (high - low > 1) {
          const middle = (low + high) >> 1;
          if (shape.v[middle] > v) high = middle;
          else low = middle;
        }
        const share = Math.min(1, Math.max(0, (v - shape.v[low]) / (shape.v[high] - shape.v[low])));
        return (1 - share) * shape.values[low] + share * shape.values[high];
      };
  }
}

/** A distribution in v whose integral is 1. */
export interface Distribution {
  at(v: number): number;
  /** The v at which its slope jumps. */
  corners: number[];
}

const PANELS = 64;
const SMOOTH_RULE = panelRule(panelEdges(PANELS));

/** The integral over v of a function that is smooth but for its corners, to rounding error. */
export function integralOf(f: (v: number) => number, corners: number[] = []): number {
  const { nodes, weights } = ruleFor(corners);
  let sum = 0;
  for (let i = 0; i < nodes.length; i++) sum += weights[i] * f(nodes[i]);
  return sum;
}

function ruleFor(corners: number[]): Rule {
  return corners.length ? panelRule(panelEdges(PANELS, corners)) : SMOOTH_RULE;
}

export function distributionOf(shape: AngularShape): Distribution {
  const raw = unnormalised(shape);
  const corners = shape.kind === "table" ? shape.v : [];
  // A stable state on the sphere is never sampled, so the integral waits until it is needed.
  let total = 0;
  const at = (v: number): number => {
    total ||= integralOf(raw, corners);
    return raw(v) / total;
  };
  return { at, corners };
}

/** The means of the first Legendre polynomials: 1, the flux factor, and so on. */
export function legendreMoments({ at, corners }: Distribution, count: number): Float64Array {
  const { nodes, weights } = ruleFor(corners);
  const [moments, p] = [new Float64Array(count), new Float64Array(count)];
  for (let i = 0; i < nodes.length; i++) {
    const held = weights[i] * at(nodes[i]);
    legendrePolynomials(nodes[i], count, p);
    for (let n = 0; n < count; n++) moments[n] += held * p[n];
  }
  return moments.map((moment) => moment / moments[0]);
}
