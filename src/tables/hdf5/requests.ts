// What is asked of an HDF5 file, and what comes back.

/** The numbers of a column do not go with the key that names it. The message follows `is "/its/path", `. */
export class ColumnFault extends Error {}

/** The cell of a value that its dataset marks as no value, with a `_FillValue` or the like. */
export const MISSING = "marked as missing";

export interface Hdf5File {
  path: string;
  /** How messages name it. */
  shown: string;
}

export interface ColumnsRequest extends Hdf5File {
  /** The suite's folder, from which a column may name another file. */
  folder: string;
  /** For each key, a dataset's path, with perhaps a file before it and an index after it. */
  columns: Record<string, string>;
  /** The rows that are wanted, counted from 1. */
  from?: number;
  to?: number;
  /** Whether each row stands alone, so that rows may come from a grid of any dimensions. */
  records: boolean;
}

export interface Column {
  /** The dataset's path, less the index. */
  path: string;
  /** The paths to which soft links lead from it. */
  targets: string[];
  /** The file that it was found in, if the suite did not name that. */
  neighbour?: string;
  /** What its attributes say. */
  unit?: string;
  description?: string;
  /** A cell for each row, or one for all. */
  cells: string[];
}

export interface Columns {
  columns: Record<string, Column>;
  rows: number;
  /** The same, if `from` and `to` had not been given. */
  allRows: number;
  /** The units that the groups around the datasets declare, such as "SI". */
  systems: string[];
  /** The paths of the files that held the columns, raw ones included. */
  files: string[];
}

export interface Listed {
  path: string;
  /** Missing if it cannot be a column of numbers. */
  shape?: number[];
  /** Its shape, or else what it is instead. */
  described: string;
}

export interface Listing {
  datasets: Listed[];
  /** How many more names the file has, which were not looked at. */
  unseen: number;
}

/** Why there is no answer: a fault of the file, or of the columns by their keys. */
export type Refusal = { problem: string } | { faults: [key: string, message: string, missing: boolean][] };

export type Reply = Refusal | { answer: Columns | Listing };

export const shapeText = (shape: number[]): string => shape.join(" x ") || "one value";
