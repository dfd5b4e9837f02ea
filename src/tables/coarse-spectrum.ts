// Fills in a spectrum whose rows are too far apart for a cubic, as a transport code's energy groups are.

import { monotoneCubic } from "../numerics/monotone-cubic.ts";
import { evenSteps } from "../numerics/series.ts";
import {
  distance,
  type Estimate,
  luminosityOf,
  MOST_COARSE_ROWS,
  NEGLIGIBLE,
  type Sampled,
} from "./sampled-spectrum.ts";
import { FEWEST_ROWS, type SpectralCurve, spectralCurve } from "./spectral-curve.ts";

/** Samples from one row to the next. */
const STEPS = 16;
/** The stretches of each tail, in multiples of its end row's energy. */
const [LOW_TAIL, HIGH_TAIL] = [
  [0, 1],
  [1, 1.2, 1.5, 2, 4],
];
/** A tail dies away if it falls below this share of its end row's value. */
const DIED_AWAY = 0.1;
/** A table with more than this share of its luminosity above its last row was cut off there, and is not continued. */
const LARGEST_TAIL = 0.05;

/** For each interval between rows, the curve through the run of positive rows that it is in, if that is long enough. */
function curvesOf({ xs, ys }: Sampled): (SpectralCurve | undefined)[] {
  const curves = new Array<SpectralCurve | undefined>(xs.length - 1).fill(undefined);
  for (let from = 0; from < xs.length; from++) {
    let to = from;
    while (xs[to] > 0 && ys[to] > 0) to++;
    if (to - from >= FEWEST_ROWS)
      curves.fill(spectralCurve(xs.slice(from, to), ys.slice(from, to).map(Math.log)), from, to - 1);
    from = to;
  }
  return curves;
}

/** A stretch of energy, with the spectrum in it and that spectrum's error. */
interface Piece extends SpectralCurve {
  from: number;
  to: number;
}

/** The same stretch with its flux left out, and so counted as error. */
const omitted = (piece: Piece): Piece => ({
  ...piece,
  at: () => 0,
  error: (x) => piece.at(x) + piece.error(x),
});

/**
 * What lies beyond an end row, between some multiples of its energy. A spectrum that would not die away there is
 * not continued. All that can be said then is that the row's own group may reach `width` further.
 */
function tail(
  curve: SpectralCurve | undefined,
  end: number,
  value: number,
  multiples: number[],
  width: number,
): Piece[] {
  const edges = multiples.map((multiple) => multiple * end);
  const isLow = edges[0] < end;
  if (curve && curve.at(isLow ? end / 100 : Math.max(...edges)) < DIED_AWAY * value)
    return edges.slice(1).map((to, i) => ({ ...curve, from: edges[i], to }));
  const [from, to] = isLow ? [Math.max(0, end - width), end] : [end, end + width];
  return [{ from, to, at: () => 0, error: () => value }];
}

function sampled(pieces: Piece[], what: "at" | "error"): Sampled {
  const points = pieces.flatMap(({ from, to, [what]: value }) =>
    (to > from ? evenSteps(from, to, STEPS) : []).map((x) => [x, value(x)]),
  );
  // The error jumps from one piece to the next, and the spectrum does not.
  const kept = what === "at" ? points.filter(([x], i) => x !== points[i - 1]?.[0]) : points;
  return { xs: kept.map(([x]) => x), ys: kept.map(([, y]) => y) };
}

/** The spectrum through some rows of dN/dE. It has the rows' own `xs` and `ys` where they need no filling in. */
export function fillIn(rows: Sampled): Estimate {
  const { xs, ys } = rows;
  const last = xs.length - 1;
  if (last >= MOST_COARSE_ROWS) return { xs, ys, errors: { xs: [], ys: [] } };
  const [curves, cubic] = [curvesOf(rows), monotoneCubic(xs, ys)];
  // A spectrum rises from a row of zeros at E = 0 as its next rows do.
  if (!xs[0] && !ys[0] && curves[1] && curves[1].at(xs[1] / STEPS) < ys[1]) curves[0] = curves[1];
  // Beside any other zero, nothing says where in the interval the spectrum ends.
  const inside = curves.map((curve, i) => ({
    ...(curve ?? { at: cubic, error: cubic }),
    from: xs[i],
    to: xs[i + 1],
  }));
  const low = tail(curves[0], xs[0], ys[0], LOW_TAIL, (xs[1] - xs[0]) / 2);
  const high = tail(curves[last - 1], xs[last], ys[last], HIGH_TAIL, (xs[last] - xs[last - 1]) / 2);

  const within = sampled(inside, "at");
  const luminosityChange = Math.abs(luminosityOf(rows) / luminosityOf(within) - 1);
  const isCoarse =
    curves.some(Boolean) && Math.max(distance(within, within.xs.map(cubic)), luminosityChange) > NEGLIGIBLE;
  const isCutOff = luminosityOf(sampled(high, "at")) > LARGEST_TAIL * luminosityOf(within);
  const [below, above] = [
    isCoarse ? low : low.map(omitted),
    isCoarse && !isCutOff ? high : high.map(omitted),
  ];
  const hasFlux = ({ from, to, at }: Piece): boolean => at(from) + at(to) > 0;
  return {
    ...(isCoarse ? sampled([...below.filter(hasFlux), ...inside, ...above.filter(hasFlux)], "at") : rows),
    errors: sampled([...below, ...inside, ...above], "error"),
  };
}
