// The columns that hold each species' number density and its flux factor or number flux.
import { SPECIES_NAMES, type SpeciesName } from "../physics/species.ts";
import { type Axis, axisAt, findAxis, givenUnit } from "./axis.ts";
import { columnsCalled, givenFor, type Reading } from "./columns.ts";
import { datasetList } from "./hdf5/listing.ts";
import { abridged, advise, allOf, KeyNeeded } from "./key-needed.ts";
import { meaningOf } from "./names.ts";
import { FLUX_PARTS, NUMBER_FLUX_PARTS, type Quantity, STATE_COLUMNS, STATE_ID } from "./quantities.ts";
import type { Row, Table } from "./rows.ts";
import { knownUnit } from "./units.ts";

export interface SpeciesMoments {
  numberCm3: number;
  /** The flux factor along z alone, or as (x, y, z). It is empty if the fluxes are not read. */
  flux: number[];
}

export type Moments = Partial<Record<SpeciesName, SpeciesMoments>>;

const quantityOf = (key: string): Quantity => STATE_COLUMNS.find((each) => each.key === key) ?? STATE_ID;
const isNumberFlux = ({ label }: Axis): boolean => label.startsWith("flux");

/** Whether a column's name is that of a quantity of some species, or of none. Squashed, kappa_anue would pass for kappa_a of nue. */
function isNamed(name: string, quantity: Quantity, species?: SpeciesName): boolean {
  const meaning = meaningOf(name, quantity);
  const bar = meaning?.species && !meaning.species.endsWith("bar") && /[_\s]anu/i.test(name);
  return meaning !== undefined && (bar ? `${meaning.species}bar` : meaning.species) === species;
}

/** Nothing if neither the suite nor the header gives the quantity a column. `species` is the one that its name must end in. */
export function columnFor(reading: Reading, quantity: Quantity, species?: SpeciesName): Axis | undefined {
  const [{ table, keys }, { key }] = [reading, quantity];
  if (keys.columns?.[key] !== undefined) return findAxis(reading, quantity);
  const taken = Object.values(keys.columns ?? {}).flatMap((given) => columnsCalled(table, given ?? 0));
  const named = [...(table.header ?? []).entries()]
    .filter(([column, { of }]) => isNamed(of, quantity, species) && !taken.includes(column))
    .map(([column]) => column);
  if (named.length < 2) return named.length ? axisAt(reading, named[0], quantity) : undefined;
  throw new KeyNeeded(
    ["columns", key],
    `is needed: ${table.shown} has ${named.length} columns that could be it. ${advise(...named.map((column): [object] => [{ columns: { [key]: column + 1 } }]))}`,
  );
}

/** A number flux has its density's unit, also where the suite overrules that, unless it has another of its own. */
function numberFluxAxis(reading: Reading, key: string, density: Axis): Axis | undefined {
  const [{ table, keys }, quantity] = [reading, quantityOf(key)];
  const given = keys.columns?.[key];
  if (given === undefined) return undefined;
  const [own, densitys] = [columnsCalled(table, given)[0], density.column].map((column) => {
    const { unit } = table.header?.[column] ?? {};
    return unit && (knownUnit(unit, quantity) ?? unit);
  });
  const shared = own && own !== densitys ? undefined : givenUnit(reading, quantityOf(density.label));
  const units = { [key]: givenFor(keys.units, quantity) ?? shared };
  return findAxis({ ...reading, keys: { ...keys, units } }, quantity, density.unit);
}

/** A species' number and then its flux. Nothing for a heavy species of which the table has no column. */
function axesOf(reading: Reading, species: SpeciesName, isotropic: boolean): Axis[] | undefined {
  const { columns = {} } = reading.keys;
  const [factor, flux] = [FLUX_PARTS, NUMBER_FLUX_PARTS].map((parts) =>
    parts.map((part) => `${part}_${species}`).find((key) => columns[key] !== undefined),
  );
  if (factor && flux) throw new KeyNeeded(["columns"], `gives both ${factor} and ${flux}. Keep one.`);
  const keys = ["n", ...(isotropic ? [] : flux ? NUMBER_FLUX_PARTS : FLUX_PARTS)].map(
    (part) => `${part}_${species}`,
  );
  const density = flux && columnFor(reading, quantityOf(keys[0]));
  const found = allOf(
    ...keys.map(
      (key, k) => () =>
        density && k ? numberFluxAxis(reading, key, density) : columnFor(reading, quantityOf(key)),
    ),
  );
  if (species.startsWith("nux") && !found.some(Boolean)) return undefined;
  const [, along, ...vector] = found;
  const isVector = columns[keys[1]] === undefined && vector.some(Boolean);
  // A lone f beside a vector is its length, and a lone fz needs no other part.
  const isAlongZ = isVector && !along && !vector[0] && !vector[1];
  const wanted = isotropic ? [0] : isAlongZ ? [0, 4] : isVector ? [0, 2, 3, 4] : [0, 1];
  const missing = wanted.filter((k) => !found[k]).map((k) => keys[k]);
  if (!missing.length) return wanted.map((k) => found[k] as Axis);
  const { shown, header, hdf5 } = reading.table;
  if (hdf5)
    throw new KeyNeeded(
      ["columns"],
      `needs ${missing.join(" and ")}, since ${shown} is an HDF5 file. ${advise([{ columns: Object.fromEntries(missing.map((key) => [key, "PATH"])) }, "with a dataset's path for PATH"])}${
        flux || factor
          ? ""
          : ` A number flux goes under flux_${species}, or flux_x_${species} and so on, in place of f_${species}.`
      }`,
      datasetList(reading.table),
    );
  const names = header?.map(({ name }) => name);
  throw new KeyNeeded(
    ["columns"],
    `is needed: ${shown} has no column ${missing.join(" or ")}${names ? ` among ${abridged(names, 14)}` : ""}. Under columns, give each the name or the position of its column, as in ${missing[0]}: 2. Or name them all at once, as in n: "N_{species}", f: "f{axis}_{species}", species: [e, a, x].`,
  );
}

/** What is taken of the heavy species. A remark in the file may say otherwise, and only `flavours` is heeded. */
function describeHeavy({ shown }: Table, nux: boolean, nuxbar: boolean, flavours?: number): string[] {
  const refuse = (why: string): never => {
    throw new KeyNeeded(["flavours"], `is ${flavours}, but ${why}.`);
  };
  if (flavours === 3)
    refuse(
      "here it counts the heavy species in nux: 1, 2 or 4. For three-flavour mixing, move it out of states",
    );
  if (flavours === 4 && nuxbar)
    refuse(`${shown} has nuxbar apart from nux. Give 2 if each is the sum of mu and tau, or else 1`);
  if (!nux && !nuxbar)
    return (flavours ?? 1) > 1 ? refuse(`${shown} has no nux. Remove it`) : ["no nux or nuxbar"];
  const [name, are] = nux && nuxbar ? ["nux and nuxbar", "are each"] : [nux ? "nux" : "nuxbar", "is"];
  const remedy = nuxbar
    ? "for sums of mu and tau, give flavours: 2"
    : "for a sum of all four, give flavours: 4";
  return [
    !flavours
      ? `${name} ${are} taken as one flavour (${remedy} beside file)`
      : `${name} ${are} ${flavours > 1 ? `1/${flavours} of the file's` : "one flavour"}`,
    !nux ? "no nux" : nuxbar ? "" : "nuxbar is nux",
  ];
}

function describeAxes(table: Table, axes: Axis[]): (string | undefined)[] {
  // A column under its own name, and in its usual unit, needs no word.
  const renamed = axes
    .filter(({ namedBy, unit = "1/cm3", unitIs }) => !namedBy || unit !== "1/cm3" || unitIs === "remarked")
    .map(({ described }) => described);
  const dense = axes.find(
    ({ column, unit }) => !unit && knownUnit(table.header?.[column].unit ?? "", quantityOf("flux_nue")),
  );
  return [
    ...renamed,
    dense && `${dense.label} is taken as a flux factor, though its unit is that of a number flux`,
    axes.some(({ unit, unitIs }) => unit === "1/cm3" && unitIs === "assumed")
      ? "densities are taken as numbers of neutrinos per cm3"
      : "",
  ];
}

function momentsIn({ values }: Row, own: Axis[], summed: number): SpeciesMoments {
  const [numberCm3, ...flux] = own.map(({ column, convert }) => convert(values[column]));
  // A species that is absent has no flux factor.
  const factors =
    own[1] && isNumberFlux(own[1]) ? flux.map((part) => (numberCm3 ? part / numberCm3 : 0)) : flux;
  return { numberCm3: numberCm3 / summed, flux: factors };
}

export interface SpeciesColumns {
  axes: Axis[];
  in(row: Row): Moments;
  /** The words for how they are read. */
  describe(): (string | undefined)[];
}

/** `flavours` is the number of heavy species that the table's nux sums over. With `isotropic`, no flux is read. */
export function findSpecies(reading: Reading, flavours?: number, isotropic = false): SpeciesColumns {
  const found = allOf(...SPECIES_NAMES.map((name) => () => axesOf(reading, name, isotropic)));
  const [nux, nuxbar] = (["nux", "nuxbar"] as const).map((name) => found[SPECIES_NAMES.indexOf(name)]);
  const axes = found.flatMap((own) => own ?? []);
  return {
    axes,
    in: (row) =>
      Object.fromEntries(
        SPECIES_NAMES.flatMap((name, k) => {
          const own = found[k] ?? (name === "nuxbar" ? nux : undefined);
          return own ? [[name, momentsIn(row, own, name.startsWith("nux") ? (flavours ?? 1) : 1)]] : [];
        }),
      ),
    describe: () => [
      ...describeAxes(reading.table, axes),
      ...describeHeavy(reading.table, Boolean(nux), Boolean(nuxbar), flavours),
    ],
  };
}
