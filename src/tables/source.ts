import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { LIMITS } from "../limits.ts";
import type { LineRange, Table } from "./rows.ts";
import { parseTable } from "./table.ts";
import { readTextFile } from "./text-file.ts";

/** Opens tables relative to a suite file, each once. */
export interface TableSource {
  (file: string, lines?: LineRange): Table;
  exists(file: string): boolean;
}

export function tableSource(folder: string): TableSource {
  const tables = new Map<string, Table>();
  const open = (file: string, lines: LineRange = {}): Table => {
    const key = JSON.stringify([file, lines.from, lines.to]);
    const table =
      tables.get(key) ??
      parseTable(readTextFile(resolve(folder, file), file, LIMITS.tableBytes), file, lines);
    tables.set(key, table);
    return table;
  };
  return Object.assign(open, { exists: (file: string) => existsSync(resolve(folder, file)) });
}
