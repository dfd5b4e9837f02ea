import { monotoneCubic } from "../../../numerics/monotone-cubic.ts";
import { integratePanels } from "../../../numerics/quadrature.ts";
import { ERG_PER_MEV } from "../../../physics/constants.ts";
import { fermiDirac, meanEnergyMeV, type SpectralShape } from "../../../physics/fermi-dirac.ts";
import { energyBins } from "./energy-grid.ts";
import { type EnergyGrid, evenlySpaced, type Species, type Spectrum } from "./problem.ts";

function shapeOf(spectrum: Spectrum): SpectralShape {
  switch (spectrum.kind) {
    case "fermi-dirac":
      return fermiDirac(spectrum);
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
  return meanEnergyMeV(shapeOf(spectrum));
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
