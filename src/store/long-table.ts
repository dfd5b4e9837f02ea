// An Arrow IPC file that is written and read a batch at a time, so that it need not fit in memory.

import { existsSync, writeFileSync, writeSync } from "node:fs";
import { cannotWrite, whileOpen } from "../files.ts";
import { type DataTable, decodeTable, encodeTable, readInParts } from "./arrow.ts";
import { contentsOf, endOf, joined, layOut } from "./arrow-file.ts";
import { bytesOf } from "./file-ends.ts";

/** Every batch must have the same columns and metadata. The file is a scratch one, and a crash may spoil it. */
export function addBatch(path: string, table: DataTable): void {
  const encoded = encodeTable(table);
  const append = (file: number): void => {
    const [source, added] = [bytesOf(file), bytesOf(encoded)];
    const { batches } = contentsOf(source);
    const { head, tail } = layOut(added, contentsOf(added), { source, batches });
    const offset = batches.length ? endOf(batches[batches.length - 1]) : head.length;
    for (let done = 0; done < tail.length; ) done += writeSync(file, tail, done, undefined, offset + done);
  };
  try {
    if (existsSync(path)) whileOpen(path, "r+", append);
    else writeFileSync(path, encoded);
  } catch (error) {
    throw cannotWrite(path, error);
  }
}

/** Each batch in turn. With `only`, the other columns are left out. */
export function batchesOf(path: string, only?: string[]): Generator<DataTable> {
  return readInParts(path, function* (file) {
    const source = bytesOf(file);
    const contents = contentsOf(source);
    for (const batch of contents.batches)
      yield decodeTable(path, () => joined(layOut(source, { ...contents, batches: [batch] })), only);
  });
}
