// Reads the columns of a table from an open file. Their shapes are judged before any number is read.
import { existsSync, readdirSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { InputError } from "../../errors.ts";
import { LIMITS } from "../../limits.ts";
import { abridged } from "../key-needed.ts";
import { requireRoomToCut } from "../memory.ts";
import { ANGLE, COSINE, STATE_ID, TIME } from "../quantities.ts";
import {
  attributesOf,
  type Found,
  find,
  listDatasets,
  readableShape,
  readCells,
  systemsAround,
} from "./datasets.ts";
import { inFile, rawFiles } from "./files.ts";
import {
  type Column,
  ColumnFault,
  type ColumnsRequest,
  type Hdf5File,
  type Reply,
  shapeText,
} from "./requests.ts";
import { type Selection, select, splitIndex } from "./selection.ts";
import { isHdf5 } from "./signature.ts";

/** As many doubles as the largest table of text has bytes for. */
const MOST_CELLS = LIMITS.tableBytes / 8;
/** A folder with more entries is not searched for a mesh. */
const MOST_NEIGHBOURS = 500;

interface Chosen extends Selection {
  key: string;
  home: Hdf5File;
  found: Found;
  isFromNeighbour?: true;
}

const product = (sizes: number[]): number => sizes.reduce((total, size) => total * size, 1);
const sizesOf = ({ axes }: Selection): number[] => axes.map((run) => run?.count ?? 1);

/** A name may itself end in brackets, as r[km] does, so the whole is tried first. */
function choose(home: Hdf5File, key: string, column: string): Chosen | undefined {
  return inFile(home, (file) => {
    const whole = find(file, column);
    const [path, index] = whole ? [column] : splitIndex(column);
    const found = whole ?? find(file, path);
    return (
      found && { key, home, found, ...select(found.path, readableShape(found, key === STATE_ID.key), index) }
    );
  });
}

/** A column such as mesh.h5:/cosines, for codes that write their grid once and each step to a file of its own. */
function chooseElsewhere({ folder }: ColumnsRequest, key: string, column: string): Chosen | undefined {
  const [, shown, inside] = /^([^[]+?\.\w+|.+?(?=:\/)):(.+)$/s.exec(column) ?? [];
  if (!shown) return undefined;
  const home = { path: resolve(folder, shown), shown };
  if (!isHdf5(home.path))
    throw new ColumnFault(
      `but ${shown} ${existsSync(home.path) ? "cannot be read as HDF5" : "is missing. Its path starts from the suite's folder"}.`,
    );
  const chosen = choose(home, key, inside);
  if (chosen) return chosen;
  const names = inFile(home, listDatasets).datasets.map(({ path }) => path);
  throw new ColumnFault(`which is no dataset of ${shown}. That file holds ${abridged(names, 20) || "none"}.`);
}

/**
 * The directions, if just one other file in the folder has them. Only they are sought there: unlike a density or a
 * radius, they are the same at every step, so another file cannot hold those of another time.
 */
function chooseFromNeighbour(
  { path, shown }: ColumnsRequest,
  key: string,
  column: string,
): Chosen | undefined {
  const names = key === COSINE.key || key === ANGLE.key ? readdirSync(dirname(path)) : [];
  const found = (names.length > MOST_NEIGHBOURS ? [] : names).flatMap((name) => {
    const home = { path: join(dirname(path), name), shown: join(dirname(shown), name) };
    try {
      return (isHdf5(home.path) && choose(home, key, column)) || [];
    } catch (error) {
      // A file that is damaged or still being written is not the one that was meant.
      if (error instanceof InputError) return [];
      throw error;
    }
  });
  return found.length === 1 ? { ...found[0], isFromNeighbour: true } : undefined;
}

/** The shape that all columns share. A single value fits any, and None fits any size. */
function commonShape(chosen: Chosen[], { shown, columns, records }: ColumnsRequest): number[] {
  const shaped = chosen.filter(({ axes }) => axes.length);
  const shape = (shaped[0]?.axes ?? []).map(
    (_, k) => shaped.find(({ axes }) => axes[k])?.axes[k]?.count ?? 1,
  );
  const fits = ({ axes }: Chosen): boolean =>
    axes.length === shape.length && axes.every((run, k) => !run || run.count === shape[k]);
  const odd = shaped.find((each) => !fits(each));
  if (odd) {
    const sized = shaped.map((each) => `${columns[each.key]} has ${shapeText(sizesOf(each))}`);
    const shownSizes = sized.length > 4 ? [sized[0], sized[shaped.indexOf(odd)]] : sized;
    throw new InputError(
      `${shown}  gives columns of unequal length: ${shownSizes.join(", ")}. Choose as many values of each, with an index such as [:-1] or [0, :].`,
    );
  }
  // Laid end to end, a grid of radius and angle would pass for a profile with a jump at each radius.
  if (!records && shape.length > (shaped.some(({ key }) => key === TIME.key) ? 2 : 1))
    throw new InputError(
      `${shown}  gives columns of ${shapeText(shape)} values. Keep one colon in each index, or two if one runs over a column of times.`,
    );
  return shape;
}

/** The cells of `rows` rows, after the first `skipped`. Only their stretch of the first dimension is read. */
function cellsOf({ found, runs, axes }: Chosen, shape: number[], skipped: number, rows: number): string[] {
  if (!axes.length) return readCells(found, runs);
  const inner = product(shape.slice(1));
  const first = Math.floor(skipped / inner);
  const count = Math.ceil((skipped + rows) / inner) - first;
  const cells = readCells(
    found,
    runs.map((run) => (run === axes[0] ? { ...run, start: run.start + first * run.step, count } : run)),
  );
  return Array.from({ length: rows }, (_, row) => {
    let [rest, at, stride] = [skipped + row - first * inner, 0, 1];
    for (let k = shape.length - 1; k >= 0; k--) {
      if (axes[k]) [at, stride] = [at + stride * (rest % shape[k]), stride * shape[k]];
      rest = Math.floor(rest / shape[k]);
    }
    return cells[at];
  });
}

export function readColumns(request: ColumnsRequest): Reply {
  const { shown, from = 1, to = Number.POSITIVE_INFINITY } = request;
  const faults: [string, string, boolean][] = [];
  const chosen = Object.entries(request.columns).flatMap(([key, column]) => {
    try {
      const own =
        choose(request, key, column) ??
        chooseElsewhere(request, key, column) ??
        chooseFromNeighbour(request, key, column);
      if (!own) faults.push([key, `which is no dataset of ${shown}.`, true]);
      return own ?? [];
    } catch (error) {
      if (!(error instanceof ColumnFault)) throw error;
      faults.push([key, error.message, false]);
      return [];
    }
  });
  if (faults.length) return { faults };

  const shape = commonShape(chosen, request);
  const rows = Math.min(to, product(shape)) - from + 1;
  if (rows < 1)
    throw new InputError(
      `${shown}  has ${product(shape)} rows in these columns, and lines takes none of them.`,
    );
  const most = Math.min(LIMITS.tableRows, Math.floor(MOST_CELLS / chosen.length));
  const judged = Math.max(rows, product(shape.slice(1)));
  if (judged > most)
    throw new InputError(
      `${shown}  has ${judged} rows in these columns, and the limit is ${most}. Take a part with an index such as [:1000], or thin them with one such as [::10].`,
    );
  requireRoomToCut(shown, rows, rows * chosen.length);
  const columns = chosen.map((each): [string, Column] => [
    each.key,
    inFile(each.home, () => ({
      path: each.found.path,
      targets: each.found.targets,
      ...(each.isFromNeighbour && { neighbour: each.home.shown }),
      ...attributesOf(each.found),
      cells: cellsOf(each, shape, from - 1, rows),
    })),
  ]);
  const systems = [
    ...new Set(chosen.flatMap(({ home, found }) => inFile(home, (file) => systemsAround(file, found)))),
  ];
  const files = [
    ...new Set([...chosen.map(({ home }) => home.path), ...rawFiles].map((path) => resolve(path))),
  ];
  return { answer: { columns: Object.fromEntries(columns), rows, allRows: product(shape), systems, files } };
}
