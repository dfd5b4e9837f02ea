import { cross, type Vector } from "../../src/physics/flavour.ts";
import type { BoxAngles } from "../../src/testbeds/box/physics/lepton-number.ts";
import { plainTransport } from "../../src/testbeds/box/solving/operator.ts";

const AXES = ["x", "y", "z"] as const;

/**
 * The kernel's readable twin: ds/dt = -v ds/dz + (hE + v hF) x s for the flavour vectors s[cell][ray].
 * Neutrinos and antineutrinos of one v turn alike, so one unit vector serves every species.
 */
export function plainRaySlopes({ v, leptonPerCm: g }: BoxAngles, cellCm: number, s: Vector[][]): Vector[][] {
  return s.map((here, cell) => {
    const hE = { x: 0, y: 0, z: 0 };
    const hF = { x: 0, y: 0, z: 0 };
    for (const axis of AXES) {
      for (let j = 0; j < v.length; j++) {
        hE[axis] += g[j] * here[j][axis];
        hF[axis] -= g[j] * v[j] * here[j][axis];
      }
    }
    return here.map((vector, j) => {
      const { x, y, z } = cross(
        { x: hE.x + v[j] * hF.x, y: hE.y + v[j] * hF.y, z: hE.z + v[j] * hF.z },
        vector,
      );
      const slope = { x, y, z };
      for (const axis of AXES) {
        const near = (k: number): number => s[(cell + k + s.length) % s.length][j][axis];
        slope[axis] += plainTransport(cellCm, near, (k) => v[j] * near(k));
      }
      return slope;
    });
  });
}
