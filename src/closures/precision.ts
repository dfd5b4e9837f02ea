// A closure's precision, measured from its own answers. Every bound on a property, and every step of a finite
// difference, follows from this one number, its noise.

import { FOURTH_DIFFERENCE } from "../numerics/series.ts";
import { type Matrix, PARTS, scale } from "../physics/flavour.ts";
import type { Closure, PressureClosure, Values } from "./closure.ts";
import type { ModeState } from "./mode-batch.ts";
import { pressuresOf } from "./pressure-batch.ts";
import { givesTensor, type TensorClosure, tensorsOf } from "./tensor-batch.ts";

/** A fourth difference at this spacing leaves nothing of a smooth function, and all of its rounding. */
const SPACING = 1.37e-5;
export const DOUBLE_NOISE: number = 1e-15;
/** Single precision gives 1e-7 to 1e-6. Beyond this, a scatter is taken for a fault and not for rounding. */
const MOST_NOISE = 1e-5;
/** Some lines cross a kink, and on some the roundings cancel. This quantile is misled by neither. */
const QUANTILE = 7 / 8;
/** Multiples of these, less their whole parts, spread evenly. */
const STRIDES = [2, 3, 5, 7, 11, 13, 17, 19].map(Math.sqrt);

/** Eight numbers between 0 and 1, from which a test state is made. */
export type TestPoint = number[];

export function spreadPoint(index: number): TestPoint {
  return STRIDES.map((stride) => ((index + 1) * stride) % 1);
}

/**
 * How far rounding may move a function's answers, which should be of order 1. `answers` gets points along some short
 * lines, and returns some numbers for each. The noisiest of those numbers counts, since a network often gives only a
 * part of an answer.
 */
export function noiseOf(lines: number, answers: (points: TestPoint[]) => ArrayLike<number>[]): number {
  const length = FOURTH_DIFFERENCE.length;
  const points = Array.from({ length: lines * length }, (_, m) =>
    spreadPoint(Math.floor(m / length)).map(
      (start, k) => 0.01 + 0.98 * start + (SPACING * (m % length) * STRIDES[k]) / 3,
    ),
  );
  let values: ArrayLike<number>[];
  try {
    values = answers(points);
  } catch {
    // It may never be asked about these states in earnest, and fails with its place if it is.
    return DOUBLE_NOISE;
  }
  const sizes = Float64Array.from({ length: lines }, (_, line) => {
    const difference = (_: number, part: number): number =>
      FOURTH_DIFFERENCE.reduce((sum, weight, k) => sum + weight * values[length * line + k][part], 0);
    return Array.from(values[length * line], difference).reduce(
      (most, x) => Math.max(most, Math.abs(x) || 0),
      0,
    );
  }).sort();
  return Math.min(MOST_NOISE, Math.max(DOUBLE_NOISE, sizes[Math.floor(QUANTILE * (lines - 1))]));
}

/** A measurement that is made when it is first needed, and then kept. */
export function once<Result>(measure: () => Result): () => Result {
  let result: Result | undefined;
  return () => {
    result ??= measure();
    return result;
  };
}

/** Whether a closure rounds far worse than double precision does. */
export function isNoisy(noise: number): boolean {
  return noise > 1e-10;
}

/** The bound of a test that is held to `exact` in double precision. Ten times the noise allows for the worst state. */
export function boundFor(noise: number, exact: number): number {
  return Math.max(exact, 10 * noise);
}

/** The moments of two flavours that are mixed along some axis. F does not quite lie along E. */
function helicityAt([share, f, otherF, turn]: number[], by: number): { E: Matrix; F: Matrix } {
  const of = (a: number, b: number, angle: number): Matrix => ({
    ...scale(by * (a - b), {
      trace: 0,
      x: 0.8 * Math.sin(angle),
      y: 0.6 * Math.sin(angle),
      z: Math.cos(angle),
    }),
    trace: by * (a + b),
  });
  const most = 0.55 + 0.35 * share;
  return {
    E: of(most, 1 - most, turn),
    F: of(most * 0.95 * f, (1 - most) * f * (0.6 + 0.35 * otherF), 1.05 * turn),
  };
}

/** A mode, its partner and the two sums, which all differ. */
function stateAt<Flux>(
  point: TestPoint,
  helicity: (point: TestPoint, by: number, isPartner: boolean) => { E: Matrix; F: Flux },
): ModeState<Flux> {
  const [own, partner, total, partnerTotal] = [point, point.toReversed()].flatMap((each) => [
    helicity(each, 0.9 + 0.2 * each[7], false),
    helicity(each.slice(4), 0.8, true),
  ]);
  return {
    ...own,
    partnerE: partner.E,
    partnerF: partner.F,
    totalE: total.E,
    totalF: total.F,
    partnerTotalE: partnerTotal.E,
    partnerTotalF: partnerTotal.F,
    antineutrino: false,
    energyMeV: 3 + 57 * point[6],
  };
}

/** The noise of a closure's P, in any of its parts. */
export function pressureNoise(closure: PressureClosure, params: Values): number {
  return noiseOf(48, (points) => {
    const states = points.map((point) => stateAt(point, helicityAt));
    return pressuresOf(closure, params, states).map((P) => PARTS.map((part) => P[part]));
  });
}

/** The same for all entries of a tensor. No flux lies along an axis, nor along another flux. */
function tensorNoise(closure: TensorClosure, params: Values): number {
  const helicity = (point: TestPoint, by: number, isPartner: boolean) => {
    const F = [0.48, -0.6, 0.64].map((share, i) =>
      scale(share, helicityAt(point.with(3, point[3] + 0.1 * i), by).F),
    );
    return { E: helicityAt(point, by).E, F: isPartner ? [F[2], F[0], F[1]] : F };
  };
  return noiseOf(48, (points) => {
    const states = points.map((point) => stateAt(point, helicity));
    return tensorsOf(closure, params, states).map((P) =>
      P.flat().flatMap((entry) => PARTS.map((part) => entry[part])),
    );
  });
}

const lastNoise = new WeakMap<PressureClosure, { params: string; noise: number }>();

/** The noise of a closure's P_zz, or of its tensor if that is in a lower precision. A survey asks in every state. */
export function closureNoise(closure: PressureClosure, params: Values): number {
  const known = lastNoise.get(closure);
  if (known?.params === JSON.stringify(params)) return known.noise;
  const ofTensor = givesTensor(closure) ? tensorNoise(closure, params) : 0;
  const noise = Math.max(pressureNoise(closure, params), isNoisy(ofTensor) ? ofTensor : 0);
  lastNoise.set(closure, { params: JSON.stringify(params), noise });
  return noise;
}

/** The noise of a scalar closure's factor, over the flux factor and the geometry of a half-isotropic bulb. */
export function factorNoise(closure: Closure & { form: "scalar" }, params: Values): number {
  return noiseOf(16, (points) =>
    points.map(([fluxFactor, place]) => {
      const mu = 0.5 + 0.3 * place;
      const [bulbFluxFactor, bulbEddingtonFactor] = [(1 + mu) / 2, (1 + mu + mu * mu) / 3];
      const radiusKm = 10 / Math.sqrt(1 - mu * mu);
      return [
        closure.rule({ radiusKm, cosThetaMax: mu, bulbFluxFactor, bulbEddingtonFactor, fluxFactor }, params),
      ];
    }),
  );
}
