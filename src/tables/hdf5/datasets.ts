// Finds datasets in an open file, and reads their cells. Only the process that loads h5wasm imports this.
import type { CompoundMember, Dataset, File, Group, Metadata } from "h5wasm/node";
import { ColumnFault, type Listed, type Listing, shapeText } from "./requests.ts";
import type { Run } from "./selection.ts";

/** HDF5's numbers for its classes of types. */
const [INTEGER, FLOAT, STRING, COMPOUND] = [0, 1, 3, 6];
/** The filters that h5wasm has and that keep a number's bytes whole: gzip, shuffle, Fletcher, szip, scale-offset. */
const FILTERS = [1, 2, 3, 4, 6];
const MOST_LISTED = 1000;

/** A dataset, or one field of a compound one. */
export interface Found {
  path: string;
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

/** The dataset at a path, if there is one. A field follows its dataset as one more part of the path. */
export function find(file: File, written: string): Found | undefined {
  const parts = written.split("/").filter(Boolean);
  let path = "";
  for (const [k, part] of parts.entries()) {
    path += `/${part}`;
    const item = file.get(path);
    if (!item) return undefined;
    const { filename, obj_path: target } = file.get_external_link(path);
    if (filename)
      throw new ColumnFault(
        `but ${path} is a link to ${target} in another file, ${filename}. Name that file instead.`,
      );
    if ("target" in item) throw new ColumnFault(`but ${path} is a link to ${item.target}, which is missing.`);
    if (!("slice" in item)) continue;
    const rest = parts.slice(k + 1).join("/");
    const field = fieldsOf(item).find(({ name }) => name === rest);
    return rest && !field ? undefined : { path: rest ? `${path}/${rest}` : path, dataset: item, field };
  }
  return undefined;
}

/** The first of some attributes that an object has, as text. */
function attribute(item: Dataset | Group, names: RegExp): string | undefined {
  const name = Object.keys(item.attrs).find((each) => names.test(each));
  return (name && String(item.get_attribute(name, true) ?? "").trim()) || undefined;
}

const UNITS = /^units?$/i;

/** A compound dataset's attributes do not say which field they speak of. */
export const attributesOf = ({ dataset, field }: Found): { unit?: string; description?: string } =>
  field
    ? {}
    : { unit: attribute(dataset, UNITS), description: attribute(dataset, /^(description|long_name)$/i) };

/** The units that are declared for more than this column: by its compound dataset, its groups or the file. */
export function systemsAround(file: File, { path, dataset, field }: Found): string[] {
  const owners: (Dataset | Group)[] = field ? [file, dataset] : [file];
  for (let group = parentOf(field ? dataset.path : path); group; group = parentOf(group))
    owners.push(file.get(group) as Group);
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
  const text = (type === FLOAT && size === 4 ? singleText : String) as (value: unknown) => string;
  return Array.from(read as ArrayLike<unknown[]>, (value) => text(field ? value[0] : value));
}

function listed({ path, dataset, field }: Found): Listed[] {
  const strange = strangeness(field ?? dataset.metadata);
  if (strange === "records" && !field)
    return fieldsOf(dataset).flatMap((own) => listed({ path: `${path}/${own.name}`, dataset, field: own }));
  const shape = (!strange && dataset.shape) || undefined;
  return [{ path, shape, described: strange ?? (shape ? shapeText(shape) : "empty") }];
}

export function listDatasets(file: File): Listing {
  const paths = file.paths();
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
