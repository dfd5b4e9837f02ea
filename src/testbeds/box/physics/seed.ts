import type { Vector } from "../../../physics/flavour.ts";
import { cellCentreCm } from "./layout.ts";
import type { BoxProblem, Seed } from "./problem.ts";

/** A number in [0, 1) that depends on its two integers alone, by rounds of multiplying and shifting. */
function scrambled(seed: number, index: number): number {
  let bits = 0;
  for (const part of [seed, index, 0]) {
    bits = Math.imul(bits + part + 0x9e3779b9, 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 15), 0xc2b2ae35);
    bits ^= bits >>> 16;
  }
  return (bits >>> 0) / 2 ** 32;
}

/** The size of each wave, and its phase in turns, from the most negative wavenumber up. */
function noiseOf(seed: Seed & { kind: "noise" }, lengthCm: number): { size: number; turns: Float64Array } {
  const top = Math.max(1, Math.floor((lengthCm / seed.shortest_wavelength_cm) * (1 + 1e-12)));
  const turns = Float64Array.from({ length: 2 * top + 1 }, (_, i) => scrambled(seed.random_seed, i - top));
  return { size: seed.amplitude / Math.sqrt(turns.length), turns };
}

/** Noise, as the sum of size exp(i (k z + phase)). That is the tilt times exp(-i azimuth). */
export function seedWaves({ seed, box }: BoxProblem): {
  size: number;
  k_per_cm: number[];
  phase_rad: number[];
} {
  const { size, turns } = noiseOf(seed as Seed & { kind: "noise" }, box.length_cm);
  return {
    size,
    k_per_cm: Array.from(turns, (_, i) => (2 * Math.PI * (i - (turns.length - 1) / 2)) / box.length_cm),
    phase_rad: Array.from(turns, (turn) => 2 * Math.PI * turn),
  };
}

/** The unit flavour vector at t = 0, as a function of z from the box's centre. No grid enters it. */
export function seedDirection({ seed, box }: BoxProblem): (zCm: number) => Vector {
  if (seed.kind === "gaussian") {
    return (zCm) => {
      const x = seed.amplitude * Math.exp(-((zCm / seed.width_cm) ** 2) / 2);
      return { x, y: 0, z: Math.sqrt(1 - x * x) };
    };
  }
  const { size, turns: phases } = noiseOf(seed, box.length_cm);
  const top = (phases.length - 1) / 2;
  return (zCm) => {
    let [x, y] = [0, 0];
    for (let n = -top; n <= top; n++) {
      const angle = 2 * Math.PI * ((n * zCm) / box.length_cm + phases[n + top]);
      x += size * Math.cos(angle);
      y -= size * Math.sin(angle);
    }
    const tilt = Math.hypot(x, y);
    const shrink = tilt > 0 ? Math.sin(tilt) / tilt : 1;
    return { x: shrink * x, y: shrink * y, z: Math.cos(tilt) };
  };
}

/** The seed at the centre of each cell. */
export function seedOnGrid(problem: BoxProblem, cells: number): Vector[] {
  const direction = seedDirection(problem);
  return Array.from({ length: cells }, (_, j) => direction(cellCentreCm(problem.box.length_cm, cells, j)));
}

/** Moves tau's phases clear of those that any `random_seed` gives mu. */
const TAU_SEEDS = 2 ** 31;

/** The problem whose seed is this one's tilt towards tau, if it has one. */
export function towardsTau(problem: BoxProblem): BoxProblem | undefined {
  const { seed } = problem;
  return seed.kind === "noise" && !seed.towards
    ? { ...problem, seed: { ...seed, random_seed: seed.random_seed + TAU_SEEDS } }
    : undefined;
}

/**
 * The seed of three flavours at the centre of each cell: the projector on a state near e, in the order of
 * multi-angle/assembly/three-flavours.ts.
 */
export function projectorsOnGrid(problem: BoxProblem, cells: number): number[][] {
  const tau = towardsTau(problem);
  const toTau = tau ? seedOnGrid(tau, cells) : [];
  return seedOnGrid(problem, cells).map((toMu, cell) => {
    // The state is (1, m, t), over its length.
    const [[mr, mi], [tr, ti]] = [toMu, toTau[cell] ?? { x: 0, y: 0, z: 1 }].map(({ x, y, z }) => [
      x / (1 + z),
      y / (1 + z),
    ]);
    const [m, t] = [mr * mr + mi * mi, tr * tr + ti * ti];
    const parts = [mr, -mi, 1 - m, tr, -ti, 1 - t, mr * tr + mi * ti, mi * tr - mr * ti];
    return parts.map((part) => part / (1 + m + t));
  });
}

/** The shortest wave that the seed holds. A gaussian's spectrum is down to 1% there. */
export function seedWavelengthCm({ seed }: BoxProblem): number {
  return seed.kind === "noise" ? seed.shortest_wavelength_cm : (2 * Math.PI * seed.width_cm) / 3;
}
