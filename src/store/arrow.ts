import { closeSync, openSync, readFileSync } from "node:fs";
import type * as Arrow from "apache-arrow";
import { arrow, contentsOf, joined, layOut, requireMarks } from "./arrow-file.ts";
import { bytesOf } from "./file-ends.ts";
import { FORMAT_VERSION, requireFormat, unreadable } from "./format-version.ts";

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

/** A text column's dictionary in a file that is being added to. */
export interface KnownTexts {
  id: number;
  texts: string[];
}

/** Each distinct text once, and an index for each row. Known texts keep their indices. */
function dictionaryText(values: string[], known?: KnownTexts): Arrow.Data {
  const { Dictionary, Int32, makeData, Utf8, Vector } = arrow();
  const distinct = [...(known?.texts ?? [])];
  const indices = new Map(distinct.map((value, i) => [value, i]));
  for (const value of values) if (!indices.has(value)) indices.set(value, distinct.push(value) - 1);
  const properties = {
    type: new Dictionary(new Utf8(), new Int32(), known?.id),
    length: values.length,
    data: Int32Array.from(values, (value) => indices.get(value) as number),
    dictionary: new Vector([plainText(distinct)]),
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
  known: Record<string, KnownTexts> = {},
): Buffer {
  const { Field, makeData, RecordBatch, Schema, Struct, Table, tableToIPC } = arrow();
  const text: typeof dictionaryText = repetitive ? dictionaryText : plainText;
  const children = Object.entries(columns).map(([name, values]) =>
    Array.isArray(values) ? text(values, known[name]) : nullable(values),
  );
  const fields = Object.keys(columns).map(
    (name, k) => new Field(name, children[k].type, true, new Map([["unit", units[name] ?? ""]])),
  );
  const all = { ...metadata, format, format_version: String(FORMAT_VERSION), units: JSON.stringify(units) };
  const schema = new Schema(fields, new Map(Object.entries(all)));
  const data = makeData({ type: new Struct(fields), length: children[0].length, nullCount: 0, children });
  const written = tableToIPC(new Table(schema, new RecordBatch(schema, data)), "file");
  const bytes = bytesOf(Buffer.from(written.buffer, written.byteOffset, written.length));
  return joined(layOut(bytes, contentsOf(bytes)));
}

/** Keeps a file open for as long as its parts are being asked for. */
export function* readInParts<Part>(path: string, parts: (file: number) => Iterable<Part>): Generator<Part> {
  let file: number | undefined;
  try {
    file = openSync(path, "r");
    yield* parts(file);
  } catch (error) {
    throw unreadable(path, error);
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

export function readTable(path: string): DataTable {
  return decodeTable(path, () => readFileSync(path));
}

/** `path` is for messages. With `only`, the other columns are left out. */
export function decodeTable(path: string, contents: () => Buffer, only?: string[]): DataTable {
  const { DataType, tableFromIPC } = arrow();
  let table: DataTable;
  try {
    const bytes = contents();
    requireMarks(bytes, bytes);
    const read = tableFromIPC(bytes);
    const { units = "{}", ...metadata } = Object.fromEntries(read.schema.metadata);
    const columns = read.schema.fields
      .filter(({ name }) => only?.includes(name) ?? true)
      .map(({ name, type }) => {
        const vector = read.getChild(name) as Arrow.Vector;
        if (!DataType.isFloat(type)) return [name, readText(vector)];
        const values = Float64Array.from(vector.toArray());
        for (let i = 0; vector.nullCount && i < values.length; i++)
          if (!vector.isValid(i)) values[i] = Number.NaN;
        return [name, values];
      });
    table = { columns: Object.fromEntries(columns), units: JSON.parse(units), metadata };
  } catch (error) {
    throw unreadable(path, error);
  }
  requireFormat(path, "bulbcheck-table", table.metadata);
  return table;
}
