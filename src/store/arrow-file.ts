// The layout of an Arrow IPC file:
//
//   mark | schema, dictionaries | batch, batch, ... | end of stream, footer, mark
//
// All between the first mark and the footer is an Arrow stream, which can be read from its start. The file writer of
// apache-arrow leaves the schema out of that stream, so its batches and dictionaries are laid out again here.

import { createRequire } from "node:module";
import type * as Arrow from "apache-arrow";
import type * as ArrowFile from "apache-arrow/ipc/metadata/file";
import { FileFault } from "../errors.ts";
import type { Bytes } from "./file-ends.ts";

export type Block = ArrowFile.FileBlock;

/** What a file's footer says. */
export interface Contents {
  schema: Arrow.Schema;
  batches: Block[];
  dictionaries: Block[];
}

const MARK = Buffer.from("ARROW1");
const PADDED_MARK = Buffer.concat([MARK], 8);
/** A message starts with this, and then the length of its header. A length of zero ends the stream. */
const CONTINUATION = -1;
/** The footer's length, and the mark. */
const TRAILER = 4 + MARK.length;

let loaded: typeof Arrow | undefined;

/** Arrow takes longer to load than many commands take to run, so it is loaded on first use. */
export function arrow(): typeof Arrow {
  loaded ??= createRequire(import.meta.url)("apache-arrow") as typeof Arrow;
  return loaded;
}

function footers(): typeof ArrowFile {
  // The main module gives Schema the methods that Footer calls.
  arrow();
  return createRequire(import.meta.url)("apache-arrow/ipc/metadata/file");
}

const int32 = (...values: number[]): Buffer => Buffer.from(Int32Array.from(values).buffer);
const lengthOf = (block: Block): number => block.metaDataLength + block.bodyLength;
export const endOf = (block: Block): number => block.offset + lengthOf(block);

/** A cut-off file can parse as a shorter one, so the mark is looked for at both ends. */
export function requireMarks(start: Buffer, end: Buffer): void {
  if (!MARK.equals(start.subarray(0, MARK.length)) || !MARK.equals(end.subarray(-MARK.length)))
    throw new FileFault("it is damaged, or not an Arrow file");
}

export function contentsOf(bytes: Bytes): Contents {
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

/** Where some blocks will be, once they are put end to end from `offset` on. */
function placed(blocks: Block[], offset: number): Block[] {
  const { FileBlock } = footers();
  let end = offset;
  return blocks.map((block) => {
    end += lengthOf(block);
    return new FileBlock(block.metaDataLength, block.bodyLength, end - lengthOf(block));
  });
}

/** A file in three parts. `earlier` is read only when it is asked for, since it may be large. */
export interface Parts {
  /** The mark, the schema and the dictionaries. */
  head: Buffer;
  earlier(): Buffer[];
  /** The new batches, and all that follows them. */
  tail: Buffer;
}

/**
 * Lays out the given contents of `source` as a file, after the batches of an `earlier` one. A head with dictionaries is
 * padded to a power of two in size, so that they can usually grow without moving any batch.
 */
export function layOut(
  source: Bytes,
  { schema, batches, dictionaries }: Contents,
  earlier: { source: Bytes; batches: Block[] } = { source, batches: [] },
): Parts {
  const { Message } = arrow();
  const { Footer } = footers();
  const copy = (from: Bytes, blocks: Block[]): Buffer[] =>
    blocks.map((block) => from.read(block.offset, lengthOf(block)));
  const header = Message.encode(Message.from(schema));
  const start = PADDED_MARK.length + 8;
  const dictionaryBytes = dictionaries.reduce((sum, block) => sum + lengthOf(block), 0);
  const least = start + 8 * Math.ceil(header.length / 8) + dictionaryBytes;
  const size = dictionaries.length ? 2 ** Math.ceil(Math.log2(least)) : least;
  // The format lets a message's header end in padding, so the schema's takes up the room.
  const padded = Buffer.concat([header], size - start - dictionaryBytes);
  const footer = Footer.encode(
    new Footer(
      schema,
      undefined,
      placed([...earlier.batches, ...batches], size),
      placed(dictionaries, size - dictionaryBytes),
    ),
  );
  return {
    head: Buffer.concat([
      PADDED_MARK,
      int32(CONTINUATION, padded.length),
      padded,
      ...copy(source, dictionaries),
    ]),
    earlier: () => copy(earlier.source, earlier.batches),
    tail: Buffer.concat([
      ...copy(source, batches),
      int32(CONTINUATION, 0),
      footer,
      int32(footer.length),
      MARK,
    ]),
  };
}

export function joined({ head, earlier, tail }: Parts): Buffer {
  return Buffer.concat([head, ...earlier(), tail]);
}
