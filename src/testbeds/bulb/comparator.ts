import type { SolverSummary } from "../../compare/assess.ts";
import type { Comparator, Review } from "../../compare/comparator.ts";
import { observablesOf } from "../../compare/results.ts";
import { formatNumber } from "../../format.ts";
import type { CaseSummary } from "../../store/summary.ts";
import type { BulbCase, BulbInputs } from "./case.ts";
import { distance, POLARIZATION_SCATTER, SCATTER } from "./ladder/agreement.ts";
import type { BulbCertificate } from "./ladder/certificate.ts";
import { certifier } from "./ladder/certificate.ts";
import type { BulbResults } from "./ladder/released-names.ts";
import { CRITERIA, contestants, HEADLINE_METRICS, violations } from "./metrics/criteria.ts";
import { METRICS, rangeOf } from "./metrics/metrics.ts";
import type { Observables } from "./metrics/observables.ts";
import { readOutside, trackOf } from "./outside.ts";
import { buildModel, initialPolarization } from "./physics/model.ts";
export interface BulbSolverSummary extends SolverSummary {
  repeatable_to_km?: number | null;
  swap_edges_MeV: { nu: number[]; nubar: number[] } | null;
}

export interface BulbSummary extends CaseSummary {
  inputs: BulbInputs;
  certificate: BulbCertificate;
  solvers: BulbSolverSummary[];
}

function reviewSolver({ reference }: BulbCase, results: BulbResults, solver: string): Review {
  const [own, later] = [observablesOf(results, solver), results.others.get(solver)?.later?.observables];
  const shift = own && later ? distance(own, later).final : 0;
  const moved = `starting it at ${reference.start_km} km, as the reference does, moves it by ${formatNumber(shift, 2)}, which its error bars include`;
  return {
    entries: { swap_edges_MeV: own ? { nu: own.swapEdgesMeV[0], nubar: own.swapEdgesMeV[1] } : null },
    remarks: shift > reference.accuracy ? [moved] : [],
  };
}

/** A reference that starts late cannot see what happens before. */
function lateStartNotes({ reference }: BulbCase, results: BulbResults): string[] {
  return [...results.others].flatMap(([name, { main }]) => {
    const onsetKm = main.observables?.solution.onsetKm ?? Number.NaN;
    return onsetKm < reference.start_km
      ? [
          `${name} has its onset at ${formatNumber(onsetKm)} km, before the reference starts. Start the reference sooner.`,
        ]
      : [];
  });
}

/** Each helicity's luminosity ratio if every energy were wholly of the electron flavour. It is above 1 if there is any nux. */
function ratioCeilings({ problem }: BulbInputs): number[] {
  const model = buildModel(problem);
  return [0, model.energies].map((from) =>
    model.luminosityWeight
      .subarray(from, from + model.energies)
      .reduce((sum, weight, i) => sum + weight * (1 - initialPolarization(model, from + i)), 1),
  );
}

function isChosen(path: string, value: unknown): boolean {
  if (path === "energies.spacing") return value === "log";
  if (path === "reference.moments") return typeof value === "number";
  return path === "compare.twin";
}

export const comparator: Comparator<BulbCase, Observables, BulbResults> = {
  ...certifier,
  metrics: METRICS,
  rangeOf,
  criteria: CRITERIA,
  headlineMetrics: HEADLINE_METRICS,
  contestants,
  gridName: () => "energy grid",
  reviewSolver,
  readOutside,
  trackOf,
  violations,
  notesOn: lateStartNotes,
  curves: { table: "radial", x: "r_km", unit: "km", y: ["lum_ratio_nu", "lum_ratio_nubar"] },
  ratioCeilings,
  usualScatter: ({ name }, { reference }) =>
    (name.startsWith("polarization") ? POLARIZATION_SCATTER : SCATTER) * reference.accuracy,
  isChosen,
};
