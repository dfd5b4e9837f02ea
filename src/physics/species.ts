export const SPECIES_NAMES = ["nue", "nuebar", "nux", "nuxbar"] as const;
export type SpeciesName = (typeof SPECIES_NAMES)[number];

export const HELICITIES = ["nu", "nubar"] as const;
