import type { Vector } from "../../physics/flavour.ts";
import type { BoxProblem } from "./problem.ts";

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

/** The unit flavour vector at t = 0, as a function of z from the box's centre. No grid enters it. */
export function seedDirection({ seed, box }: BoxProblem): (zCm: number) => Vector {
  if (seed.kind === "gaussian") {
    return (zCm) => {
      const x = seed.amplitude * Math.exp(-((zCm / seed.width_cm) ** 2) / 2);
      return { x, y: 0, z: Math.sqrt(1 - x * x) };
    };
  }
  const top = Math.max(1, Math.floor((box.length_cm / seed.shortest_wavelength_cm) * (1 + 1e-12)));
  const phases = Float64Array.from({ length: 2 * top + 1 }, (_, i) => scrambled(seed.random_seed, i - top));
  const size = seed.amplitude / Math.sqrt(phases.length);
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
  return Array.from({ length: cells }, (_, j) =>
    direction(problem.box.length_cm * ((j + 0.5) / cells - 0.5)),
  );
}

/** The shortest wave that the seed holds. A gaussian's spectrum is down to 1% there. */
export function seedWavelengthCm({ seed }: BoxProblem): number {
  return seed.kind === "noise" ? seed.shortest_wavelength_cm : (2 * Math.PI * seed.width_cm) / 3;
}
