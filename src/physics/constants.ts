// CODATA 2018.
const FERMI_CONSTANT_PER_EV2 = 1.1663787e-23;
const HBAR_C_EV_CM = 1.973269804e-5;
const ATOMIC_MASS_UNIT_G = 1.6605390666e-24;
export const CM_PER_KM = 1e5;

export const LIGHT_SPEED_CM_S: number = 2.99792458e10;
export const ERG_PER_MEV: number = 1.602176634e-6;

/** sqrt2 GF n as a wavenumber in 1/km, for n = 1/cm^3. */
const POTENTIAL_PER_DENSITY = Math.SQRT2 * FERMI_CONSTANT_PER_EV2 * HBAR_C_EV_CM ** 2 * CM_PER_KM;

/** omega = dm^2 / 2q, in 1/km. */
export function vacuumFrequency(deltaM2eV2: number, energyMeV: number): number {
  return (deltaM2eV2 / (2e6 * energyMeV) / HBAR_C_EV_CM) * CM_PER_KM;
}

/** lambda = sqrt2 GF ne, in 1/km. */
export function matterPotential(densityGcm3: number, ye: number): number {
  return (POTENTIAL_PER_DENSITY * densityGcm3 * ye) / ATOMIC_MASS_UNIT_G;
}

/** Times a number flux in 1/s and over r^2 in km^2, this is sqrt2 GF n of a radial beam in 1/km. */
export const FLUX_COUPLING: number =
  POTENTIAL_PER_DENSITY / (4 * Math.PI * CM_PER_KM ** 2 * LIGHT_SPEED_CM_S);

/** sqrt2 GF n, in 1/cm. */
export function numberPotentialPerCm(numberDensityCm3: number): number {
  return (POTENTIAL_PER_DENSITY / CM_PER_KM) * numberDensityCm3;
}
