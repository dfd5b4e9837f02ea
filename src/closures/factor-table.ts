// A factor of f alone, or of the geometry alone, is a function of one number. It is sampled once, and the
// solvers then read the table on a thread, as fast as they run a built-in closure. A narrow feature can lie between
// the samples, so a solve notes where it read the table, and the factor itself is then asked at those points.

import { type Piecewise, piecewiseFunction, type Sampler, samplePiecewise } from "../numerics/piecewise.ts";
import { evenSteps } from "../numerics/series.ts";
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
/** A solve notes its first reading in each of this many equal parts of the table's range. */
const PARTS = 2 ** 16;
/** The first readings of a solve are those of its starting state, on which all of its linear theory rests. */
const STARTING_READINGS = 16;
/** However slow a factor is, it is asked at the starting states and at this many other readings. */
const FEWEST_READINGS = 256;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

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

const chunksOf = (points: number[]): number[][] =>
  Array.from({ length: Math.ceil(points.length / CHUNK) }, (_, i) =>
    points.slice(CHUNK * i, CHUNK * (i + 1)),
  );

/** Nothing if the function is too rough, or if its answer depends on what it was asked before. */
function sampled(sample: Sampler, edges: number[]): Piecewise | undefined {
  const table = samplePiecewise(sample, edges);
  if (!table) return undefined;
  const read = piecewiseFunction(table);
  const points = RECHECKED.map((share) => edges[0] + share * (edges[edges.length - 1] - edges[0]));
  return points.some((x) => Math.abs(sample([x])[0] - read(x)) > SAME) ? undefined : table;
}

/** The factor as a function of its table's variable: x if `along` is given, and f otherwise. */
function samplerOf(
  batch: ScalarBatch,
  params: Values,
  along: GeometryAlong | undefined,
  onCall: () => void,
): Sampler {
  const askAt = (place: Geometry, fluxFactors: number[]): number[] => {
    onCall();
    return ask(batch, params, place, fluxFactors);
  };
  if (along) {
    const { bulbRadiusKm, fromKm, toKm } = along;
    const radiusAt = (x: number): number => Math.min(toKm, Math.max(fromKm, bulbRadiusKm * Math.cosh(x)));
    return (points) => points.flatMap((x) => askAt(along.at(radiusAt(x)), [Number.NaN]));
  }
  const nowhere = { radiusKm: 0, cosThetaMax: 0, bulbFluxFactor: 0, bulbEddingtonFactor: 0 };
  return (points) => chunksOf(points).flatMap((some) => askAt(nowhere, some));
}

/** Tabulates the factor against the flux factor, or against radius if `along` is given. `onCall` resets the stall timer. */
export function tabulate(
  batch: ScalarBatch,
  params: Values,
  along: GeometryAlong | undefined,
  onCall: () => void,
): FactorTable | undefined {
  const sample = samplerOf(batch, params, along, onCall);
  if (!along) {
    // Far from the bulb all happens close to f = 1, so the pieces crowd there.
    const last = Array.from({ length: 8 }, (_, i) => 1 - 2 ** -(i + 1) / PIECES);
    return sampled(sample, [...evenSteps(0, 1, PIECES).slice(0, -1), ...last, 1]);
  }
  const { bulbRadiusKm, fromKm, toKm } = along;
  const table = sampled(
    sample,
    // Rounding may take a step's last stage just past the end.
    evenSteps(Math.acosh(fromKm / bulbRadiusKm), Math.acosh((toKm / bulbRadiusKm) * (1 + 1e-15)), PIECES),
  );
  return table && { ...table, bulbRadiusKm };
}

/** Says which of the `PARTS` of a table's range holds a point. */
function partsOf({ edges }: FactorTable): (x: number) => number {
  const [from, scale] = [edges[0], PARTS / (edges[edges.length - 1] - edges[0])];
  return (x) => Math.floor((x - from) * scale);
}

/**
 * The closure that a table stands for. It gives NaN where the table has a hole. The points at which it is read are
 * added to `readings`, one for each part of the range.
 */
export function closureFromTable(
  name: string,
  moments: 1 | 2,
  table: FactorTable,
  readings: number[] = [],
): AnyClosure {
  const [read, partOf, { bulbRadiusKm }] = [piecewiseFunction(table), partsOf(table), table];
  const visited = new Uint8Array(PARTS + 1);
  for (const x of readings) visited[partOf(x)] = 1;
  const noted = (x: number): number => {
    const part = partOf(x);
    if (visited[part] === 0) {
      visited[part] = 1;
      readings.push(x);
    }
    return read(x);
  };
  return {
    name,
    form: "scalar",
    moments,
    rule:
      bulbRadiusKm === undefined
        ? ({ fluxFactor }) => noted(fluxFactor)
        : ({ radiusKm }) => noted(Math.acosh(radiusKm / bulbRadiusKm)),
  };
}

/** A table, and for each of some solves the points at which it was read. */
export interface TableUse {
  table: FactorTable;
  readings: number[][];
}

/**
 * Asks the factor itself where solves read its table, and returns a point at which the two differ, if there is one.
 * A slow factor is asked at as many points as `seconds` allow, which are spread over all that the solves visited.
 */
export function pointOfDifference(
  batch: ScalarBatch,
  params: Values,
  along: GeometryAlong | undefined,
  onCall: () => void,
  { table, readings, seconds }: TableUse & { seconds: number },
): number | undefined {
  const [sample, read, partOf] = [
    samplerOf(batch, params, along, onCall),
    piecewiseFunction(table),
    partsOf(table),
  ];
  const starts = [...new Set(readings.flatMap((own) => own.slice(0, STARTING_READINGS)))];
  const byPart = new Map<number, number>();
  for (const own of readings) for (const x of own) byPart.set(partOf(x), x);
  // In the order of the golden ratio's multiples, any first few parts lie evenly among the rest.
  const parts = [...byPart.keys()].sort((a, b) => ((a * GOLDEN) % 1) - ((b * GOLDEN) % 1));
  const points = [...starts, ...parts.map((part) => byPart.get(part) as number)];
  const endMs = performance.now() + 1000 * seconds;
  for (const [k, some] of chunksOf(points).entries()) {
    if (k * CHUNK >= starts.length + FEWEST_READINGS && performance.now() > endMs) break;
    const values = sample(some);
    // In a hole the table has misled no solve.
    const wrong = some.find(
      (x, i) =>
        Number.isFinite(read(x)) && !(Math.abs(values[i] - read(x)) <= SAME * Math.max(1, Math.abs(read(x)))),
    );
    if (wrong !== undefined) return wrong;
  }
  return undefined;
}
