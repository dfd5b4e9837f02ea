import { integratePanels } from "../numerics/quadrature.ts";

export interface FermiDirac {
  temperature_MeV: number;
  /** The chemical potential over the temperature. */
  eta: number;
}

export interface SpectralShape {
  /** dN/dq, not normalised. */
  at(energyMeV: number): number;
  /** Quadrature panels that hold all of it. */
  edges: ArrayLike<number>;
}

export function fermiDirac({ temperature_MeV: T, eta }: FermiDirac): SpectralShape {
  const highest = T * (Math.max(eta, 0) + 50);
  return {
    at: (q) => (q * q) / (1 + Math.exp(q / T - eta)),
    edges: Float64Array.from({ length: 101 }, (_, i) => (i * highest) / 100),
  };
}

export const meanEnergyMeV = ({ at, edges }: SpectralShape): number =>
  integratePanels((q) => q * at(q), edges) / integratePanels(at, edges);

/** The temperature at which a Fermi-Dirac spectrum has the given mean energy. */
export const fermiDiracTemperatureMeV = (meanMeV: number, eta: number): number =>
  meanMeV / meanEnergyMeV(fermiDirac({ temperature_MeV: 1, eta }));
