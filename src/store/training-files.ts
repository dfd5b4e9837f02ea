// A training set's folder: one table as CSV and as Arrow, and the checksums by which those are known to be ours.

import { createHash } from "node:crypto";
import { appendFileSync, createReadStream, existsSync, lstatSync, readFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import { InputError, unlessThrown } from "../errors.ts";
import { cannotWrite, requireWritable, writeAtomically } from "../files.ts";
import { type DataTable, readTable } from "./arrow.ts";
import { addBatch } from "./long-table.ts";
import { withStaging } from "./owned-files.ts";

export const TRAINING_CSV = "training-set.csv";
export const TRAINING_ARROW = "training-set.arrow";
const CHECKSUMS = ".bulbcheck-checksums.json";

async function checksumOf(path: string): Promise<string> {
  const hash = createHash("sha256");
  for await (const block of createReadStream(path)) hash.update(block);
  return hash.digest("hex");
}

/** Throws unless each of the two files is absent, or is just as bulbcheck wrote it. Returns their checksums. */
export async function requireOwnFiles(folder: string): Promise<string[]> {
  requireWritable(folder, "Choose another folder with --out.");
  const written: unknown[] = unlessThrown(
    () => [...JSON.parse(readFileSync(join(folder, CHECKSUMS), "utf8"))],
    [],
  );
  const found: string[] = [];
  for (const path of [TRAINING_CSV, TRAINING_ARROW].map((name) => join(folder, name))) {
    const stats = lstatSync(path, { throwIfNoEntry: false });
    if (!stats) continue;
    const checksum = stats.isFile() && (await checksumOf(path).catch(() => false as const));
    if (!checksum || !written.includes(checksum))
      throw new InputError(
        `${path} is in the way: bulbcheck did not write it, or it has been edited since. Move it, or choose another folder with --out.`,
      );
    found.push(checksum);
  }
  return found;
}

/** A text is quoted, and kept from starting as a spreadsheet's formula would. A number keeps all its digits. */
function csvCell(value: string | number): string {
  if (typeof value === "number") return Number.isFinite(value) ? String(value) : "";
  if (/^\w*$/.test(value)) return value;
  const isFormula = /^\s*[=+\-@]/.test(value) && Number.isNaN(Number(value));
  return `"${isFormula ? "'" : ""}${value.replaceAll('"', '""')}"`;
}

function appendCsv(path: string, { columns }: DataTable): void {
  const all = Object.values(columns);
  const rows = Array.from(all[0].keys(), (i) => all.map((column) => column[i]));
  const lines = [...(existsSync(path) ? [] : [Object.keys(columns)]), ...rows];
  appendFileSync(path, lines.map((cells) => `${cells.map(csvCell).join(",")}\n`).join(""));
}

/** Writes the parts of the table aside as they come, and puts the files in place only once they are whole. */
export function writeTrainingFiles(folder: string, parts: AsyncIterable<DataTable>): Promise<void> {
  const writing = <T>(step: () => T): T => {
    try {
      return step();
    } catch (error) {
      throw cannotWrite(folder, error);
    }
  };
  return withStaging(folder, async (newFile) => {
    const [csv, arrow] = writing(() => [newFile(), newFile()]);
    for await (const part of parts) {
      writing(() => appendCsv(csv, part));
      addBatch(arrow, part);
    }
    // Hours may have passed since the folder was first looked at. The old checksums stay, in case of a crash below.
    const checksums = [...(await requireOwnFiles(folder)), await checksumOf(csv), await checksumOf(arrow)];
    writeAtomically(join(folder, CHECKSUMS), JSON.stringify(checksums));
    writing(() => {
      renameSync(csv, join(folder, TRAINING_CSV));
      renameSync(arrow, join(folder, TRAINING_ARROW));
    });
  });
}

/** Opens a training set by its folder or its Arrow file. What is not known is NaN. */
export function readTrainingSet(location: string): DataTable {
  const path = location.endsWith(".arrow") ? location : join(location, TRAINING_ARROW);
  const table = readTable(path);
  if (table.metadata.content !== "training set") throw new InputError(`${path} is not a training set.`);
  return table;
}
