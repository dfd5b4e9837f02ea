// The quantities that tables hold, with the names and units that files give them.
import { LIGHT_SPEED_CM_S } from "../physics/constants.ts";

export interface Unit {
  /** How many of it make the unit that is used inside. */
  per: number;
  /** Its spellings, as the source of a pattern that ignores case. */
  spelt: string;
}

export interface Quantity<Key extends string = string> {
  /** Its key under a suite's `columns`, `units` and `scales`. */
  key: Key;
  /** A key under `units` and `scales` that serves it and its like. */
  sharedKey?: string;
  label: string;
  /** Lists of the whole names that headers use, squashed, the surest list first. */
  names: string[][];
  /** How a remark would call it, as the source of a pattern. */
  words?: string;
  /** Words that, said of its column, show that the column holds something else. */
  contrary?: RegExp;
  /** Words that show the same from any line of the file, unless another column is what they speak of. */
  titled?: RegExp;
  /** The keys of what its column may hold instead. */
  rivals?: string[];
  units?: Record<string, Unit>;
  /** How a suite gives its unit, where a list of the units would not say enough. */
  unitAdvice?: string;
  /** Whether its numbers are in the square of the unit. */
  squared?: boolean;
  /** Whether it can be used with no unit, in any normalisation. */
  relative?: boolean;
  /** Taken when neither file nor suite gives one. */
  usualUnit?: string;
  /** What a remark that says "cgs" makes it. */
  cgsUnit?: string;
}

/** The nominal solar radius of IAU 2015 Resolution B3. */
export const SOLAR_RADIUS_KM = 695_700;

const list = (names: string): string[] => names.split(" ");
/** Each of the first names, followed by each of the second. */
const pairs = (first: string, second: string): string[] =>
  list(first).flatMap((start) => list(second).map((end) => start + end));

const POWER = String.raw`\s?(?:\^|\*\*)?\{?`;
const perCubic = (mass: string, length: string): string =>
  String.raw`${mass}\s?(?:/|_|per )\s?${length}${POWER}[3³]\}?|${mass}[\s.*·]?${length}${POWER}(?:-3|⁻³)\}?`;
const per = (unit: string): string => String.raw`(?:\s?/\s?${unit}|[\s.*·]?${unit}${POWER}-1\}?)`;
const PER_S = per("s(?:ec)?");
const PER_S_MEV = String.raw`(?:${PER_S}${per("MeV")}|${per("MeV")}${PER_S}|\s?/\s?\((?:s MeV|MeV s)\))`;

const ENERGY_UNITS = {
  eV: { per: 1e6, spelt: "eV" },
  keV: { per: 1e3, spelt: "keV" },
  MeV: { per: 1, spelt: String.raw`MeV(?:\^1)?` },
  GeV: { per: 1e-3, spelt: "GeV" },
};

export const RADIUS: Quantity<"radius"> = {
  key: "radius",
  label: "radius",
  names: [
    list("radius rad r"),
    [
      ...pairs("cell zone outer center centre", "radius"),
      ...pairs("cell zone", "outerradius centerradius centreradius"),
      ...list("radii rmid rc rcenter rcentre"),
    ],
  ],
  words: "radius|radii|rad|r|lengths?|distances?",
  contrary: /\b(mass coordinate|enclosed mass|ratio|normali[sz]ed|fractional)\b/i,
  units: {
    cm: { per: 1e5, spelt: "cm|centimet(?:er|re)s?" },
    m: { per: 1e3, spelt: "m|met(?:er|re)s?" },
    km: { per: 1, spelt: "km|kilomet(?:er|re)s?" },
    Rsun: {
      per: 1 / SOLAR_RADIUS_KM,
      spelt: String.raw`R_?\{?(?:sun|sol|\\?odot|☉|⊙)\}?|solRad|solar radi(?:i|us)`,
    },
  },
  cgsUnit: "cm",
};
/** The radius of a second file, which holds Ye. */
export const YE_RADIUS: Quantity<"ye_radius"> = { ...RADIUS, key: "ye_radius" };
export const DENSITY: Quantity<"density"> = {
  key: "density",
  label: "density",
  names: [
    list("rho ρ dens density massdensity"),
    ["d"],
    [...pairs("cell zone mean baryon matter restmass", "density"), "rhob", "den"],
  ],
  words: "density|densities|dens|rho|ρ|d",
  contrary: /\b((number|electron|column|surface|energy) density|diameter|distance)\b/i,
  units: {
    "g/cm3": { per: 1, spelt: `${perCubic("g", "cm")}|g/ccm?` },
    "kg/m3": { per: 1e3, spelt: perCubic("kg", "m") },
  },
  usualUnit: "g/cm3",
  cgsUnit: "g/cm3",
};
export const YE: Quantity<"ye"> = {
  key: "ye",
  label: "Ye",
  names: [list("ye electronfraction"), list("cellye zoneye"), ["y"]],
  words: "Y_?e",
  contrary: /\b(helium|(lepton|neutron|neutrino) fraction|per ?cent)\b|%|^Y\s*[[(](?![e1-]|\W*$)/i,
};

export const ENERGY: Quantity<"energy"> = {
  key: "energy",
  label: "energy",
  names: [list("energy enu e q"), list("neutrinoenergy emid ecenter ecentre")],
  words: "energy|energies|E|E_?nu",
  units: ENERGY_UNITS,
  usualUnit: "MeV",
};
export const LOWER_EDGE: Quantity<"energy_low"> = {
  ...ENERGY,
  key: "energy_low",
  sharedKey: "energy",
  label: "lower edge",
  names: [pairs("e energy bin", "lo low lower min left")],
};
export const UPPER_EDGE: Quantity<"energy_high"> = {
  ...LOWER_EDGE,
  key: "energy_high",
  label: "upper edge",
  names: [pairs("e energy bin", "hi high up upper max right")],
};
export const NUMBER: Quantity<"number"> = {
  key: "number",
  label: "dN/dE",
  names: [[...pairs("dn/d dnd", "e q"), ...list("number numberflux n")], list("numberspectrum count counts")],
  words: "dN/dE|flux|spectrum",
  contrary:
    /\b(dL\s?\/?\s?dE|energy flux|spectral luminosity|ergs?\s?\/\s?s\w*\s?\/|cumulative|d(ln|log)\s?E)/i,
  titled: /^(?!.*(dN|number)).*\b(dL\s?\/\s?dE|energy flux|spectral luminosity)/i,
  rivals: ["luminosity"],
  units: { "1/s/MeV": { per: 1, spelt: `(?:1|#)?${PER_S_MEV}` } },
  relative: true,
};
export const LUMINOSITY: Quantity<"luminosity"> = {
  key: "luminosity",
  label: "dL/dE",
  names: [
    [...pairs("dl/d dld", "e q"), ...list("luminosity energyflux l")],
    list("spectralluminosity luminosityspectrum"),
  ],
  words: "dL/dE|luminosity|flux|spectrum",
  contrary: /\b(number (flux|luminosity|spectrum)|cumulative|d(ln|log)\s?E)|\b1\/s\/MeV/i,
  titled: /^(?!.*(dL|luminosity|energy flux)).*\b(dN\s?\/\s?dE|number (flux|spectrum))/i,
  rivals: ["number"],
  units: { "erg/s/MeV": { per: 1, spelt: `ergs?${PER_S_MEV}` } },
  relative: true,
};

export const TIME: Quantity<"time"> = {
  key: "time",
  label: "time",
  names: [[...list("time t tpb timepb postbouncetime"), ...pairs("timepost timeafter timefrom", "bounce")]],
  words: "times?|t",
  contrary: /\btemperature\b/i,
  units: { s: { per: 1, spelt: "s|sec|seconds?" }, ms: { per: 1e3, spelt: "ms|msec|milliseconds?" } },
  cgsUnit: "s",
};
export const TOTAL_LUMINOSITY: Quantity<"luminosity"> = {
  key: "luminosity",
  label: "luminosity",
  names: [list("luminosity lum lumi l lnu")],
  words: "luminosity|luminosities|lum|L",
  contrary:
    /\b(number (flux|luminosity)|cumulative|(time.)integrated|photon|bolometric|all (species|flavou?rs))\b/i,
  units: {
    "erg/s": { per: 1, spelt: `ergs?${PER_S}` },
    "foe/s": { per: 1e-51, spelt: `(?:foe|B|bethe|(?:1e\\+?|10${POWER})51\\}?[ _]?ergs?)${PER_S}` },
    "1e52 erg/s": { per: 1e-52, spelt: `(?:1e\\+?|10${POWER})52\\}?[ _]?ergs?${PER_S}` },
  },
};
export const MEAN_ENERGY: Quantity<"mean_energy"> = {
  ...ENERGY,
  key: "mean_energy",
  sharedKey: "energy",
  label: "mean energy",
  names: [
    ["<e>", ...pairs("mean av ave avg aver average", "e energy"), ...pairs("e energy", "mean av ave avg")],
    list("e energy"),
  ],
  contrary: /(?<![a-z])(r\.?m\.?s(?![a-z])|mean.square|sqrt|(peak|median|total|maximum) energ|temperature)/i,
  // Codes that give one energy often give the rms, and say so only in a title.
  titled: /(?<![a-z])(r\.?m\.?s(?![a-z])|root.mean.square)/i,
  rivals: ["rms_energy", "mean_square_energy"],
};
export const MEAN_SQUARE_ENERGY: Quantity<"mean_square_energy"> = {
  key: "mean_square_energy",
  sharedKey: "energy",
  label: "mean square energy",
  names: [
    [
      ...pairs("<e <e^ <e**", "2> ²>"),
      ...pairs("e e^ meane meane^", "2"),
      ...pairs("meansquare meansquared", "energy"),
    ],
  ],
  contrary: /\b(variance|root.mean)/i,
  rivals: ["rms_energy"],
  units: Object.fromEntries(
    Object.entries(ENERGY_UNITS).map(([name, { per }]) => [name, { per, spelt: `${name}${POWER}[2²]\\}?` }]),
  ),
  squared: true,
};
export const RMS_ENERGY: Quantity<"rms_energy"> = {
  ...ENERGY,
  key: "rms_energy",
  sharedKey: "energy",
  label: "rms energy",
  names: [list("erms energyrms rms rmse rmsenergy")],
  // Some codes weight their rms by energy, as sqrt(<E^3> / <E>).
  contrary: /\b(deviation|width|spread|error|(energy|luminosity).weighted)\b|E\^?3/i,
};
export const ALPHA: Quantity<"alpha"> = {
  key: "alpha",
  label: "alpha",
  names: [list("alpha α pinch pinching pinchparameter pinchingparameter")],
  contrary: /\b(lapse|mass fraction|degeneracy|viscosity)\b/i,
};

export const COSINE: Quantity<"v"> = {
  key: "v",
  label: "cosine v",
  names: [[...list("v vz mu μ cos cosine"), ...pairs("cos", "theta θ th (theta) (θ) (th)")]],
  contrary: /\b(degrees?|deg|radians?|potential)\b/i,
  rivals: ["angle"],
};
export const ANGLE: Quantity<"angle"> = {
  key: "angle",
  label: "angle",
  names: [list("theta θ angle polarangle")],
  words: "theta|θ|angles?",
  contrary: /\b(cosine|azimuth(al)?)\b/i,
  rivals: ["v"],
  units: { deg: { per: 180 / Math.PI, spelt: "deg|degrees?|°" }, rad: { per: 1, spelt: "rad|radians?" } },
};
/** The empty name is that of a column headed by its species alone. */
export const ANGULAR_NUMBER: Quantity<"number"> = {
  key: "number",
  label: "dN/dv",
  names: [
    [...pairs("dn/d dnd", "v mu μ omega ω"), ...list("number n g f distribution value count counts"), ""],
  ],
  words: "dN/dv|distribution|f|g|N",
  contrary: /\b(ELN|lepton number|difference|cumulative|weights?$)\b/i,
};

const STATE_SPECIES = list("nue nuebar nux nuxbar");
export const FLUX_PARTS = list("f fx fy fz");
export const NUMBER_FLUX_PARTS = list("flux flux_x flux_y flux_z");
const stateColumn = (key: string): Quantity => ({ key, label: key, names: [[key.replace("_", "")]] });
export const NUMBER_DENSITY = {
  sharedKey: "n",
  units: {
    "1/cm3": { per: 1, spelt: `${perCubic("(?:1|#)?", "cm")}|1/ccm?` },
    "1/m3": { per: 1e6, spelt: `${perCubic("(?:1|#)?", "m")}` },
    "1/fm3": { per: 1e-39, spelt: `${perCubic("(?:1|#)?", "fm")}` },
  },
  usualUnit: "1/cm3",
  cgsUnit: "1/cm3",
};
/** A number flux over c, which is a density. No name gives it, since "flux" may also mean a flux factor. */
export const NUMBER_FLUX = {
  names: [],
  sharedKey: "flux",
  units: {
    ...NUMBER_DENSITY.units,
    "1/cm2/s": { per: LIGHT_SPEED_CM_S, spelt: `(?:1|#)?(?:/cm${POWER}2\\}?|cm${POWER}-2\\}?)${PER_S}` },
  },
};
export const STATE_ID: Quantity = stateColumn("id");
export const STATE_COLUMNS: Quantity[] = STATE_SPECIES.flatMap((species) => [
  { ...stateColumn(`n_${species}`), ...NUMBER_DENSITY },
  ...FLUX_PARTS.map((part) => stateColumn(`${part}_${species}`)),
  ...NUMBER_FLUX_PARTS.map((part) => ({ ...stateColumn(`${part}_${species}`), ...NUMBER_FLUX })),
]);

const inverse = (unit: string): string => `(?:1?\\s?/\\s?${unit}|${unit}(?:${POWER}-1\\}?|⁻¹))`;
/** An opacity is an inverse mean free path, or that times c. */
const OPACITY = {
  words: "opacity|opacities|kappa|κ|absorption|scattering",
  contrary: /\b(mean free path|mfp|optical depth|cross.section|emissivity|per gram)\b/i,
  units: {
    "1/cm": { per: 1, spelt: inverse("cm") },
    "1/m": { per: 1e2, spelt: inverse("m") },
    "1/km": { per: 1e5, spelt: inverse("km") },
    "1/s": { per: LIGHT_SPEED_CM_S, spelt: inverse("s(?:ec)?") },
    "1/ns": { per: 1e-9 * LIGHT_SPEED_CM_S, spelt: inverse("ns") },
  },
  sharedKey: "opacity",
};
const opacityNames = (kinds: string): string[] => pairs("kappa κ sigma σ opac opacity imfp chi k", kinds);
/** A bare kappa comes last, so that kappa_a_nue is not read as the kappa of anue. */
export const ABSORPTIONS: Quantity[] = STATE_SPECIES.map((species) => ({
  ...OPACITY,
  key: `absorption_${species}`,
  label: `absorption_${species}`,
  names: [
    [
      ...list("absorption absorptionopacity absopacity absopac abs"),
      ...opacityNames("absorption abs a"),
      "kappa",
      "κ",
    ],
  ],
}));
export const SCATTERING: Quantity = {
  ...OPACITY,
  key: "scattering",
  label: "scattering",
  names: [
    [
      ...list("scattering scatteringopacity scatopacity scatopac scatt scat"),
      ...opacityNames("scattering scatt scat sc s"),
    ],
  ],
};

/** The columns that each kind of table may have. A suite's keys for them are made from these lists. */
export const PROFILE = [RADIUS, DENSITY, YE, YE_RADIUS, TIME];
export const SPECTRUM = [ENERGY, LOWER_EDGE, UPPER_EDGE, NUMBER, LUMINOSITY, TIME];
export const SERIES = [TIME, TOTAL_LUMINOSITY, MEAN_ENERGY, ALPHA, MEAN_SQUARE_ENERGY, RMS_ENERGY];
export const DIRECTIONS = [COSINE, ANGLE, ANGULAR_NUMBER];
export const STATES = [STATE_ID, ...STATE_COLUMNS];
export const GROUPS = [ENERGY, ...STATE_COLUMNS, ...ABSORPTIONS, SCATTERING];
/** Those of curves. A state's names hold their species, and say nothing of another table's columns. */
export const QUANTITIES: Quantity[] = [...new Set([...PROFILE, ...SPECTRUM, ...SERIES, ...DIRECTIONS])];

/** Names of what no table is read for. Such a column is not another species' either. */
export const OTHER_NAMES = list(
  "i j k index zone step cycle bin id r radius mass rho density ye pressure velocity theta temp temperature entropy eta w weight weights err error sigma phi",
);
