// An Arrow IPC file that is added to in place, and stays one that any Arrow reader opens.
//
// A stream needs the dictionaries before the batches that use them, and polars and nanoarrow take no additions to a
// dictionary. So an append replaces the head, which has room to spare, and the tail after the last batch. Dictionaries
// only grow, which keeps old indices valid. When they outgrow the head, the whole file is written anew.

import { existsSync, fstatSync } from "node:fs";
import type * as Arrow from "apache-arrow";
import { FileFault } from "../errors.ts";
import { writeAtomically } from "../files.ts";
import { type DataTable, encodeTable, type KnownTexts, readInParts } from "./arrow.ts";
import { arrow, type Block, type Contents, contentsOf, endOf, joined, layOut } from "./arrow-file.ts";
import { type Bytes, bytesBeforeReplacement, bytesOf, replaceEnds } from "./file-ends.ts";
import { requireFormat, unreadable } from "./format-version.ts";

/** The text columns, which are dictionaries, come first. */
export interface Layout {
  format: string;
  texts: readonly string[];
  numbers: readonly string[];
}

export interface Batch {
  length: number;
  text(column: string, index: number): string;
  row(index: number): Record<string, string | number | null>;
}

interface Opened extends Contents {
  whole: Bytes;
  known: Record<string, KnownTexts>;
}

/** How often a read is begun again because another process appended meanwhile. */
const ATTEMPTS = 20;

/** Reads some of a file's blocks, by making a small file of them. */
function readPart(source: Bytes, part: Contents): Arrow.RecordBatchReader {
  return arrow()
    .RecordBatchReader.from(joined(layOut(source, part)))
    .open();
}

function openBytes(path: string, bytes: Bytes, layout: Layout): Opened {
  const contents = contentsOf(bytes);
  const { fields, metadata } = contents.schema;
  requireFormat(path, layout.format, Object.fromEntries(metadata));
  const expected = [
    ...layout.texts.map((name) => `${name}: Dictionary<Int32, Utf8>`),
    ...layout.numbers.map((name) => `${name}: Float64`),
  ];
  if (fields.join() !== expected.join())
    throw new FileFault("its columns are not those that bulbcheck writes, so another program has saved it");
  const { dictionaries } = readPart(bytes, { ...contents, batches: [] });
  const known = layout.texts.map((name, k) => {
    const { id } = fields[k].type as Arrow.Dictionary;
    return [name, { id, texts: [...(dictionaries.get(id) ?? [])] }];
  });
  return { ...contents, whole: bytes, known: Object.fromEntries(known) };
}

/** The file as its last finished append left it. */
function openFile(path: string, file: number, layout: Layout): Opened {
  const stamp = (): string => {
    const { size, mtimeNs } = fstatSync(file, { bigint: true });
    return `${size} ${mtimeNs}`;
  };
  for (let attempt = 1; ; attempt++) {
    const before = stamp();
    try {
      const opened = openBytes(path, bytesOf(file), layout);
      if (stamp() === before) return opened;
      throw new FileFault("it keeps changing");
    } catch (error) {
      const earlier = bytesBeforeReplacement(path, file);
      if (earlier) return openBytes(path, earlier, layout);
      if (stamp() === before || attempt === ATTEMPTS) throw error;
    }
  }
}

function readBatch({ whole, schema, known }: Opened, block: Block): Batch {
  const { Field, Int32, Schema } = arrow();
  // A dictionary column is stored as its indices. Read as those, it needs no dictionary decoded again.
  const fields = schema.fields.map((field) =>
    known[field.name] ? new Field(field.name, new Int32(), true) : field,
  );
  const [batch] = readPart(whole, {
    schema: new Schema(fields),
    batches: [block],
    dictionaries: [],
  }) as Iterable<Arrow.RecordBatch>;
  const columns = Object.fromEntries(fields.map(({ name }, k) => [name, batch.data.children[k]]));
  for (const [name, { texts }] of Object.entries(known)) {
    const indices: Int32Array = columns[name].values.subarray(0, batch.numRows);
    if (indices.some((index) => index < 0 || index >= texts.length)) throw new Error(`a ${name} is missing`);
  }
  const text = (column: string, index: number): string => known[column].texts[columns[column].values[index]];
  return {
    length: batch.numRows,
    text,
    row(index) {
      const row: ReturnType<Batch["row"]> = {};
      for (const { name } of fields) {
        const data = columns[name];
        row[name] = known[name] ? text(name, index) : data.getValid(index) ? data.values[index] : null;
      }
      return row;
    },
  };
}

/** The newest first, each read when it is asked for. It needs no lock, since a written batch never changes. */
export function readBatches(path: string, layout: Layout): Generator<Batch> {
  return readInParts(path, function* (file) {
    const opened = openFile(path, file, layout);
    for (const block of opened.batches.toReversed()) yield readBatch(opened, block);
  });
}

/** Call it under the file's lock. */
export function appendBatch(path: string, layout: Layout, table: DataTable): void {
  if (!existsSync(path)) {
    writeAtomically(path, encodeTable(table, layout.format));
    return;
  }
  replaceEnds(path, (file) => {
    let opened: Opened;
    try {
      opened = openFile(path, file, layout);
    } catch (error) {
      throw unreadable(path, error);
    }
    const { whole, batches } = opened;
    const added = bytesOf(encodeTable(table, layout.format, opened.known));
    const parts = layOut(added, contentsOf(added), { source: whole, batches });
    const { head, tail } = parts;
    // A file from an earlier release has its batches elsewhere too, since it has no schema before them.
    const inPlace =
      batches.length > 0 &&
      batches.every(({ offset }, k) => offset === (k ? endOf(batches[k - 1]) : head.length));
    return inPlace ? { whole, head, offset: endOf(batches[batches.length - 1]), tail } : joined(parts);
  });
}
