// The dispersion relation of angle-modes.ts, with integrals over v in place of its sums:
//
//     kappa^2 + kappa A(u) + B(u) = 0
//
// A and B are the integrals of G (v^2 - 1) / (v - u) and G (v G0 - G1) / (v - u). A mode that grows slowly has u
// so near the real axis that only thousands of angles would resolve it. These integrals have no such limit.

import { CAUCHY_NODES, type Complex, cauchyIntegral } from "../../../../numerics/cauchy.ts";
import { sizeOf } from "../../../../numerics/complex.ts";
import { gaussLegendre, panelEdges, panelRule } from "../../../../numerics/quadrature.ts";
import { cornersOf, leptonAt } from "../../physics/lepton-number.ts";
import type { BoxModel } from "../../physics/model.ts";

export interface Continuum {
  /** G1, the k at which kappa is 0. */
  centre: number;
  /** The count of angles at which G is sampled. */
  angles: number;
  /** The omega of a growing mode, sought from a guess. Nothing if the search finds none. */
  modeNear(kappa: number, guess: Complex): Complex | undefined;
  /** The kappas, two or none, of the neutral waves that move with a crossing. A band of growth ends at each. */
  thresholds(crossing: number): number[];
}

/** In lepton potentials. Rounding grows as 1 / kappa. */
const LEAST_KAPPA = 1e-6;
/** The last step of a search, over the growth rate, or over the size of omega if that allows more. */
const [OF_GROWTH, OF_SIZE] = [1e-7, 1e-13];
const MOST_STEPS = 30;
/** A search ends when this many of its steps have headed for a mode that does not grow. */
const MOST_DIPS = 5;

/** The secant method, kept above the real axis. */
function rootAbove(f: (z: Complex) => Complex, guess: Complex): Complex | undefined {
  let last = guess;
  let atLast = f(guess);
  let z = { re: guess.re, im: 1.01 * guess.im };
  for (let steps = 0, dips = 0; steps < MOST_STEPS && dips < MOST_DIPS; steps++) {
    const at = f(z);
    const rise = { re: at.re - atLast.re, im: at.im - atLast.im };
    const square = rise.re * rise.re + rise.im * rise.im;
    const re = (at.re * rise.re + at.im * rise.im) / square;
    const im = (at.im * rise.re - at.re * rise.im) / square;
    const run = { re: z.re - last.re, im: z.im - last.im };
    const step = { re: re * run.re - im * run.im, im: re * run.im + im * run.re };
    if (!Number.isFinite(step.re + step.im)) return undefined;
    last = z;
    atLast = at;
    z = { re: z.re - step.re, im: z.im - step.im };
    // A short step means a root only if the secant was short too.
    const allowed = OF_GROWTH * z.im + OF_SIZE * sizeOf(z);
    if (z.im > 0 && sizeOf(step) < allowed && sizeOf(run) < 1e5 * allowed) return z;
    if (z.im > 0) continue;
    z.im = last.im / 4;
    dips++;
  }
  return undefined;
}

export function continuumOf(model: BoxModel, panels: number): Continuum {
  const edges = panelEdges(panels, cornersOf(model));
  const G = (v: number): number => leptonAt(model, v);
  // G0 and G1 come from B's own nodes, so that B falls as 1 / u^2 to rounding.
  const { nodes, weights } = panelRule(edges, gaussLegendre(CAUCHY_NODES));
  const g = nodes.map((v, j) => weights[j] * G(v));
  const number = g.reduce((sum, lepton) => sum + lepton, 0);
  const flux = g.reduce((sum, lepton, j) => sum + lepton * nodes[j], 0);
  const A = cauchyIntegral((v) => G(v) * (v * v - 1), edges);
  const B = cauchyIntegral((v) => G(v) * (v * number - flux), edges);
  const least = LEAST_KAPPA * model.leptonPotentialPerCm;
  return {
    centre: flux,
    angles: nodes.length,
    modeNear(wanted, guess) {
      const kappa = Math.abs(wanted) < least ? least : wanted;
      return rootAbove((omega) => {
        const u = { re: omega.re / kappa, im: omega.im / kappa };
        const a = A(u);
        const b = B(u);
        return { re: kappa * (kappa + a.re) + b.re, im: kappa * a.im + b.im };
      }, guess);
    },
    thresholds(crossing) {
      // Where G is 0, A and B are real. The small imaginary part keeps u off the edge of a panel.
      const [a, b] = [A, B].map((integral) => integral({ re: crossing, im: 1e-12 }).re);
      const root = Math.sqrt(a * a - 4 * b);
      return root >= 0 ? [(-a - root) / 2, (-a + root) / 2] : [];
    },
  };
}
