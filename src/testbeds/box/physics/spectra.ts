// Energy groups from thermal spectra. The energies are the nodes of Gauss's rule in sqrt(q), whose weight is the sum of
// the species' normalised spectra. One rule so serves unlike temperatures. In q itself the mean of the vacuum term's 1/q
// converges slowly, and in ln(q) that of an opacity's q^2 does.

import { gaussFor } from "../../../numerics/orthogonal.ts";
import { gaussLegendre, integratePanels } from "../../../numerics/quadrature.ts";
import { type FermiDirac, fermiDirac } from "../../../physics/fermi-dirac.ts";
import type { SpeciesName } from "../../../physics/species.ts";
import type { BoxGroup, BoxSpecies, Contents } from "./problem.ts";

/**
 * The ends of the rule in units of the temperature, the upper one counted from any positive chemical potential. They keep
 * the rates bounded at any count of groups. Beyond them lie under 1e-4 of the mean of 1/q, and 1e-5 of that of q^2.
 */
const [LOWEST, HIGHEST] = [0.01, 22];
/** The weight is sampled at this many more energies than the rule has. */
const SAMPLES = 300;

/** Results near their limit unevenly, and two small counts of groups can agree by chance. So few are checked against this many. */
export const ENOUGH_GROUPS = 18;

/** Ascending energies, and the relative width for which each stands. */
function energyRule(spectra: FermiDirac[], count: number): { energyMeV: number; width: number }[] {
  const low = Math.sqrt(LOWEST * Math.min(...spectra.map((own) => own.temperature_MeV)));
  const high = Math.sqrt(
    Math.max(...spectra.map(({ temperature_MeV: T, eta }) => T * (Math.max(eta, 0) + HIGHEST))),
  );
  const rootAt = (s: number): number => low + s * (high - low);
  const shapes = spectra.map(fermiDirac).map(({ at, edges }) => ({ at, whole: integratePanels(at, edges) }));
  const weightAt = (q: number): number => shapes.reduce((sum, { at, whole }) => sum + at(q) / whole, 0);
  const fine = gaussLegendre(count + SAMPLES);
  const weights = fine.nodes.map((s, i) => fine.weights[i] * rootAt(s) * weightAt(rootAt(s) ** 2));
  const rule = gaussFor({ nodes: fine.nodes, weights }, count);
  return Array.from(rule.nodes, (s, g) => {
    const energyMeV = rootAt(s) ** 2;
    return { energyMeV, width: rule.weights[g] / weightAt(energyMeV) };
  });
}

/** The same problem in some count of groups, each species with its exact number. It is unchanged if it has no spectra. */
export function withGroupCount<Problem extends Contents>(problem: Problem, count: number): Problem {
  const { spectra } = problem;
  if (!spectra) return problem;
  const rule = energyRule(
    Object.values(spectra.species).flatMap(({ spectrum }) => spectrum ?? []),
    count,
  );
  const { at_MeV = 1, power = 0 } = spectra.opacities ?? {};
  const scaled = (opacity: number, g: number): number => opacity * (rule[g].energyMeV / at_MeV) ** power;
  const inGroups = (name: string, whole: BoxSpecies): [string, BoxSpecies][] => {
    const { spectrum, absorption_per_cm } = spectra.species[name as SpeciesName] ?? {};
    const at = spectrum ? fermiDirac(spectrum).at : () => 1;
    const amounts = rule.map(({ energyMeV, width }) => width * at(energyMeV));
    const total = amounts.reduce((sum, amount) => sum + amount);
    return amounts.map((amount, g) => [
      name,
      {
        ...whole,
        number_density_cm3: whole.number_density_cm3 * (amount / total),
        ...(absorption_per_cm && { absorption_per_cm: scaled(absorption_per_cm, g) }),
      },
    ]);
  };
  const bySpecies = Object.entries(problem.species).map(([name, whole]) => inGroups(name, whole));
  const groups = rule.map(
    ({ energyMeV }, g): BoxGroup => ({
      energy_MeV: energyMeV,
      ...(spectra.scattering_per_cm && { scattering_per_cm: scaled(spectra.scattering_per_cm, g) }),
      species: Object.fromEntries(bySpecies.map((own) => own[g])) as BoxGroup["species"],
    }),
  );
  return { ...problem, groups };
}
