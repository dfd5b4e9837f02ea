// A table's quantities in words, for the descriptions of the keys under `columns`, `units` and `scales`.
import type { Quantity } from "../tables/quantities.ts";

/** By key, where the label does not say enough. */
const MEANINGS: Record<string, string> = {
  ye: "the electron fraction",
  ye_radius: "the radius in ye_file",
  energy_low: "the lower edge of each energy bin",
  energy_high: "the upper edge of each energy bin",
  alpha: "the pinching parameter alpha",
  v: "v, the cosine of the angle to z",
  angle: "the angle to z",
  id: "each state's name",
  n: "all number densities",
  flux: "all number fluxes",
  opacity: "all opacities",
  scattering: "the scattering opacity",
  number_ratio_nu: "the box's number of nue over its starting value",
  number_ratio_nubar: "the box's number of nuebar over its starting value",
  number_nu: "the box's number of nue, in place of number_ratio_nu",
  number_nubar: "the box's number of nuebar, in place of number_ratio_nubar",
  flux_nu: "the box's flux of nue along z, over their starting number or else in the unit of number_nu",
  flux_nubar:
    "the box's flux of nuebar along z, over their starting number or else in the unit of number_nubar",
  lum_nu: "the luminosity of nue, in place of lum_ratio_nu",
  lum_nubar: "the luminosity of nuebar, in place of lum_ratio_nubar",
  t_ns: "the time, where it is in ns unless the file or units says otherwise",
  r_km: "the radius, where it is in km unless the file or units says otherwise",
  coherence: "the box's mean of the neutrinos' |E_ex|, over their number",
  lum_ratio_nu: "the luminosity of nue over its starting value",
  lum_ratio_nubar: "the luminosity of nuebar over its starting value",
};

const OF_A_STATE = /^(n|f|flux)_?([xyz])?_(nue|nuebar|nux|nuxbar)$/;

export function meaningOf({ key, label, sharedKey }: Quantity): string {
  if (key in MEANINGS) return MEANINGS[key];
  if (key === sharedKey) return "all energies";
  if (key.startsWith("absorption_")) return key.replace("absorption_", "the absorption opacity of ");
  const [, part, axis = "z", species] = OF_A_STATE.exec(key) ?? [];
  if (part === "n") return `the number density of ${species}`;
  if (part) return `the ${part === "f" ? "flux factor" : "number flux"} of ${species} along ${axis}`;
  return label.includes("/") ? `the distribution ${label}` : `the ${label}`;
}

/** What holds when the suite gives no unit. */
export function defaultUnitOf({ key, sharedKey, usualUnit, relative, squared }: Quantity): string {
  const own = "Defaults to the unit in the file";
  if (squared || key === "rms_energy") return `${own}, or else the mean energy's`;
  if (sharedKey === "flux") return `${own}, or else the number density's`;
  if (key === "ye_radius") return `${own}, or else that of the first file's radius`;
  if (key === "time" && sharedKey)
    return `${own}, and is needed if there is none. For a count of steps, give the length of one, such as 0.4/mu`;
  if (key === "time") return `${own}. Without one, snapshots are in s, and a time series needs this key`;
  if (key === "t_ns" || key === "r_km")
    return `${own}, or else ${key.slice(2)} if the header or columns calls it ${key}`;
  if (usualUnit) return `${own}, or else ${usualUnit}`;
  return relative ? `${own}, or else any normalisation` : `${own}, and is needed if there is none`;
}
