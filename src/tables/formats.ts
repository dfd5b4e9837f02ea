// The layouts of particular programs, which fix what their files leave unsaid.

import { basename } from "node:path";
import { parseDocument } from "yaml";
import { unlessThrown } from "../errors.ts";
import { ERG_PER_MEV } from "../physics/constants.ts";
import { parseNumber } from "./cells.ts";
import { type Heading, parseHeading, withUnit } from "./heading.ts";
import { countsUp, isNumberLike, type Line, uncommented } from "./lines.ts";
import { isKnownName } from "./names.ts";
import { SOLAR_RADIUS_KM } from "./quantities.ts";
import type { LineRange, Table } from "./rows.ts";

/** What a format adds to a table, if the table is of that format. `above` is the file down to its first row. */
type Format = (table: Table, above: Line[]) => Partial<Table> | undefined;

const HEAD_LINES = 100;
const MESA_MODEL_NAMES = /^\s*lnd\s+lnT\s+lnR\s/;

const wordsOf = (line: Line | undefined): string[] => line?.text.trim().split(/\s+/) ?? [];
const named = (name: string, usualUnit?: string): Heading => ({ ...parseHeading(name), usualUnit });

/** Whether a line numbers the columns that the next line names. */
function isRuler(lines: Line[], i: number): boolean {
  const [numbers, names] = [wordsOf(lines[i]), wordsOf(lines[i + 1])];
  return countsUp(numbers, 1) && names.length === numbers.length && !names.some(isNumberLike);
}

/** The lines that can hold rows, where a format puts other tables before or after them. */
export function formatBounds(lines: Line[]): LineRange {
  const head = lines.slice(0, HEAD_LINES);
  const names = head.find(({ text }) => MESA_MODEL_NAMES.test(text));
  const before = (trailer: RegExp): number | undefined => {
    const found = lines.findLast(({ text }) => trailer.test(text));
    return found && found.line - 1;
  };
  if (names) return { from: names.line + 1, to: before(/^\s*previous model/) };
  if (isRuler(head, 0)) return { from: head[isRuler(head, 3) ? 4 : 1].line + 1 };
  // KEPLER ends with the composition of the mass lost, which has no radius.
  return head.some(({ text }) => /outer radius/.test(text)) ? { to: before(/^\s*wind:?\s/) } : {};
}

function countAccount({ rows, accounts }: Table, stated: number): string[] {
  return stated === rows.length || Number.isNaN(stated)
    ? accounts
    : [...accounts, `the file declares ${stated} zones and holds ${rows.length}`];
}

/** A profile's radii are in solar radii unless their name gives a unit, and its logarithms are to base 10. */
const mesaProfile: Format = (table, above) => {
  const [names, values] = [wordsOf(above[1]), wordsOf(above[2])];
  if (!table.header || !isRuler(above, 0) || !names.includes("model_number")) return undefined;
  const global = (name: string): number => parseNumber(values[names.indexOf(name)] ?? "", "space");
  return {
    format: "MESA profile",
    layout: "mesa-profile",
    header: table.header.map((heading) => {
      const [, logarithm, of] = /^(log_?)?(.*)$/i.exec(heading.of) ?? [];
      return {
        ...heading,
        of,
        scale: logarithm || heading.scale === "log" ? "log10" : heading.scale,
        unit: heading.unit ?? (/^(ln_?)?(radius|r|rmid)$/i.test(of) ? "Rsun" : undefined),
        usualUnit: /^(ln_?)?(rho|density|d)$/i.test(of) ? "g/cm3" : undefined,
      };
    }),
    solarRadiusKm: global("rsun") / 1e5 || SOLAR_RADIUS_KM,
    remarks: [],
    accounts: countAccount(table, global("num_zones")),
  };
};

const mesaModel: Format = (table, above) => {
  const names = wordsOf(above.find(({ text }) => MESA_MODEL_NAMES.test(text)));
  if (names.length !== table.width - 1) return undefined;
  const units = new Map([
    ["lnd", "g/cm3"],
    ["lnR", "cm"],
  ]);
  const shells = wordsOf(above.find(({ text }) => /^\s*n_shells\s/.test(text)))[1];
  return {
    format: "MESA model",
    layout: "mesa-model",
    header: ["zone", ...names].map((name) => named(name, units.get(name))),
    remarks: [],
    accounts: countAccount(table, Number(shells)),
  };
};

/** KEPLER writes cgs. Its newer dumps say so in a row of units that has gaps. */
const kepler: Format = ({ header }, above) => {
  if (!header?.some(({ name }) => /^(cell )?outer radius$/.test(name))) return undefined;
  const units = above.find(({ text }) => /^\W*unit\s/.test(text));
  const signed = above.some(({ text }) => /^\W*(VERSION\s+\d{5}|grid\s)/.test(text));
  if (!signed || (units && !(wordsOf(units).includes("cm") && /g\/cm\S*3/.test(units.text))))
    return undefined;
  const unitOf = (name: string): string | undefined =>
    /radius$/.test(name) ? "cm" : /density$/.test(name) ? "g/cm3" : undefined;
  return {
    format: "KEPLER",
    header: header.map((heading) => ({ ...heading, usualUnit: unitOf(heading.name) })),
    remarks: [],
  };
};

/** A count of zones, then the columns in the order that GR1D and SNEC read them, in cgs. */
const short: Format = (table) => {
  const { shown, width, numbered, header, lead } = table;
  if (!/\.short(\.gz)?$/.test(shown) || width !== 8 || !numbered || header) return undefined;
  return {
    format: "GR1D or SNEC profile",
    header: [
      ...[named("zone"), named("mass"), named("radius", "cm"), named("temperature")],
      ...[named("density", "g/cm3"), named("velocity"), named("Ye"), named("omega")],
    ],
    accounts: countAccount({ ...table, accounts: [] }, lead?.values[0] ?? Number.NaN),
  };
};

/** No star's radius in cm, and less than any star's mass in g. */
const LEAST_MASS_G = 1e22;
const XG_COLUMNS = new Map([
  ["rho", named("density", "g/cm3")],
  ["ye", named("Ye")],
  ["radius", named("radius", "cm")],
]);

/** One quantity, which the file's name gives, against radius (GR1D) or enclosed mass (SNEC). */
const xg: Format = ({ shown, width, header, rows }, above) => {
  if (width !== 2 || header || !above.some(({ text }) => /^\s*"Time\s*=/.test(text))) return undefined;
  const quantity = XG_COLUMNS.get(
    /^([a-z]+)[-_\d.]*\.xg(?:\.gz)?$/.exec(basename(shown).toLowerCase())?.[1] ?? "",
  );
  const byMass = rows.some(({ values }) => values[0] > LEAST_MASS_G);
  return (
    quantity && {
      format: byMass ? "SNEC output" : "GR1D output",
      layout: byMass ? "xg-by-mass" : "xg-by-radius",
      header: [byMass ? named("mass") : named("radius", "cm"), quantity],
    }
  );
};

/** Astropy's ECSV describes its columns in commented YAML. */
const ecsv: Format = ({ width }, above) => {
  if (!/^# %ECSV/.test(above[0]?.text ?? "")) return undefined;
  const yaml = above
    .slice(1)
    .filter(({ text }) => text.startsWith("# "))
    .map(({ text }) => text.slice(2));
  const columns: unknown = unlessThrown(
    () => parseDocument(yaml.join("\n"), { logLevel: "silent" }).toJS()?.datatype,
    undefined,
  );
  if (!Array.isArray(columns) || columns.length !== width) return undefined;
  const header = columns.map((column) => {
    const heading = parseHeading(String(column?.name ?? "").slice(0, 200));
    const about = column?.description ? { line: 0, text: String(column.description) } : undefined;
    return { ...(column?.unit ? withUnit(heading, String(column.unit)) : heading), about };
  });
  return { format: "ECSV", header, plainHeader: true, remarks: [] };
};

/**
 * The database of Nakazato et al. (2013): under each time, bin edges, then dN/dE and dL/dE of three
 * species. It has no header, so it is known by dL/dE over dN/dE being an energy within each bin.
 */
const nakazato: Format = ({ width, header, rows }) => {
  if (width !== 8 || header?.some(({ of }) => isKnownName(of))) return undefined;
  const sample = rows.slice(0, HEAD_LINES).filter(({ cells }) => cells.length === width);
  const filled = sample.flatMap(({ values }) =>
    [2, 3, 4].filter((k) => values[k] > 0).map((k) => ({ values, k })),
  );
  const fits = filled.every(({ values, k }) => {
    const energy = values[k + 3] / values[k] / ERG_PER_MEV;
    return energy >= 0.99 * values[0] && energy <= 1.01 * values[1];
  });
  if (filled.length < width || !fits) return undefined;
  const each = (name: string, unit: string): string[] =>
    ["nue", "nuebar", "nux"].map((species) => `${name} ${species} [${unit}]`);
  const names = ["E_low [MeV]", "E_high [MeV]", ...each("dN/dE", "1/s/MeV"), ...each("dL/dE", "erg/s/MeV")];
  return { format: "Nakazato spectra", header: names.map(parseHeading) };
};

/** FLASH and AMReX count their variables and name them one a line. The radius comes first, and is not named. */
const initialModel: Format = ({ width }, above) => {
  const at = above.findIndex(({ text }) => /^\W*num(ber)? of variables\s*=/.test(text));
  const names = above.slice(at + 1).map(({ text }) => uncommented(text).trim());
  if (at < 0 || names.length !== width - 1 || Number(above[at].text.split("=")[1]) !== width - 1)
    return undefined;
  return {
    format: "FLASH or AMReX model",
    header: [
      named("radius", "cm"),
      ...names.map((name) => named(name.slice(0, 200), /^dens/.test(name) ? "g/cm3" : undefined)),
    ],
  };
};

const BYTE_RANGE = /^\s*\d+(?:\s*-\s*\d+)?\s+[AIFE]\d+(?:\.\d+)?\s+(\S{1,40})\s+(\S{1,40})(.*)/;

/** The journals' machine-readable tables give each column's bytes, format, unit and label. [cm] is log10 of cm. */
const byteByByte: Format = ({ width }, above) => {
  const columns = above.flatMap(({ line, text }, i) => {
    const [, unit, label, explanation] = BYTE_RANGE.exec(text) ?? [];
    if (!label) return [];
    // An explanation may run on, in lines that are indented past the labels.
    const below = above.slice(i + 1, i + 5).map((next) => next.text);
    const end = [...below, ""].findIndex((next) => !/^\s{20}/.test(next));
    const heading = withUnit(parseHeading(label), unit.replace(/^\[(.*)\]$/, "dex($1)").replace("---", ""));
    return [{ ...heading, about: { line, text: [explanation, ...below.slice(0, end)].join(" ") } }];
  });
  const notes = above.findIndex(({ text }) => /^Note\b/.test(text));
  if (columns.length !== width || !above.some(({ text }) => /^Byte-by-byte/i.test(text))) return undefined;
  return {
    format: "machine-readable table",
    header: columns,
    plainHeader: true,
    remarks: notes < 0 ? [] : above.slice(notes),
    possibleRows: [],
    accounts: [],
  };
};

/** In the order in which they are tried. */
const FORMATS = [ecsv, mesaProfile, mesaModel, kepler, short, xg, initialModel, byteByByte, nakazato];

export function applyFormat(table: Table, above: Line[]): Table {
  for (const format of FORMATS) {
    const found = format(table, above);
    if (found) return { ...table, ...found };
  }
  return table;
}
