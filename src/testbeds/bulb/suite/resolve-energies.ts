import { bandWeights, FIRST_LOG_STEP } from "../physics/energy-grid.ts";
import type { EnergyGrid } from "../physics/problem.ts";
import type { CaseInput } from "./schema.ts";

const FEWEST_AUTO_POINTS = 9;

export function refinesEnergies({ energies }: CaseInput): boolean {
  return (energies.points ?? "auto") === "auto" && energies.max_MeV !== energies.min_MeV;
}

/** The case's grid, or the first that `auto` tries. Returns nothing after a refusal. */
export function resolveEnergies(
  input: CaseInput,
  band: number[] | undefined,
  refuse: (key: string, message: string) => undefined,
): EnergyGrid | undefined {
  const { min_MeV: low, max_MeV: high, points: asked, spacing } = input.energies;
  const auto = refinesEnergies(input);
  const first = Math.max(FEWEST_AUTO_POINTS, 1 + Math.ceil(Math.log(high / low) / FIRST_LOG_STEP));
  const points = typeof asked === "number" ? asked : auto ? first : 1;
  if (points === 1 && high !== low)
    return refuse(
      "energies.max_MeV",
      `is ${high}, but one point has one energy. Make it ${low}, or add points.`,
    );
  if (points > 1 && high <= low)
    return refuse("energies.max_MeV", `is ${high}, not above min_MeV (${low}). Raise it, or use one point.`);
  if (auto && spacing === "even")
    refuse(
      "energies.spacing",
      "is even, but points: auto refines a log grid. Give a number of points, or drop it.",
    );
  const log = points > 1 && (auto || spacing === "log");
  const grid: EnergyGrid = { min_MeV: low, max_MeV: high, points, ...(log && { spacing: "log" }) };
  if (band && (band[0] > band[1] || band[1] < low || band[0] > high)) {
    refuse(
      "compare.spectral_band_MeV",
      `is [${band.join(", ")}]. Give an ascending pair that overlaps ${low} to ${high}.`,
    );
  } else if (band && !bandWeights(grid, [band[0], band[1]]).some((weight) => weight > 0)) {
    refuse(
      "compare.spectral_band_MeV",
      `is [${band.join(", ")}], which holds none of the grid's ${points} energies, so no spectrum could be compared. Widen it, or add points.`,
    );
  }
  return grid;
}
