import { inverseLangevin } from "../../numerics/langevin.ts";
import { panelRule, type Rule } from "../../numerics/quadrature.ts";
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
  /** Nodes in v, and weights that hold the distribution, for its integrals to rounding error. */
  rule: Rule;
}

const PANELS = 64;

export function distributionOf(shape: AngularShape): Distribution {
  const raw = unnormalised(shape);
  // Panels crowd at the ends, where a beam is, and break at a table's corners.
  const edges = Array.from({ length: PANELS + 1 }, (_, i) => -Math.cos((Math.PI * i) / PANELS));
  const { nodes, weights } = panelRule(
    Float64Array.from(edges.concat(shape.kind === "table" ? shape.v : [])).sort(),
  );
  const held = weights.map((weight, i) => weight * raw(nodes[i]));
  const total = held.reduce((sum, weight) => sum + weight, 0);
  return { at: (v) => raw(v) / total, rule: { nodes, weights: held.map((weight) => weight / total) } };
}

/** P_0(v) to P_(count - 1)(v). */
export function legendrePolynomials(v: number, count: number): Float64Array {
  const p = new Float64Array(count);
  for (let n = 0; n < count; n++)
    p[n] = n < 2 ? v ** n : ((2 * n - 1) * v * p[n - 1] - (n - 1) * p[n - 2]) / n;
  return p;
}

/** The means of the first Legendre polynomials: 1, the flux factor, and so on. */
export function legendreMoments({ rule }: Distribution, count: number): Float64Array {
  const moments = new Float64Array(count);
  rule.nodes.forEach((v, i) => {
    const p = legendrePolynomials(v, count);
    for (let n = 0; n < count; n++) moments[n] += rule.weights[i] * p[n];
  });
  return moments.map((moment) => moment / moments[0]);
}
