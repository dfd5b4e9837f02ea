import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { LIMITS } from "../limits.ts";
import { isHdf5 } from "./hdf5/signature.ts";
import { hdf5Table } from "./hdf5/table.ts";
import { hdf5Parts, textParts } from "./parts.ts";
import type { LineRange, Table } from "./rows.ts";
import { parseTable, type RowKind } from "./table.ts";
import { readRawText } from "./text-file.ts";

/** Opens tables relative to a suite file, each once. One of HDF5 is empty until `withDatasets` fills it. */
export interface TableSource {
  (file: string, lines?: LineRange, rowsAre?: RowKind): Table;
  exists(file: string): boolean;
  /** The file's whole path. */
  pathOf(file: string): string;
  /** A table of records in parts, of which none is kept. */
  parts(file: string, lines?: LineRange): AsyncIterable<Table> | Iterable<Table>;
}

/** `onUse` hears of a file each time that it is used, and before it is first read. */
export function tableSource(folder: string, onUse: (path: string) => void = () => {}): TableSource {
  const tables = new Map<string, Table>();
  const open = (file: string, lines: LineRange = {}, rowsAre: RowKind = "points"): Table => {
    const key = JSON.stringify([file, lines.from, lines.to, rowsAre]);
    const path = resolve(folder, file);
    onUse(path);
    const table =
      tables.get(key) ??
      (isHdf5(path)
        ? hdf5Table({ path, shown: file }, folder, lines, rowsAre === "records", onUse)
        : parseTable(readRawText(path, file, LIMITS.tableBytes), file, lines, rowsAre));
    tables.set(key, table);
    return table;
  };
  const pathOf = (file: string): string => resolve(folder, file);
  const parts: TableSource["parts"] = (file, lines = {}) => {
    const path = pathOf(file);
    onUse(path);
    return isHdf5(path)
      ? hdf5Parts({ path, shown: file }, folder, lines, onUse)
      : textParts(path, file, lines);
  };
  return Object.assign(open, { exists: (file: string) => existsSync(pathOf(file)), pathOf, parts });
}
