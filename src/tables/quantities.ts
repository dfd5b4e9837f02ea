// The quantities that tables hold, with the names and units that files give them.
import type { SpeciesName } from "../physics/species.ts";

export interface Unit {
  /** How many of it make the unit that is used inside. */
  per: number;
  /** Its spellings, as the source of a pattern that ignores case. */
  spelt: string;
}

export interface Quantity {
  label: string;
  /** Names that headers use, squashed, the surest first. */
  names: RegExp[];
  /** How a remark would call it, as the source of a pattern. */
  words?: string;
  units?: Record<string, Unit>;
  /** Taken when neither file nor suite gives one. */
  usualUnit?: string;
  /** What a remark that says "cgs" makes it. */
  cgsUnit?: string;
}

/** The nominal solar radius of IAU 2015 Resolution B3. */
export const SOLAR_RADIUS_KM = 695_700;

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

export const RADIUS: Quantity = {
  label: "radius",
  names: [/^(radius|rad|r)$/, /^((cell|zone)?(outer|cent(er|re))?radius|radii|rmid|rc|rcent(er|re))$/],
  words: "radius|radii|rad|r|lengths?|distances?",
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
export const DENSITY: Quantity = {
  label: "density",
  names: [
    /^(rho|ρ|dens|density|massdensity)$/,
    /^d$/,
    /^((cell|zone|mean|baryon|matter|restmass)density|rhob|den)$/,
  ],
  words: "density|densities|dens|rho|ρ|d",
  units: {
    "g/cm3": { per: 1, spelt: `${perCubic("g", "cm")}|g/ccm?` },
    "kg/m3": { per: 1e3, spelt: perCubic("kg", "m") },
  },
  usualUnit: "g/cm3",
  cgsUnit: "g/cm3",
};
export const YE: Quantity = {
  label: "Ye",
  names: [/^(ye|electronfraction)$/, /^(cell|zone)ye$/, /^y$/],
  words: "Y_?e",
};
export const ENERGY: Quantity = {
  label: "energy",
  names: [/^(energy|enu|e|q)$/, /^(neutrinoenergy|e(mid|cent(er|re)))$/],
  words: "energy|energies|E|E_?nu",
  units: ENERGY_UNITS,
  usualUnit: "MeV",
};
export const LOWER_EDGE: Quantity = {
  ...ENERGY,
  label: "lower edge",
  names: [/^(e|energy|bin)(lo|low|lower|min|left)$/],
};
export const UPPER_EDGE: Quantity = {
  ...ENERGY,
  label: "upper edge",
  names: [/^(e|energy|bin)(hi|high|up|upper|max|right)$/],
};
export const NUMBER: Quantity = {
  label: "dN/dE",
  names: [/^(dn\/?d[eq]|number|numberflux|n)$/, /^(numberspectrum|counts?)$/],
  words: "dN/dE|flux|spectrum",
};
export const LUMINOSITY: Quantity = {
  label: "dL/dE",
  names: [/^(dl\/?d[eq]|luminosity|energyflux|l)$/, /^(spectralluminosity|luminosityspectrum)$/],
  words: "dL/dE|luminosity|flux|spectrum",
};
/** The units in which a spectrum also gives its own normalisation. */
export const ABSOLUTE_NUMBER = new RegExp(`^(?:1|#)?${PER_S_MEV}$`, "i");
export const ABSOLUTE_LUMINOSITY = new RegExp(`^ergs?${PER_S_MEV}$`, "i");

export const TIME: Quantity = {
  label: "time",
  names: [/^(time|t|t(ime)?pb|time(post|after|from)bounce|postbouncetime)$/],
  words: "times?|t",
  units: { s: { per: 1, spelt: "s|sec|seconds?" }, ms: { per: 1e3, spelt: "ms|msec|milliseconds?" } },
  cgsUnit: "s",
};
export const TOTAL_LUMINOSITY: Quantity = {
  label: "luminosity",
  names: [/^(luminosity|lumi?|l|lnu)$/],
  words: "luminosity|luminosities|lum|L",
  units: {
    "erg/s": { per: 1, spelt: `ergs?${PER_S}` },
    "foe/s": { per: 1e-51, spelt: `(?:foe|B|bethe|(?:1e\\+?|10${POWER})51\\}?[ _]?ergs?)${PER_S}` },
    "1e52 erg/s": { per: 1e-52, spelt: `(?:1e\\+?|10${POWER})52\\}?[ _]?ergs?${PER_S}` },
  },
};
export const MEAN_ENERGY: Quantity = {
  ...ENERGY,
  label: "mean energy",
  names: [/^(<e>|(mean|av|ave|avg|aver|average)e(nergy)?|e(nergy)?(mean|av|ave|avg))$/, /^(e|energy)$/],
};
export const MEAN_SQUARE_ENERGY: Quantity = {
  label: "mean square energy",
  names: [/^(<e(\^|\*\*)?[2²]>|e\^?2|meane\^?2|meansquared?energy)$/],
  units: Object.fromEntries(
    Object.entries(ENERGY_UNITS).map(([name, unit]) => [
      name,
      { per: unit.per ** 2, spelt: `${name}${POWER}[2²]\\}?` },
    ]),
  ),
};
export const RMS_ENERGY: Quantity = {
  label: "rms energy",
  names: [/^(e(nergy)?rms|rms(e|energy)?)$/],
  units: ENERGY_UNITS,
};
export const ALPHA: Quantity = { label: "alpha", names: [/^(alpha|α|pinch(ing)?(parameter)?)$/] };

export const QUANTITIES = [
  ...[RADIUS, DENSITY, YE, ENERGY, LOWER_EDGE, UPPER_EDGE, NUMBER, LUMINOSITY],
  ...[TIME, TOTAL_LUMINOSITY, MEAN_ENERGY, MEAN_SQUARE_ENERGY, RMS_ENERGY, ALPHA],
];

const WHOLE_UNITS = new Map(
  QUANTITIES.flatMap(({ units = {} }) => Object.values(units)).map((unit) => [
    unit,
    new RegExp(`^(?:${unit.spelt})$`, "i"),
  ]),
);

/** The name under which a quantity knows a unit as a file spells it. */
export function knownUnit(written: string, quantity: Quantity): string | undefined {
  const plain = written
    .toLowerCase()
    .replace(/³/g, "3")
    .replace(/[\s^*_/·.{}⁻-]/g, "")
    .replace(/^gccm?$/, "gcm3");
  const lenient = quantity === RADIUS || quantity === DENSITY;
  return Object.entries(quantity.units ?? {}).find(
    ([name, unit]) =>
      WHOLE_UNITS.get(unit)?.test(written.trim()) ||
      (lenient && name.toLowerCase().replace("/", "") === plain),
  )?.[0];
}

export const isKnownUnit = (written: string): boolean =>
  QUANTITIES.some((quantity) => knownUnit(written, quantity));

export const squash = (name: string): string => name.toLowerCase().replace(/[\s_$\\{}"'-]/g, "");

/** Antineutrinos first, since their names hold the neutrinos'. */
const FLAVOURS: [SpeciesName, RegExp][] = [
  ["nuebar", /(?:of)?(?:(?:anti|bar|a)nue|nu(?:ebar|bare|ae|eb|a))$/],
  ["nuxbar", /(?:of)?(?:(?:anti|bar|a)nu(?:x|mu)|nu(?:xbar|barx|mubar|xb))$/],
  ["nue", /(?:of)?nue$/],
  ["nux", /(?:of)?nu(?:x|mu)$/],
];

/** A name such as L_nuebar, as its quantity's squashed name and its species. */
export function splitFlavour(name: string): { stem: string; species?: SpeciesName } {
  const whole = squash(name).replace(/^<(.*nu.*)>$/, "$1");
  const [species, pattern] = FLAVOURS.find(([, ending]) => ending.test(whole)) ?? [];
  return { stem: pattern ? whole.replace(pattern, "") : whole, species };
}

export function isKnownName(name: string): boolean {
  const { stem } = splitFlavour(name);
  return QUANTITIES.some(({ names }) => names.some((pattern) => pattern.test(stem)));
}
