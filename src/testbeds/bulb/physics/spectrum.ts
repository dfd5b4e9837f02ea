import { monotoneCubic } from "../../../numerics/monotone-cubic.ts";
import { integratePanels } from "../../../numerics/quadrature.ts";
import { ERG_PER_MEV } from "../../../physics/constants.ts";
import { energyBins } from "./energy-grid.ts";
import { type EnergyGrid, evenlySpaced, type Species, type Spectrum } from "./problem.ts";

interface Shape {
  /** dN/dq, not normalised. */
  at(energyMeV: number): number;
  /** Quadrature panels that hold all of it. */
  edges: ArrayLike<number>;
}

function shapeOf(spectrum: Spectrum): Shape {
  switch (spectrum.kind) {
    case "fermi-dirac": {
      const { temperature_MeV: T, eta } = spectrum;
      return {
        at: (q) => (q * q) / (1 + Math.exp(q / T - eta)),
        edges: evenlySpaced(0, T * (Math.max(eta, 0) + 50), 101),
      };
    }
    case "pinched": {
      const { mean_energy_MeV: mean, alpha } = spectrum;
      return {
        at: (q) => (q / mean) ** alpha * Math.exp((alpha + 1) * (1 - q / mean)),
        // Graded towards zero, where q^alpha is not smooth.
        edges: evenlySpaced(0, 1, 101).map((t) => t ** 4 * mean * (2 + 50 / (alpha + 1))),
      };
    }
    case "table": {
      const { energy_MeV: energies, number } = spectrum;
      const inside = monotoneCubic(energies, number);
      const last = energies[energies.length - 1];
      return { at: (q) => (q < energies[0] || q > last ? 0 : inside(q)), edges: energies };
    }
  }
}

/** The spectrum's own mean energy. */
export function spectrumMeanMeV(spectrum: Spectrum): number {
  const { at, edges } = shapeOf(spectrum);
  return integratePanels((q) => q * at(q), edges) / integratePanels(at, edges);
}

/** The temperature at which a Fermi-Dirac spectrum has the given mean energy. */
export function fermiDiracTemperatureMeV(meanEnergyMeV: number, eta: number): number {
  return meanEnergyMeV / spectrumMeanMeV({ kind: "fermi-dirac", temperature_MeV: 1, eta });
}

export function numberFluxPerS(species: Species): number {
  return species.luminosity_erg_s / (species.mean_energy_MeV * ERG_PER_MEV);
}

/**
 * The number flux in each energy bin, in 1/s. The spectrum is normalised over all energies, not on the
 * grid. A one-point grid holds the whole flux.
 */
export function binFluxesPerS(species: Species, grid: EnergyGrid): Float64Array {
  const total = numberFluxPerS(species);
  if (grid.points === 1) return Float64Array.of(total);
  const { at, edges } = shapeOf(species.spectrum);
  const scale = total / integratePanels(at, edges);
  const { energyMeV, widthMeV } = energyBins(grid);
  return energyMeV.map((q, i) => scale * widthMeV[i] * at(q));
}
