// A factor of f alone, or of the geometry alone, is a function of one number. It is sampled once, and the
// solvers then read the table on a thread, as fast as they run a built-in closure.
import { type Piecewise, piecewiseFunction, type Sampler, samplePiecewise } from "../numerics/piecewise.ts";
import type { AnyClosure, FactorBatch, Geometry, ScalarBatch, Values } from "./closure.ts";

export interface FactorTable extends Piecewise {
  /** With it, the table is of x in r = R cosh x, in which a factor is smooth on the bulb too. Otherwise it is of f. */
  bulbRadiusKm?: number;
}

/** The geometry that a solve will meet, if it is the same for all modes. */
export interface GeometryAlong {
  bulbRadiusKm: number;
  fromKm: number;
  toKm: number;
  at(radiusKm: number): Geometry;
}

/** With nine samples in each, no gap between samples is wider than 0.15% of the range. */
const PIECES = 128;
/** Each call is a sign of life, so a slow closure is asked for few numbers at a time. */
const CHUNK = 64;
/** Points that are asked again, alone and in another order, and how far single precision may move them. */
const RECHECKED = [0.9371, 0.1713, 0.6127, 0.9871, 0.3919, 0.7793];
const SAME = 1e-5;

/** What a closure's table would be of, if it can have one. */
export function tableKind(closure: AnyClosure): "f" | "geometry" | undefined {
  const batch = closure.form === "scalar" ? closure.batch : undefined;
  if (!batch) return undefined;
  return batch.readsFluxFactor ? (batch.readsGeometry === false ? "f" : undefined) : "geometry";
}

function ask(batch: ScalarBatch, params: Values, place: Geometry, fluxFactors: number[]): number[] {
  const filled = (value: number): Float64Array => new Float64Array(fluxFactors.length).fill(value);
  const at: FactorBatch = {
    ...place,
    fluxFactor: Float64Array.from(fluxFactors),
    bulbFluxFactor: filled(place.bulbFluxFactor),
    bulbEddingtonFactor: filled(place.bulbEddingtonFactor),
  };
  const out = filled(Number.NaN);
  try {
    batch.factors(at, out, params);
    return [...out];
  } catch {
    // A solve that needs such a point runs the closure itself, and reports the error with its place.
    return fluxFactors.length > 1 ? fluxFactors.flatMap((f) => ask(batch, params, place, [f])) : [Number.NaN];
  }
}

const evenly = (from: number, to: number): number[] =>
  Array.from({ length: PIECES + 1 }, (_, i) => (i === PIECES ? to : from + ((to - from) * i) / PIECES));

/** Nothing if the function is too rough, or if its answer depends on what it was asked before. */
function sampled(sample: Sampler, edges: number[]): Piecewise | undefined {
  const table = samplePiecewise(sample, edges);
  if (!table) return undefined;
  const read = piecewiseFunction(table);
  const points = RECHECKED.map((share) => edges[0] + share * (edges[edges.length - 1] - edges[0]));
  return points.some((x) => Math.abs(sample([x])[0] - read(x)) > SAME) ? undefined : table;
}

/** `onCall` is a sign of life. Without `along`, the table is of f. */
export function tabulate(
  batch: ScalarBatch,
  params: Values,
  along: GeometryAlong | undefined,
  onCall: () => void,
): FactorTable | undefined {
  const askAt = (place: Geometry, fluxFactors: number[]): number[] => {
    onCall();
    return ask(batch, params, place, fluxFactors);
  };
  if (!along) {
    const nowhere = { radiusKm: 0, cosThetaMax: 0, bulbFluxFactor: 0, bulbEddingtonFactor: 0 };
    const chunks = (points: number[]): number[][] =>
      Array.from({ length: Math.ceil(points.length / CHUNK) }, (_, i) =>
        points.slice(CHUNK * i, CHUNK * (i + 1)),
      );
    // Far from the bulb all happens close to f = 1, so the pieces crowd there.
    const last = Array.from({ length: 8 }, (_, i) => 1 - 2 ** -(i + 1) / PIECES);
    const edges = [...evenly(0, 1).slice(0, -1), ...last, 1];
    return sampled((points) => chunks(points).flatMap((some) => askAt(nowhere, some)), edges);
  }
  const { bulbRadiusKm, fromKm, toKm } = along;
  const radiusAt = (x: number): number => Math.min(toKm, Math.max(fromKm, bulbRadiusKm * Math.cosh(x)));
  const table = sampled(
    (points) => points.flatMap((x) => askAt(along.at(radiusAt(x)), [Number.NaN])),
    // Rounding may take a step's last stage just past the end.
    evenly(Math.acosh(fromKm / bulbRadiusKm), Math.acosh((toKm / bulbRadiusKm) * (1 + 1e-15))),
  );
  return table && { ...table, bulbRadiusKm };
}

/** The closure that a table stands for. It gives NaN where the table has a hole. */
export function closureFromTable(name: string, moments: 1 | 2, table: FactorTable): AnyClosure {
  const [read, { bulbRadiusKm }] = [piecewiseFunction(table), table];
  return {
    name,
    form: "scalar",
    moments,
    rule:
      bulbRadiusKm === undefined
        ? ({ fluxFactor }) => read(fluxFactor)
        : ({ radiusKm }) => read(Math.acosh(radiusKm / bulbRadiusKm)),
  };
}
