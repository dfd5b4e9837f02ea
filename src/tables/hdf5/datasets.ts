// Finds datasets in an open file, and reads their cells. Only the process that loads h5wasm imports this.
import type { CompoundMember, Dataset, File, Group, Metadata } from "h5wasm/node";
import { asUtf8, attribute, missingIn } from "./attributes.ts";
import { ColumnFault, type Listed, type Listing, MISSING, shapeText } from "./requests.ts";
import type { Run } from "./selection.ts";

/** HDF5's numbers for its classes of types. */
const [INTEGER, FLOAT, STRING, COMPOUND] = [0, 1, 3, 6];
/** The filters that h5wasm has and that keep a number's bytes whole: gzip, shuffle, Fletcher, szip, scale-offset. */
const FILTERS = [1, 2, 3, 4, 6];
const MOST_LISTED = 1000;

/** A dataset, or one field of a compound one. */
export interface Found {
  path: string;
  /** The other paths by which soft links lead to it. The last is where it is stored. */
  targets: string[];
  dataset: Dataset;
  field?: CompoundMember;
}

const fieldsOf = ({ metadata }: Dataset): CompoundMember[] => metadata.compound_type?.members ?? [];
const parentOf = (path: string): string => path.slice(0, path.lastIndexOf("/"));

/** What a type is, unless it is a number that can be read. */
function strangeness({ type, size, compound_type }: Metadata): string | undefined {
  if (type === INTEGER || type === FLOAT) {
    const sizes = type === FLOAT ? [4, 8] : [1, 2, 4, 8];
    return sizes.includes(size) ? undefined : `numbers of ${8 * size} bits`;
  }
  const names = compound_type?.members.map(({ name }) => name).join();
  if (/^r(e|eal)?,i(m|mag)?$/i.test(names ?? "")) return "complex numbers";
  return type === STRING ? "text" : type === COMPOUND ? "records" : "no plain numbers";
}

const partsOf = (path: string): string[] => path.split("/").filter((part) => part && part !== ".");

/** What the path of an object becomes as each soft link in it is replaced by its target. */
function targetsOf(file: File, path: string): string[] {
  const parts = partsOf(path);
  for (const k of parts.keys()) {
    const link = `/${parts.slice(0, k + 1).join("/")}`;
    const target = file.get_link(link);
    if (!target) continue;
    const start = target.startsWith("/") ? target : `${parentOf(link)}/${target}`;
    const next = `/${[...partsOf(start), ...parts.slice(k + 1)].join("/")}`;
    return [next, ...targetsOf(file, next)];
  }
  return [];
}

/** The dataset at a path, if there is one. A field follows its dataset as one more part of the path. */
export function find(file: File, written: string): Found | undefined {
  const parts = partsOf(written);
  let path = "";
  for (const [k, part] of parts.entries()) {
    path += `/${part}`;
    const item = file.get(path);
    if (!item) return undefined;
    const { filename, obj_path: target } = file.get_external_link(path);
    if (filename)
      throw new ColumnFault(
        `but ${path} is a link to ${target} in another file, ${filename}. Write ${filename}:${target} in its place, with that file's path from the suite.`,
      );
    if ("target" in item) throw new ColumnFault(`but ${path} is a link to ${item.target}, which is missing.`);
    if (!("slice" in item)) continue;
    const rest = parts.slice(k + 1).join("/");
    const field = fieldsOf(item).find(({ name }) => name === rest);
    if (rest && !field) return undefined;
    const [own, ...targets] = [path, ...targetsOf(file, path)].map((each) =>
      rest ? `${each}/${rest}` : each,
    );
    return { path: own, targets, dataset: item, field };
  }
  return undefined;
}

const UNITS = /^units?$/i;

/** A compound dataset's attributes do not say which field they speak of. */
export const attributesOf = ({ dataset, field }: Found): { unit?: string; description?: string } =>
  field
    ? {}
    : { unit: attribute(dataset, UNITS), description: attribute(dataset, /^(description|long_name)$/i) };

/** The units that are declared for more than this column: by its compound dataset, the file, or a group on any of its paths. */
export function systemsAround(file: File, { path, targets, dataset, field }: Found): string[] {
  const owners: (Dataset | Group)[] = field ? [file, dataset] : [file];
  for (const own of [path, ...targets]) {
    const datasetPath = field ? own.slice(0, -field.name.length - 1) : own;
    for (let group = parentOf(datasetPath); group; group = parentOf(group))
      owners.push(file.get(group) as Group);
  }
  return owners.flatMap((owner) => attribute(owner, /^(units?|unit_system)$/i) ?? []);
}

/** Refuses what would give wrong numbers, or none. Gives the shape. */
export function readableShape({ path, dataset, field }: Found, mayBeText: boolean): number[] {
  const refuse = (why: string): never => {
    throw new ColumnFault(`but ${path} ${why}.`);
  };
  const { metadata } = dataset;
  const [strange, fields] = [strangeness(field ?? metadata), fieldsOf(dataset)];
  if (strange === "records")
    refuse(
      field ? "holds records within records" : `holds records. Name a field, as in ${path}/${fields[0].name}`,
    );
  if (strange && !(strange === "text" && mayBeText))
    refuse(`holds ${strange}. A column takes integers, or real numbers of 32 or 64 bits`);
  // h5wasm swaps the bytes of a record only if all its fields are big-endian.
  const isMixed = fields.some(({ littleEndian, type }) => littleEndian || type > STRING);
  if (field && !strange && !field.littleEndian && field.size > 1 && isMixed)
    refuse("is big-endian, beside fields that are not. Write it as a dataset of its own");
  // HDF5 fills in for a missing source without a word.
  if (metadata.virtual_sources) refuse("is a virtual dataset. Name the dataset that it is made from");
  const filter = dataset.filters.find(({ id }) => !FILTERS.includes(id));
  if (filter)
    refuse(
      `is compressed with filter ${filter.id}${filter.name && ` (${filter.name.split(/[;:]/)[0]})`}, which cannot be read. Write it with gzip, as h5repack -f GZIP=4 does`,
    );
  const [factor = 1, offset = 0] = [/^scale_factor$/, /^add_offset$/].map((name) => attribute(dataset, name));
  if (Number(factor) !== 1 || Number(offset) !== 0)
    refuse("is packed with a scale_factor or an add_offset. Write it unpacked");
  return metadata.shape && metadata.total_size ? metadata.shape : refuse("is empty");
}

/** The shortest decimal of a single-precision number, so that its 0.1 is a suite's 0.1. */
function singleText(value: number): string {
  let digits = 6;
  while (digits < 9 && Math.fround(Number(value.toPrecision(digits))) !== value) digits++;
  return String(Number(value.toPrecision(digits)));
}

/** h5wasm decodes every field that a type has, so it is shown a type with the one that is wanted. */
function narrowed(dataset: Dataset, field: CompoundMember): Dataset {
  const value = { ...dataset.metadata, compound_type: { members: [field], nmembers: 1 } };
  return Object.create(dataset, { metadata: { value } });
}

/** The cells of a hyperslab, with the last dimension running fastest. */
export function readCells({ dataset, field }: Found, runs: Run[]): string[] {
  const own = field ? narrowed(dataset, field) : dataset;
  const read = runs.length
    ? own.slice(runs.map(({ start, count, step }) => [start, start + (count - 1) * step + 1, step]))
    : [own.value];
  const { type, size } = field ?? dataset.metadata;
  const isSingle = type === FLOAT && size === 4;
  const isMissing = missingIn(dataset, isSingle ? Math.fround : Number);
  const text = (value: unknown): string => {
    if (typeof value === "string") return asUtf8(value);
    return isMissing(Number(value)) ? MISSING : isSingle ? singleText(value as number) : String(value);
  };
  return Array.from(read as ArrayLike<unknown[]>, (value) => text(field ? value[0] : value));
}

function listed(found: Found): Listed[] {
  const { path, dataset, field } = found;
  const strange = strangeness(field ?? dataset.metadata);
  if (strange === "records" && !field)
    return fieldsOf(dataset).flatMap((own) => listed({ ...found, path: `${path}/${own.name}`, field: own }));
  const shape = (!strange && dataset.shape) || undefined;
  return [{ path, shape, described: strange ?? (shape ? shapeText(shape) : "empty") }];
}

export function listDatasets(file: File): Listing {
  const paths = file.paths();
  // The top of a large file comes first, since a dataset there may be taken by its name.
  if (paths.length > MOST_LISTED) paths.sort((a, b) => Number(a.includes("/")) - Number(b.includes("/")));
  const datasets = paths.slice(0, MOST_LISTED).flatMap((path) => {
    try {
      const found = find(file, path);
      return found ? listed(found) : [];
    } catch {
      return [{ path: `/${path}`, described: "a link that is not followed" }];
    }
  });
  return { datasets, unseen: Math.max(0, paths.length - MOST_LISTED) };
}
