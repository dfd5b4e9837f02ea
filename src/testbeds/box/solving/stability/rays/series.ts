// G on the sphere as Legendre series, one about the axis of each of its parts.

import { legendrePolynomials, panelEdges, panelRule } from "../../../../../numerics/quadrature.ts";
import { add3, type Triple } from "../../../../../physics/space.ts";
import { type Part, sharpnessOf } from "../../../physics/sphere-lepton.ts";

/** A part of G, as the sum of terms[l] P_l(axis . v). */
export interface Series {
  axis: Triple;
  terms: Float64Array;
}

/** A table's terms fall only as a power, so it has this many. No shape has more. */
const MOST_TERMS = 768;

export function seriesOf(parts: Part[]): Series[] {
  return parts.map((part) => {
    const count = Math.min(
      MOST_TERMS,
      part.corners.length ? Infinity : Math.ceil(12 + 8 * sharpnessOf([part])),
    );
    const { nodes, weights } = panelRule(panelEdges(Math.ceil(count / 2), part.corners));
    const [means, p] = [new Float64Array(count), new Float64Array(count)];
    for (let i = 0; i < nodes.length; i++) {
      const held = weights[i] * part.at(nodes[i]);
      legendrePolynomials(nodes[i], count, p);
      for (let l = 0; l < count; l++) means[l] += held * p[l];
    }
    return {
      axis: part.axis,
      terms: means.map((mean, l) => (part.potentialPerCm * (2 * l + 1) * mean) / means[0]),
    };
  });
}

/** Without the last terms that are all under `least`, and with `most` at most. */
export function truncated(all: Series[], least: number, most: number = MOST_TERMS): Series[] {
  return all.map(({ axis, terms }) => {
    const needed = 1 + terms.findLastIndex((term) => Math.abs(term) > least);
    return { axis, terms: terms.subarray(0, Math.max(2, Math.min(most, needed))) };
  });
}

/** The root mean square over the sphere of what lies beyond the first terms, added over the parts. */
export const sizeBeyond = (all: Series[], count: number): number =>
  all.reduce(
    (size, { terms }) =>
      size +
      Math.sqrt(terms.reduce((sum, term, l) => (l < count ? sum : sum + (term * term) / (2 * l + 1)), 0)),
    0,
  );

export const termCount = (all: Series[]): number => Math.max(2, ...all.map(({ terms }) => terms.length));

/** The mean of G v. */
export const fluxOf = (all: Series[]): Triple =>
  all.reduce<Triple>((sum, { axis, terms }) => add3(sum, axis, terms[1] / 3), [0, 0, 0]);
