import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import type * as Arrow from "apache-arrow";
import { InputError, reasonOf } from "../errors.ts";
import { requireFormat } from "./files.ts";
import { FORMAT_VERSION } from "./summary.ts";

/** A table in memory. NaN in a numeric column is null in the file. */
export interface DataTable {
  columns: Record<string, Float64Array | string[]>;
  /** By column, for those that have one. */
  units: Record<string, string>;
  /** Provenance, as the file's schema metadata holds it. */
  metadata: Record<string, string>;
  /** Has its text columns written as dictionaries. */
  repetitive?: boolean;
}

let loaded: typeof Arrow | undefined;

/** Arrow takes longer to load than many commands take to run, so it is loaded on first use. */
export function arrow(): typeof Arrow {
  loaded ??= createRequire(import.meta.url)("apache-arrow") as typeof Arrow;
  return loaded;
}

export function numbers(table: DataTable, column: string): Float64Array {
  return table.columns[column] as Float64Array;
}

export function texts(table: DataTable, column: string): string[] {
  return table.columns[column] as string[];
}

function nullable(values: Float64Array): Arrow.Data {
  const { makeData, Float64 } = arrow();
  const nullBitmap = new Uint8Array(Math.ceil(values.length / 64) * 8);
  const data = new Float64Array(values.length);
  let nullCount = 0;
  for (let i = 0; i < values.length; i++) {
    if (Number.isFinite(values[i])) {
      nullBitmap[i >> 3] |= 1 << (i & 7);
      data[i] = values[i];
    } else nullCount++;
  }
  return makeData({ type: new Float64(), length: values.length, nullCount, nullBitmap, data });
}

function plainText(values: string[]): Arrow.Data {
  const { makeData, Utf8 } = arrow();
  const valueOffsets = new Int32Array(values.length + 1);
  for (const [i, value] of values.entries()) valueOffsets[i + 1] = valueOffsets[i] + Buffer.byteLength(value);
  return makeData({
    type: new Utf8(),
    length: values.length,
    valueOffsets,
    data: Buffer.from(values.join("")),
  });
}

/** Each distinct text once, and an index for each row. */
function dictionaryText(values: string[]): Arrow.Data {
  const { Dictionary, Int32, makeData, Utf8, Vector } = arrow();
  const indices = new Map([...new Set(values)].map((value, i) => [value, i]));
  const properties = {
    type: new Dictionary(new Utf8(), new Int32()),
    length: values.length,
    data: Int32Array.from(values, (value) => indices.get(value) as number),
    dictionary: new Vector([plainText([...indices.keys()])]),
  };
  return makeData(properties);
}

function readText(vector: Arrow.Vector): string[] {
  return vector.data.flatMap((chunk) => {
    if (!chunk.dictionary) return [...new (arrow().Vector)([chunk])];
    const distinct = [...chunk.dictionary];
    return Array.from({ length: chunk.length }, (_, i) => distinct[chunk.values[i]]);
  });
}

/** The Arrow IPC file format. */
export function encodeTable(
  { columns, units, metadata, repetitive }: DataTable,
  format = "bulbcheck-table",
): Uint8Array {
  const { Field, makeData, RecordBatch, Schema, Struct, Table, tableToIPC } = arrow();
  const text = repetitive ? dictionaryText : plainText;
  const children = Object.values(columns).map((values) =>
    Array.isArray(values) ? text(values) : nullable(values),
  );
  const fields = Object.keys(columns).map(
    (name, k) => new Field(name, children[k].type, true, new Map([["unit", units[name] ?? ""]])),
  );
  const all = { ...metadata, format, format_version: String(FORMAT_VERSION), units: JSON.stringify(units) };
  const schema = new Schema(fields, new Map(Object.entries(all)));
  const data = makeData({ type: new Struct(fields), length: children[0].length, nullCount: 0, children });
  return tableToIPC(new Table(schema, new RecordBatch(schema, data)), "file");
}

export function readTable(path: string, format = "bulbcheck-table"): DataTable {
  const { DataType, tableFromIPC } = arrow();
  let table: DataTable;
  try {
    const bytes = readFileSync(path);
    // A cut-off file can parse as a shorter one, so look for the mark at both ends.
    if (
      bytes.toString("latin1", 0, 6) !== "ARROW1" ||
      bytes.toString("latin1", bytes.length - 6) !== "ARROW1"
    ) {
      throw new Error("it is damaged, or not an Arrow file");
    }
    const read = tableFromIPC(bytes);
    const { units = "{}", ...metadata } = Object.fromEntries(read.schema.metadata);
    const columns = read.schema.fields.map(({ name, type }) => {
      const vector = read.getChild(name) as Arrow.Vector;
      if (!DataType.isFloat(type)) return [name, readText(vector)];
      const values = Float64Array.from(vector.toArray());
      for (let i = 0; vector.nullCount && i < values.length; i++)
        if (!vector.isValid(i)) values[i] = Number.NaN;
      return [name, values];
    });
    table = { columns: Object.fromEntries(columns), units: JSON.parse(units), metadata };
  } catch (error) {
    throw new InputError(`Cannot read ${path}: ${reasonOf(error)}.`);
  }
  requireFormat(path, format, table.metadata);
  return table;
}
