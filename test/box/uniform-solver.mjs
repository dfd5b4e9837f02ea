// An outside solver for a uniform box. It shares no code with bulbcheck, and knows only the exported problem:
//
//     node uniform-solver.mjs problem.json out.dat [fault]
//
// It steps d(rho)/dt = -i [H, rho] + collisions with the classical Runge-Kutta method. Each ray holds rho_ee, rho_xx,
// and the real and imaginary parts of rho_ex, in 1/cm3. Antineutrinos are conjugated.
import { readFileSync, writeFileSync } from "node:fs";

const [, , file, out, fault] = process.argv;
const problem = JSON.parse(readFileSync(file, "utf8"));
const { angles, constants, seed, theta_rad: theta, lambda_per_cm: lambda } = problem;
if (!problem.uniform) throw new Error("This solver has one cell.");

const [ROWS, STEPS_PER_ROW] = [200, 12];
const count = angles.v.length;
const populations = problem.groups.flatMap((group) =>
  [
    [1, group.species.nue, group.species.nux],
    [-1, group.species.nuebar, group.species.nuxbar],
  ].map(([sign, e, x]) => ({ sign, e, x, omega: sign * group.omega_per_cm, s: group.scattering_per_cm })),
);
const overRays = (elements) =>
  Float64Array.from(
    populations.flatMap((own) => angles.weight.flatMap((w, j) => elements(own, j).map((n) => w * n))),
  );

const emitted = (species, j) =>
  problem.equilibrium === "isotropic" ? species.E_cm3 / 2 : species.dn_dv_cm3[j];
const equilibrium = overRays(({ e, x }, j) => [emitted(e, j), emitted(x, j), 0, 0]);
const start = overRays(({ e, x }, j) => {
  const [mean, half] = [(e.dn_dv_cm3[j] + x.dn_dv_cm3[j]) / 2, (e.dn_dv_cm3[j] - x.dn_dv_cm3[j]) / 2];
  return [mean + half * seed.sz, mean - half * seed.sz, half * seed.sx, -half * seed.sy];
});

/** A population's four elements, summed over its rays with the factor v^power. */
function moment(rho, p, power) {
  const sums = [0, 0, 0, 0];
  for (let j = 0; j < count; j++)
    for (let k = 0; k < 4; k++) sums[k] += (power ? angles.v[j] : 1) * rho[4 * (p * count + j) + k];
  return sums;
}

function slope(rho) {
  const [E, F] = [0, 1].map((power) => populations.map((_, p) => moment(rho, p, power)));
  const [HE, HF] = [E, F].map((all) =>
    [0, 1, 2, 3].map(
      (k) => constants.sqrt2_GF_cm2 * all.reduce((sum, own, p) => sum + populations[p].sign * own[k], 0),
    ),
  );
  const change = new Float64Array(rho.length);
  for (const [p, { e, x, omega, s }] of populations.entries()) {
    const [ke, kx] = [e.absorption_per_cm, x.absorption_per_cm];
    const kappa = [ke, kx, ...Array(2).fill(fault === "no-half" ? ke + kx : (ke + kx) / 2)];
    const [split, coupling] = [lambda - omega * Math.cos(2 * theta), (omega * Math.sin(2 * theta)) / 2];
    for (let j = 0; j < count; j++) {
      const i = 4 * (p * count + j);
      const v = angles.v[j];
      const gap = HE[0] - HE[1] - v * (HF[0] - HF[1]) + split;
      const re = HE[2] - v * HF[2] + coupling;
      const im = HE[3] - v * HF[3];
      change[i] = 2 * (im * rho[i + 2] - re * rho[i + 3]);
      change[i + 1] = -change[i];
      change[i + 2] = gap * rho[i + 3] - im * (rho[i] - rho[i + 1]);
      change[i + 3] = re * (rho[i] - rho[i + 1]) - gap * rho[i + 2];
      for (let k = 0; k < 4; k++)
        change[i + k] +=
          kappa[k] * (equilibrium[i + k] - rho[i + k]) + s * ((angles.weight[j] / 2) * E[p][k] - rho[i + k]);
    }
  }
  return change;
}

function moved(rho, change, by) {
  const next = rho.slice();
  for (let i = 0; i < next.length; i++) next[i] += by * change[i];
  return next;
}

function step(rho, h) {
  const k1 = slope(rho);
  const k2 = slope(moved(rho, k1, h / 2));
  const k3 = slope(moved(rho, k2, h / 2));
  const k4 = slope(moved(rho, k3, h));
  return moved(moved(moved(moved(rho, k1, h / 6), k2, h / 3), k3, h / 3), k4, h / 6);
}

const lines = ["t_ns number_nu number_nubar"];
for (let row = 0, rho = start; row <= ROWS; row++) {
  const numbers = [1, -1].map((sign) =>
    populations.reduce((sum, own, p) => sum + (own.sign === sign ? moment(rho, p, 0)[0] : 0), 0),
  );
  lines.push([(problem.end_ns * row) / ROWS, ...numbers].join(" "));
  for (let n = 0; n < STEPS_PER_ROW; n++)
    rho = step(rho, (problem.end_ns * constants.c_cm_per_ns) / (ROWS * STEPS_PER_ROW));
}
writeFileSync(out, `${lines.join("\n")}\n`);
