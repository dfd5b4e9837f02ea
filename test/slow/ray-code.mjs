// node ray-code.mjs PROBLEM OUT [axis]. Another code, in brief: it knows nothing but an exported problem. It takes
// Runge-Kutta steps with differences of sixth order, on every fourth place of the seed's table.
import { readFileSync, writeFileSync } from "node:fs";

const [file, out, geometry] = process.argv.slice(2);
const problem = JSON.parse(readFileSync(file, "utf8"));
const { sphere, angles, constants, seed, samples } = problem;
const { v, weight, direction, density } =
  geometry === "axis"
    ? {
        v: angles.v.map((own) => [0, 0, own]),
        weight: angles.weight,
        direction: [0, 0, 1],
        density: (name) => problem.species[name].dn_dv_cm3,
      }
    : {
        ...sphere.directions,
        direction: sphere.direction,
        density: (name) => sphere.species[name].dn_dOmega_cm3,
      };
const [e, ebar, x, xbar] = ["nue", "nuebar", "nux", "nuxbar"].map((name) =>
  density(name).map((n, j) => n * weight[j]),
);
const g = e.map((_, j) => constants.sqrt2_GF_cm2 * (e[j] - x[j] - ebar[j] + xbar[j]));
const speed = v.map((own) => own.reduce((sum, part, i) => sum + part * direction[i], 0));
const V = v.map((own) => [1, ...own]);

const [cells, row] = [seed.table.sx.length / 4, 3 * v.length];
const dz = problem.length_cm / cells;
let s = Float64Array.from(
  { length: cells * row },
  (_, i) => seed.table[["sx", "sy", "sz"][i % 3]][4 * Math.floor(i / row)],
);

function slope(s) {
  const ds = new Float64Array(s.length);
  for (let c = 0; c < cells; c++) {
    const [at, h] = [c * row, new Float64Array(12)];
    const [m3, m2, m1, p1, p2, p3] = [-3, -2, -1, 1, 2, 3].map((k) => ((c + k + cells) % cells) * row);
    for (let j = 0; j < v.length; j++)
      for (let a = 0; a < 4; a++)
        for (let k = 0; k < 3; k++) h[3 * a + k] += g[j] * V[j][a] * s[at + 3 * j + k];
    for (let j = 0; j < v.length; j++) {
      const H = (k) => h[k] - v[j][0] * h[3 + k] - v[j][1] * h[6 + k] - v[j][2] * h[9 + k];
      for (let k = 0; k < 3; k++) {
        const i = 3 * j + k;
        const gradient =
          (45 * (s[p1 + i] - s[m1 + i]) - 9 * (s[p2 + i] - s[m2 + i]) + s[p3 + i] - s[m3 + i]) / (60 * dz);
        const a = (k + 1) % 3;
        const b = (k + 2) % 3;
        ds[at + i] = H(a) * s[at + 3 * j + b] - H(b) * s[at + 3 * j + a] - speed[j] * gradient;
      }
    }
  }
  return ds;
}

function moved(from, by, size) {
  const to = from.slice();
  for (let i = 0; i < to.length; i++) to[i] += size * by[i];
  return to;
}

/** The box's N_ee, with a factor on each direction. */
function total(electron, heavy, factor) {
  let sum = 0;
  for (let c = 0; c < cells; c++)
    for (let j = 0; j < v.length; j++)
      sum += factor(j) * (electron[j] + heavy[j] + (electron[j] - heavy[j]) * s[c * row + 3 * j + 2]);
  return sum / (2 * cells);
}

const rows = ["t_ns number_nu number_nubar flux_nu flux_nubar"];
const stepNs = problem.end_ns / (samples - 1);
const dt = stepNs * constants.c_cm_per_ns;
for (let n = 0; n < samples; n++) {
  rows.push(
    [
      n * stepNs,
      ...[() => 1, (j) => speed[j]].flatMap((factor) => [total(e, x, factor), total(ebar, xbar, factor)]),
    ].join(" "),
  );
  const k1 = slope(s);
  const k2 = slope(moved(s, k1, dt / 2));
  const k3 = slope(moved(s, k2, dt / 2));
  const k4 = slope(moved(s, k3, dt));
  s = [k1, k2, k2, k3, k3, k4].reduce((sum, k) => moved(sum, k, dt / 6), s);
}
writeFileSync(out, `${rows.join("\n")}\n`);
