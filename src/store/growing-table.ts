// An Arrow IPC file that is added to in place, and stays one that any Arrow reader opens.
//
//   mark | batch, batch, ... | dictionaries, footer, mark
//
// The format lets dictionaries follow the batches that use them. So an append replaces only the tail after
// the last batch, with a new batch and a new tail. Dictionaries only grow, which keeps old indices valid.

import { closeSync, existsSync, fstatSync, openSync } from "node:fs";
import { createRequire } from "node:module";
import type * as Arrow from "apache-arrow";
import type * as ArrowFile from "apache-arrow/ipc/metadata/file";
import { writeAtomically } from "../files.ts";
import {
  arrow,
  type DataTable,
  encodeTable,
  type KnownTexts,
  MARK,
  requireMarks,
  unreadable,
} from "./arrow.ts";
import { requireFormat } from "./format-version.ts";
import { type Bytes, bytesBeforeReplacement, bytesOf, replaceTail } from "./tail.ts";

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

type Block = ArrowFile.FileBlock;

interface Contents {
  schema: Arrow.Schema;
  batches: Block[];
  dictionaries: Block[];
}

interface Opened extends Contents {
  whole: Bytes;
  known: Record<string, KnownTexts>;
}

/** The mark, padded to eight bytes. */
const HEAD = Buffer.concat([MARK], 8);
const END_OF_STREAM = Buffer.from([255, 255, 255, 255, 0, 0, 0, 0]);
/** The footer's length, and the mark. */
const TRAILER = 4 + MARK.length;
/** How often a read is begun again because another process appended meanwhile. */
const ATTEMPTS = 20;

function footers(): typeof ArrowFile {
  // The main module gives Schema the methods that Footer calls.
  arrow();
  return createRequire(import.meta.url)("apache-arrow/ipc/metadata/file");
}

const lengthOf = (block: Block): number => block.metaDataLength + block.bodyLength;
const blockBytes = (bytes: Bytes, block: Block): Buffer => bytes.read(block.offset, lengthOf(block));

function contentsOf(bytes: Bytes): Contents {
  const trailer = bytes.read(Math.max(0, bytes.size - TRAILER), Math.min(bytes.size, TRAILER));
  requireMarks(bytes.read(0, Math.min(bytes.size, MARK.length)), trailer);
  const length = trailer.readInt32LE();
  const footer = footers().Footer.decode(bytes.read(bytes.size - TRAILER - length, length));
  return {
    schema: footer.schema,
    batches: [...footer.recordBatches()],
    dictionaries: [...footer.dictionaryBatches()],
  };
}

/** The bytes of a file from `offset` on: blocks copied from `source`, and a footer that also lists `earlier`. */
function tailOf(
  source: Bytes,
  { schema, batches, dictionaries }: Contents,
  offset: number,
  earlier: Block[] = [],
): Buffer {
  const { FileBlock, Footer } = footers();
  let at = offset;
  const moved = (block: Block): Block => {
    at += lengthOf(block);
    return new FileBlock(block.metaDataLength, block.bodyLength, at - lengthOf(block));
  };
  const footer = Footer.encode(
    new Footer(schema, undefined, [...earlier, ...batches.map(moved)], dictionaries.map(moved)),
  );
  const length = Buffer.alloc(4);
  length.writeInt32LE(footer.length);
  const blocks = [...batches, ...dictionaries].map((block) => blockBytes(source, block));
  return Buffer.concat([...blocks, END_OF_STREAM, footer, length, MARK]);
}

/** Reads some of a file's blocks, by making a small file of them. */
function readPart(source: Bytes, part: Contents): Arrow.RecordBatchReader {
  return arrow()
    .RecordBatchReader.from(Buffer.concat([HEAD, tailOf(source, part, HEAD.length)]))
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
    throw new Error("its columns are not those that bulbcheck writes, so another program has saved it");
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
      throw new Error("it keeps changing");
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
export function* readBatches(path: string, layout: Layout): Generator<Batch> {
  let file: number | undefined;
  try {
    file = openSync(path, "r");
    const opened = openFile(path, file, layout);
    for (const block of opened.batches.toReversed()) yield readBatch(opened, block);
  } catch (error) {
    throw unreadable(path, error);
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

/** Call it under the file's lock. */
export function appendBatch(path: string, layout: Layout, table: DataTable): void {
  if (!existsSync(path)) {
    writeAtomically(path, encodeTable(table, layout.format));
    return;
  }
  replaceTail(path, (file) => {
    let opened: Opened;
    try {
      opened = openFile(path, file, layout);
    } catch (error) {
      throw unreadable(path, error);
    }
    const offset = opened.batches.reduce(
      (end, block) => Math.max(end, block.offset + lengthOf(block)),
      HEAD.length,
    );
    const added = bytesOf(Buffer.from(encodeTable(table, layout.format, opened.known)));
    return { whole: opened.whole, offset, tail: tailOf(added, contentsOf(added), offset, opened.batches) };
  });
}
