import type { Path } from "../document.ts";
import { suggest } from "../suggest.ts";
import type { Table } from "./table.ts";

/** The file alone does not settle something, and a key of the suite must. */
export class KeyNeeded extends Error {
  constructor(
    readonly path: Path,
    message: string,
  ) {
    super(message);
  }
}

export interface Quantity {
  label: string;
  /** Names that headers use, the surest first. */
  names: RegExp[];
  /** How many of each unit make the unit that is used inside. */
  units?: Record<string, number>;
  /** Taken when neither header nor suite gives one. */
  usualUnit?: string;
}

export const RADIUS: Quantity = {
  label: "radius",
  names: [/^(radius|rad|r)$/],
  units: { cm: 1e5, m: 1e3, km: 1 },
};
export const DENSITY: Quantity = {
  label: "density",
  names: [/^(rho|ρ|dens|density|massdensity)$/, /^d$/],
  units: { "g/cm3": 1, "kg/m3": 1e3 },
  usualUnit: "g/cm3",
};
export const YE: Quantity = { label: "Ye", names: [/^(ye|electronfraction)$/, /^y$/] };
export const ENERGY: Quantity = {
  label: "energy",
  names: [/^(energy|enu|e|q)$/],
  units: { eV: 1e6, keV: 1e3, MeV: 1, GeV: 1e-3 },
  usualUnit: "MeV",
};
export const NUMBER: Quantity = { label: "dN/dE", names: [/^(dn\/?d[eq]|number|numberflux|n)$/] };
export const LUMINOSITY: Quantity = { label: "dL/dE", names: [/^(dl\/?d[eq]|luminosity|energyflux|l)$/] };

const squash = (name: string): string => name.toLowerCase().replace(/[\s_-]/g, "");

/** The one column that the header gives to a quantity, if there is just one. */
export function namedColumn(table: Table, quantity: Quantity): number | undefined {
  for (const name of quantity.names) {
    const matches = (table.header ?? []).flatMap((heading, k) =>
      name.test(squash(heading.name)) ? [k] : [],
    );
    if (matches.length) return matches.length === 1 ? matches[0] : undefined;
  }
  return undefined;
}

/** A column's index, from the suite's `columns.<key>` or else the header. */
export function findColumn(table: Table, quantity: Quantity, key: string, given?: string | number): number {
  const names = table.header?.map((heading) => heading.name) ?? [];
  const refuse = (message: string): never => {
    throw new KeyNeeded(["columns", key], message);
  };
  let index = typeof given === "number" ? given - 1 : namedColumn(table, quantity);
  if (typeof given === "string") {
    const wanted = squash(given.replace(/\s*[[(].*$/, ""));
    const matches = (table.header ?? []).flatMap(({ name, unit }, k) =>
      [squash(name), squash(name + unit)].includes(wanted) ? [k] : [],
    );
    if (matches.length > 1)
      refuse(
        `is "${given}", which names ${matches.length} columns of ${table.shown}. Give its position, counted from 1.`,
      );
    index =
      matches[0] ??
      refuse(
        `is "${given}", which ${table.shown} does not name. ${names.length ? suggest(given, names) : "It has no header: give a position, counted from 1."}`,
      );
  }
  if (index === undefined) {
    const seen = names.length
      ? `the header of ${table.shown} (${names.join(", ")}) does not say`
      : `${table.shown} has no header that says`;
    return refuse(
      `is needed: ${seen} which of its ${table.width} columns is the ${quantity.label}. Give its name, or its position counted from 1.`,
    );
  }
  if (index >= table.width) refuse(`is ${given}, but ${table.shown} has ${table.width} columns.`);
  if (/^(log|lg|ln)/i.test(names[index] ?? ""))
    refuse(
      `picks "${names[index]}" of ${table.shown}, which looks like a logarithm. Tabulate the ${quantity.label} itself.`,
    );
  return index;
}

function knownUnit(written: string, quantity: Quantity): string | undefined {
  const plain = written
    .toLowerCase()
    .replace(/³/g, "3")
    .replace(/[\s^*_/·.{}⁻-]/g, "")
    .replace(/^g(ccm?|cm3)$/, "gcm3");
  return Object.keys(quantity.units ?? {}).find((unit) => unit.toLowerCase().replace("/", "") === plain);
}

/** A column's unit, from the header or the suite's `units.<key>`. It is never guessed from the numbers. */
export function findUnit(
  table: Table,
  index: number,
  quantity: Quantity,
  key: string,
  given?: string,
  fallback?: string,
): { perUnit: number; described: string } {
  const heading = table.header?.[index];
  const choices = Object.keys(quantity.units ?? {}).join(", ");
  const stated = heading?.unit === undefined ? undefined : knownUnit(heading.unit, quantity);
  if (given && stated && given !== stated) {
    throw new KeyNeeded(
      ["units", key],
      `is ${given}, but the header of ${table.shown} says ${heading?.unit}. Mend one of them.`,
    );
  }
  const unit = given ?? stated ?? (heading?.unit ? undefined : (fallback ?? quantity.usualUnit));
  if (quantity.units && !unit) {
    const why = heading?.unit ? `gives "${heading.unit}", which is not known,` : "gives no unit";
    throw new KeyNeeded(
      ["units", key],
      `is needed: ${table.shown} ${why} for the ${quantity.label}. Give one of ${choices}.`,
    );
  }
  const named = heading?.name ? ` "${heading.name}"` : "";
  const inUnit = quantity.units ? ` in ${unit}${given || stated || fallback ? "" : " (assumed)"}` : "";
  return {
    perUnit: quantity.units?.[unit ?? ""] ?? 1,
    described: `${quantity.label} is column ${index + 1}${named}${inUnit}`,
  };
}
