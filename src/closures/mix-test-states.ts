// The made-up states on which a mixing model is tested apart from any case.

import { formatNumber } from "../format.ts";
import { add3, dot3, length3, scale3, type Triple, unit3 } from "../physics/space.ts";
import { maxEntropy } from "./built-in/mixing/rays.ts";
import type { FlavourMoments, FlavourVectors } from "./closure.ts";
import type { MixState } from "./mix-states.ts";
import { spreadPoint, type TestPoint } from "./precision.ts";

export const DENSITY_CM3: number = 1e33;
export const STATES: number = 48;

/** The densities, a flux factor that all species share, and what each adds to that. `i` chooses the kind of state. */
function partsAt(point: TestPoint, i: number, flavours: number) {
  const [a, b, c, d, e, f, g] = point.map((share) => 2 * share - 1);
  // One in four has no heavy flavours, and one in four has unlike ones.
  const [heavy, skew] = [i % 4 ? 0.6 + 0.5 * b : 0, i % 4 === 3 ? 0.1 * g : 0];
  const row = (electron: number, other: number): number[] => [electron, ...Array(flavours - 1).fill(other)];
  const N = [row(1, heavy), row(1 + 0.6 * a, heavy * (1 + skew))].map((own) =>
    own.map((n) => n * DENSITY_CM3),
  );
  const added = [row(0, 0.25 * e), row(0.25 * d * (i % 3 ? 1 : f * f), 0.25 * e + skew / 2)];
  return { N, shared: 0.65 * c, added };
}

export type StateAt<State = MixState> = (point: TestPoint, i: number, flavours: number) => State;

export const axisStateAt: StateAt<FlavourMoments> = (point, i, flavours) => {
  const { N, shared, added } = partsAt(point, i, flavours);
  return { N, F: N.map((own, h) => own.map((n, k) => n * (shared + added[h][k]))) };
};

function directionAt(height: number, turns: number): Triple {
  const [z, angle] = [2 * height - 1, 2 * Math.PI * turns];
  return [Math.sqrt(1 - z * z) * Math.cos(angle), Math.sqrt(1 - z * z) * Math.sin(angle), z];
}

/** The shared flux, and what e and the heavy flavours add to it, lie along three unrelated directions. */
export const vectorStateAt: StateAt<FlavourVectors> = (point, i, flavours) => {
  const { N, shared, added } = partsAt(point, i, flavours);
  const shares = spreadPoint(5 * i + 100);
  const [common, ...own] = [0, 2, 4].map((k) => directionAt(shares[k], shares[k + 1]));
  const factor = (h: number, k: number): Triple => add3(scale3(shared, common), own[k && 1], added[h][k]);
  return { N, F: N.map((row, h) => row.map((n, k) => scale3(n, factor(h, k)))) };
};

export function madeUp<State>(stateAt: StateAt<State>, flavours: number, count = STATES): State[] {
  return Array.from({ length: count }, (_, i) => stateAt(spreadPoint(i), i, flavours));
}

export function showState({ N, F }: MixState): string {
  const show = (entry: number | Triple): string =>
    Array.isArray(entry) ? `[${entry.map(show).join(", ")}]` : formatNumber(entry / DENSITY_CM3, 4);
  const rows = (values: (number | Triple)[][]): string =>
    values.map((row) => row.map(show).join(", ")).join("; ");
  return `N = (${rows(N)}) and F = (${rows(F)}), in 1e33/cm3`;
}

/** Directions along a spiral from pole to pole, about 0.08 rad apart. */
const SPIRAL = 2000;

/** Its lepton number is clear of zero in every direction, so that no model can take it for a crossing. */
export function isClearlyStable({ N, F }: FlavourVectors): boolean {
  const shapeOf = (h: number, k: number): ((v: Triple) => number) => {
    const [shape, along] = [maxEntropy(N[h][k], length3(F[h][k])), unit3(F[h][k])];
    return (v) => shape(dot3(along, v));
  };
  const [e, x, eBar, xBar] = [0, 1].flatMap((h) => [0, 1].map((k) => shapeOf(h, k)));
  const G = Array.from({ length: SPIRAL + 1 }, (_, j) => {
    const v = directionAt(j / SPIRAL, (j * (Math.sqrt(5) - 1)) / 2);
    return e(v) - x(v) - eBar(v) + xBar(v);
  });
  const [least, most] = [Math.min(...G), Math.max(...G)];
  return least > 0.02 * most || most < 0.02 * least;
}
