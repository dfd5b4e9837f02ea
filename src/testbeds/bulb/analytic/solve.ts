import { panelRule, type Rule } from "../../../numerics/quadrature.ts";
import { GRAZING } from "../../../numerics/series.ts";
import { SolveError } from "../../../numerics/solve-error.ts";
import type { SolveHooks } from "../march.ts";
import { newOnsetSearch, onsetSeeker } from "../onset.ts";
import { rayCosine } from "../physics/bulb.ts";
import { BulbMoments } from "../physics/bulb-moments.ts";
import { buildModel, fastestOmega, type Model } from "../physics/model.ts";
import { evenlySpaced, type Problem } from "../physics/problem.ts";
import {
  emptySolution,
  type Moments,
  momentsAt,
  momentsIn,
  type Observation,
  observeMoments,
  record,
  type Solution,
} from "../solution.ts";

const RADIANS_PER_PANEL = 6;
const MAX_PANELS = 2000;
/** How far, as a share of the threshold, a luminosity may peak unseen inside one step of the onset search. */
const HIDDEN_PEAK = 0.01;

/** Panels in the emission cosine that resolve the spread of phase between rays. */
export function analyticPanels(model: Model): number {
  const { bulb_radius_km: R, radii } = model.problem;
  const rate = fastestOmega(model) + model.matter.beyond(radii.start_km)(radii.start_km);
  // The path changes by at most this much over a unit of emission cosine.
  const spreadKm = (R * R) / radii.start_km;
  return (
    2 +
    Math.ceil(
      (rate * spreadKm) / RADIANS_PER_PANEL + Math.max(...model.species.flat().map((s) => s.beta)) / 10,
    )
  );
}

/** Whether rays evolve on their own in constant matter, with a spread of phase that can be resolved. */
export function analyticApplies(problem: Problem): boolean {
  if (problem.self_interaction || !["none", "constant"].includes(problem.matter.kind)) return false;
  return analyticPanels(buildModel(problem)) <= MAX_PANELS;
}

/** Equal panels, the first split towards grazing emission, where the integrand is not smooth. */
function emissionRule(panels: number): Rule {
  const graded = [10, 7, 5, 4, 3, 2, 1].map((k) => 4 ** -k / panels);
  return panelRule([0, ...graded, ...evenlySpaced(1 / panels, 1, panels)]);
}

/**
 * Walks the shared onset search outward. A mode's luminosity swings by 2 w (hx / |h|)^2 at the rate |h|, so the
 * curvature of L along a ray is at most sum w hx^2, and a step can be chosen in which no peak hides.
 */
function findOnset(
  model: Model,
  solution: Solution,
  lambda: number,
  observe: (r: number) => Observation,
): void {
  const { bulb_radius_km: R, radii, onset_threshold: threshold } = model.problem;
  let [curvature, swing] = [0, 0];
  model.omega.forEach((omega, m) => {
    const [hx, hz] = [omega * model.vacuumDirection.x, omega * model.vacuumDirection.z + lambda];
    const weight = model.luminosityWeight[m] * hx * hx;
    curvature += weight;
    swing += (2 * weight) / (hx * hx + hz * hz) || 0;
  });
  if (swing < (1 - GRAZING) * threshold) return;
  const pathKm = Math.sqrt((8 * HIDDEN_PEAK * threshold) / curvature);
  const search = newOnsetSearch(model, solution.startKm);
  const seek = onsetSeeker(model, solution, search);
  for (let r = solution.startKm; r < radii.end_km && search.ascents.length; ) {
    // The tangent ray has the longest path.
    const next = Math.min(radii.end_km, Math.hypot(Math.sqrt(r * r - R * R) + pathKm, R));
    seek(r, next, observe);
    r = next;
  }
}

/**
 * The exact MSW solution in constant matter. Each ray's polarization turns about h0 by |h0| times its
 * path, and the moments are integrals of that over the emission cosine t.
 */
export function solveAnalytic(
  problem: Problem,
  hooks: SolveHooks = {},
  startKm: number = problem.radii.start_km,
): Solution {
  if (!analyticApplies(problem)) {
    throw new SolveError(
      "not-applicable",
      "the exact solution needs constant matter and no self-interaction.",
    );
  }
  const model = buildModel({ ...problem, frame: "lab" });
  const R = problem.bulb_radius_km;
  const lambda = model.matter.beyond(startKm)(startKm);
  const bulb = new BulbMoments(model);
  const upright = new Float64Array(model.modes);
  const { nodes, weights } = emissionRule(analyticPanels(model));
  const emission = model.species.map((pair) =>
    pair.map(({ beta }) => nodes.map((t, i) => (beta + 2) * t ** (beta + 1) * weights[i])),
  );
  const cosinesAt = (r: number): Float64Array => {
    const mu = rayCosine(1, R, r);
    return nodes.map((t) => Math.hypot(mu, (t * R) / r));
  };
  const startCosines = cosinesAt(startKm);

  const fill = (r: number, moments: Moments): Moments => {
    const { E, F, P } = moments;
    bulb.moveTo(r);
    bulb.fill(E, "energy", upright);
    bulb.fill(F, "flux", upright);
    bulb.fill(P, "pressure", upright);
    const v = cosinesAt(r);
    for (let m = 0; m < model.modes; m++) {
      const hx = model.omega[m] * model.vacuumDirection.x;
      const hz = model.omega[m] * model.vacuumDirection.z + lambda;
      const rate = Math.hypot(hx, hz);
      if (rate === 0) continue;
      const [electron, heavy] = emission[m < model.energies ? 0 : 1];
      // The integrals of 1 - cos and of sin of the phase, weighted by 1/v, 1 and v.
      const sums = new Float64Array(6);
      for (let i = 0; i < nodes.length; i++) {
        const phase = rate * (r * v[i] - startKm * startCosines[i]);
        const swing = 1 - Math.cos(phase);
        const sine = Math.sin(phase);
        let weight = (model.electronShare[m] * electron[i] - model.heavyShare[m] * heavy[i]) / v[i];
        for (let k = 0; k < 6; k += 2, weight *= v[i]) {
          sums[k] += weight * swing;
          sums[k + 1] += weight * sine;
        }
      }
      [E, F, P].forEach((moment, k) => {
        moment.x[m] = ((hx * hz) / rate ** 2) * sums[2 * k];
        moment.y[m] = (-hx / rate) * sums[2 * k + 1];
        moment.z[m] -= (hx / rate) ** 2 * sums[2 * k];
      });
    }
    return moments;
  };

  const solution = emptySolution(model, startKm);
  const scratch = momentsIn(new Float64Array(12 * model.modes), model.modes);
  const observe = (r: number): Observation => observeMoments(model, r, fill(r, scratch));
  for (const [i, r] of solution.trackKm.entries()) {
    if (r < startKm) continue;
    record(solution, i, observe(r));
    hooks.onStep?.(r);
  }
  for (const [i, r] of solution.snapshotKm.entries()) if (r >= startKm) fill(r, momentsAt(solution, i));
  findOnset(model, solution, lambda, observe);
  solution.evaluations = solution.trackKm.length + solution.snapshotKm.length;
  return solution;
}
