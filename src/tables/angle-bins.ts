// From the totals in bins of direction to dN/dv, which the box joins with straight lines.
import { gaussLegendre } from "../numerics/quadrature.ts";

/** Nodes that are printed to four decimals are this near to Gauss's. */
const NODE_MISMATCH = 1e-4;
const MOST_GAUSS_NODES = 4096;
/** For a smooth distribution, each pass at least halves what is left of the mismatch. */
const PASSES = 20;

/** The weights of Gauss's rule, if the cosines are its nodes. */
function gaussWeights(v: number[]): number[] | undefined {
  const n = v.length;
  // The first node is near cos(3 pi / (4 n + 2)), which spares finding the rest for any other grid.
  const near =
    n <= MOST_GAUSS_NODES &&
    Math.abs(v[0] + Math.cos((3 * Math.PI) / (4 * n + 2))) < 0.1 / n ** 2 + NODE_MISMATCH;
  const gauss = near ? gaussLegendre(n) : undefined;
  return gauss?.nodes.every((node, i) => Math.abs(2 * node - 1 - v[i]) < NODE_MISMATCH)
    ? [...gauss.weights].map((weight) => 2 * weight)
    : undefined;
}

/** Bins meet halfway between rows, in the angle if the table is of angles. */
function edgesOf(v: number[], byAngle: boolean): number[] {
  const halfway = (a: number, b: number): number =>
    byAngle ? Math.cos((Math.acos(a) + Math.acos(b)) / 2) : (a + b) / 2;
  return [-1, ...v.slice(1).map((next, i) => halfway(v[i], next)), 1];
}

/** The width in v of each row's bin: Gauss's weight on his nodes, and otherwise from halfway to each neighbour. */
export function binWidths(v: number[], byAngle: boolean): number[] {
  const edges = edgesOf(v, byAngle);
  return gaussWeights(v) ?? v.map((_, i) => edges[i + 1] - edges[i]);
}

/**
 * A broken line from v = -1 to 1 that has the given mean in each bin. One through the means themselves would
 * spread a beam over its neighbours, and lower its flux factor. An empty bin keeps a value of 0 at its row.
 */
function keepingMeans(v: number[], edges: number[], means: number[]): { v: number[]; values: number[] } {
  const last = v.length - 1;
  const atEdges = (ys: number[]): number[] =>
    edges.map((edge, k) => {
      const i = Math.max(0, Math.min(last - 1, k - 1));
      return Math.max(0, ys[i] + ((ys[i + 1] - ys[i]) * (edge - v[i])) / (v[i + 1] - v[i]));
    });
  let values = means;
  for (let pass = 0; pass < PASSES; pass++) {
    const ends = atEdges(values);
    values = values.map((y, i) => {
      const area = ((v[i] - edges[i]) * (ends[i] + y) + (edges[i + 1] - v[i]) * (y + ends[i + 1])) / 2;
      return y && y * ((means[i] * (edges[i + 1] - edges[i])) / area);
    });
  }
  const ends = atEdges(values);
  const [from, to] = [v[0] > -1 ? 0 : 1, v[last] < 1 ? undefined : -1];
  return { v: [-1, ...v, 1].slice(from, to), values: [ends[0], ...values, ends[last + 1]].slice(from, to) };
}

/** dN/dv from each row's total, and the words for how. */
export function fromTotals(
  v: number[],
  totals: number[],
  byAngle: boolean,
): { v: number[]; values: number[]; described: string } {
  const widths = binWidths(v, byAngle);
  const means = totals.map((total, i) => total / widths[i]);
  // A quadrature's total is its weight times the value at its node.
  return gaussWeights(v)
    ? { v, values: means, described: "totals per bin, divided by Gauss's weights" }
    : {
        ...keepingMeans(v, edgesOf(v, byAngle), means),
        described: "totals in bins that meet halfway between rows",
      };
}
