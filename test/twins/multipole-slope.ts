// The multipole equations as they are written down, one vector at a time. A test holds the kernel to them.
import { add, cross, dot, norm, scale } from "../../src/physics/flavour.ts";

const vector = (x, y, z) => ({ trace: 0, x, y, z });
const sum = (vectors) => vectors.reduce(add, vector(0, 0, 0));

/** `state[k][b][i]` is the polarization of beam b of emission k at node i. The slopes come back in that shape. */
export function multipoleSlope(model, emissions, r, lambda, state) {
  const overV = emissions.map(({ u }) =>
    u.map((u) => (1 - u * (model.problem.bulb_radius_km / r) ** 2) ** -0.5),
  );
  const field = (factor) =>
    sum(
      emissions.flatMap(({ beams, weights }, k) =>
        beams.flatMap(({ mode, polarization }, b) =>
          state[k][b].map((n, i) =>
            scale((model.strength[mode] * polarization * weights[i] * factor(k, i)) / r ** 2, n),
          ),
        ),
      ),
    );
  const hE = field((k, i) => overV[k][i]);
  const hF = add(
    field(() => -1),
    vector(0, 0, -model.coRotation * lambda),
  );

  return emissions.map(({ beams, weights, absorber }, k) => {
    const mean = (of) => weights.reduce((total, weight, i) => total + weight * of(overV[k][i]), 0);
    const spread = Math.sqrt(mean((x) => (x - mean((y) => y)) ** 2));
    return beams.map(({ mode }, b) => {
      const A = sum([
        scale(model.omega[mode], { trace: 0, ...model.vacuumDirection }),
        vector(0, 0, lambda),
        hE,
      ]);
      const across = state[k][b].map((n) => add(n, scale(-dot(A, n) / dot(A, A), A)));
      return state[k][b].map((n, i) => {
        const absorbed = sum(across.map((part, j) => scale(absorber[i][j], part)));
        return add(cross(add(scale(overV[k][i], A), hF), n), scale(-norm(A) * spread, absorbed));
      });
    });
  });
}
