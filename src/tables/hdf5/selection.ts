// An index in NumPy's notation, such as [12, :], as a hyperslab of a dataset.
import { ColumnFault, shapeText } from "./requests.ts";

/** What is read along one of a dataset's dimensions. */
export interface Run {
  start: number;
  count: number;
  step: number;
}

export interface Selection {
  runs: Run[];
  /** The dimensions of the result. Each is one of the runs, or null where None repeats the values. */
  axes: (Run | null)[];
}

const INTEGER = /^[-+]?\d+$/;
const SLICE = /^([-+]?\d+)?\s*:\s*([-+]?\d+)?\s*(?::\s*\+?(0*[1-9]\d*)?)?$/;

/** A path and its index, if it ends in brackets. */
export function splitIndex(column: string): [path: string, index?: string] {
  const [, path, index] = /^(.+?)\s*\[([^[\]]*)\]$/s.exec(column) ?? [];
  return path ? [path, index] : [column];
}

function sliceOf(part: string, size: number): Run {
  const [whole, from, to, every = "1"] = SLICE.exec(part) ?? [];
  if (!whole)
    throw new ColumnFault(
      `but "${part}" is no index. Each part is a whole number counted from 0, or a slice such as : or 10:90:2 that runs forwards.`,
    );
  const bound = (at: number): number => Math.max(0, Math.min(size, at < 0 ? at + size : at));
  const [start, stop, step] = [bound(Number(from ?? 0)), bound(Number(to ?? size)), Number(every)];
  if (stop <= start) throw new ColumnFault(`but ${part} takes nothing from a dimension of ${size}.`);
  return { start, count: Math.ceil((stop - start) / step), step: Math.min(step, size) };
}

function pointOf(part: string, size: number): Run {
  const at = Number(part);
  if (at >= size || at < -size)
    throw new ColumnFault(
      `but ${part} is beyond a dimension of ${size}, which counts from 0 to ${size - 1}.`,
    );
  return { start: at < 0 ? at + size : at, count: 1, step: 1 };
}

/** Dimensions that the index leaves out are taken whole, as long as one column results. */
export function select(path: string, shape: number[], index = ""): Selection {
  const written = index.trim() ? index.split(",").map((part) => part.trim()) : [];
  const unnamed = shape.length - written.filter((part) => part !== "None" && part !== "...").length;
  if (unnamed < 0)
    throw new ColumnFault(`but the index has too many parts for ${path}, which is ${shapeText(shape)}.`);
  const dots = written.indexOf("...");
  const parts = written.toSpliced(dots < 0 ? written.length : dots, 1, ...Array(unnamed).fill(":"));
  const { runs, axes }: Selection = { runs: [], axes: [] };
  for (const part of parts) {
    const isPoint = INTEGER.test(part);
    const run = part === "None" ? null : (isPoint ? pointOf : sliceOf)(part, shape[runs.length]);
    if (run) runs.push(run);
    if (!isPoint) axes.push(run);
  }
  if (axes.length > 1 && unnamed && dots < 0) {
    const example = shape.map((_, k) => (k < shape.length - 1 ? "0" : ":")).join(", ");
    throw new ColumnFault(
      `but ${path} is ${shapeText(shape)}. Give an index with a part for each dimension, and a colon where the rows run, as in "${path}[${example}]".`,
    );
  }
  return { runs, axes };
}
