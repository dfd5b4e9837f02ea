// Units as files and suites spell them: one of a quantity's own, or a multiple of one.
import { QUANTITIES, type Quantity } from "./quantities.ts";

/**
 * Units are known in any case, since Fortran writes R(KM) and E(MEV). But these spell other units than ours: M is a
 * mass, in which relativity's codes measure lengths and times, Ms is a megasecond, and meV is 1e-9 MeV.
 */
export const OTHER_BY_CASE = /(?<![A-Za-z]|KG\/)(?:M|Ms|m[eE]V)(?![A-Za-z])/g;

const wholeUnits = new Map<string, RegExp>();

function isSpelt(written: string, spelt: string): boolean {
  if (!wholeUnits.has(spelt)) wholeUnits.set(spelt, new RegExp(`^(?:${spelt})$`, "i"));
  return Boolean(wholeUnits.get(spelt)?.test(written));
}

const POWER_OF_TEN = /^(?:1(?:\.0*)?e\+?|10(?:\^|\*\*)\{?|10\+)(\d{1,2})\}?[\s_*]?(.+)$/i;
const MULTIPLE = /^(?:(\d+(?:\.\d*)?(?:e[-+]?\d+)?) )?(.+)$/i;

function plainUnit(given: string, { units = {}, cgsUnit }: Quantity): string | undefined {
  if (given.search(OTHER_BY_CASE) >= 0) return undefined;
  // A name in HDF5 cannot hold a slash, so a bar stands for it.
  const written = given.replaceAll("|", "/");
  const bare = written
    .toLowerCase()
    .replace(/³/g, "3")
    .replace(/[\s^*_/·.{}⁻-]/g, "")
    .replace(/^gccm?$/, "gcm3");
  // Lengths and densities are known even without their signs, as g_cm3 is. An inverse, such as 1/cm, keeps its 1.
  const lenient = cgsUnit === "cm" || cgsUnit === "g/cm3";
  return Object.entries(units).find(
    ([name, unit]) =>
      isSpelt(written, unit.spelt) || (lenient && name.toLowerCase().replace("/", "") === bare),
  )?.[0];
}

/** The name under which a quantity knows a unit as a file spells it, such as "1e50 erg/s". */
export function knownUnit(written: string, quantity: Quantity): string | undefined {
  const [, power, rest] = (!quantity.squared && POWER_OF_TEN.exec(written.trim())) || [];
  const base = rest && plainUnit(rest, quantity);
  return (
    plainUnit(written.trim(), quantity) ?? (base && !/^1e/.test(base) ? `1e${power} ${base}` : undefined)
  );
}

export const isKnownUnit = (written: string): boolean =>
  QUANTITIES.some((quantity) => !quantity.relative && knownUnit(written, quantity));

/** How many of a named unit make the one that is used inside, or NaN if the quantity has no such unit. */
export function perUnit(name: string, { units = {}, squared }: Quantity, solarRadiusKm?: number): number {
  // 0.4/mu is 0.4 of the unit 1/mu.
  const spaced = name.replace(/^([\d.e+-]+) ?\//i, "$1 1/");
  const [, factor, base = ""] = Object.hasOwn(units, name) ? ["", "", name] : (MULTIPLE.exec(spaced) ?? []);
  const whole = base === "Rsun" && units.Rsun && solarRadiusKm ? 1 / solarRadiusKm : units[base]?.per;
  const per = factor ? Number((whole / Number(factor)).toPrecision(15)) : whole;
  return per > 0 && Number.isFinite(per) ? per ** (squared ? 2 : 1) : Number.NaN;
}
