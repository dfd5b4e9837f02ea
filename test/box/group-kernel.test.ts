// The kernel for groups is held to the general path, which is built from the terms and assumes no symmetry.

import { expect, test } from "vitest";
import { CM_PER_KM, matterPotential, vacuumFrequency } from "../../src/physics/constants.ts";
import { PARTS, scale } from "../../src/physics/flavour.ts";
import { dot3, SPACE, unit3 } from "../../src/physics/space.ts";
import { cellLengthCm } from "../../src/testbeds/box/physics/layout.ts";
import { rayMedium } from "../../src/testbeds/box/physics/medium.ts";
import { buildBoxModel } from "../../src/testbeds/box/physics/model.ts";
import { seedOnGrid } from "../../src/testbeds/box/physics/seed.ts";
import { withProjectionOn } from "../../src/testbeds/box/physics/sphere.ts";
import { directionsOf } from "../../src/testbeds/box/physics/state.ts";
import { GroupEvolution } from "../../src/testbeds/box/solving/multi-angle/group-evolution.ts";
import { tiltedRays } from "../twins/box-rays.ts";
import { imexStep } from "../twins/imex-step.ts";
import { entropic, gap, species } from "./cases.ts";
import { problemWith } from "./group-cases.ts";

const STEP_CM = 0.2;

/** Two groups in which every rate is of order 1/cm, and no two are alike. `shape` turns a number into an angular shape. */
function everyTerm(shape, more = {}) {
  const one = (n, g) => ({
    ...species(0.3 + 0.1 * n - 0.2 * g),
    ...shape(n + 4 * g),
    absorption_per_cm: (0.5 * n + 0.9 * g) % 1.3,
  });
  const groups = [0, 1].map((g) => ({
    energy_MeV: 10 + 15 * g,
    scattering_per_cm: 0.7 * g,
    species: { nue: one(3, g), nuebar: one(2, g), nux: one(1, g), nuxbar: one(0, g) },
  }));
  return problemWith(groups, 1, {
    box: { length_cm: 12 },
    seed: { kind: "noise", amplitude: 0.8, shortest_wavelength_cm: 3, random_seed: 1 },
    mixing: { delta_m2_eV2: (0.6 * CM_PER_KM) / vacuumFrequency(1, 10), theta_rad: 0.4 },
    matter: { kind: "constant", density_g_cm3: (0.8 * CM_PER_KM) / matterPotential(1, 0.5), ye: 0.5 },
    ...more,
  });
}

const onAxis = (n) => ({ angular: entropic(0.5 * Math.sin(n + 1)) });

function compareSteps(problem, grid) {
  const model = buildBoxModel(problem);
  const evolution = new GroupEvolution(model, { ...grid, threads: 1 }, 1);
  const { content, directions = directionsOf(grid.angles) } =
    evolution.directions.sphere ?? evolution.directions;
  const { equilibrium } = rayMedium(
    model,
    content,
    directions.map(({ weight }) => weight),
  );
  const box = { cellCm: cellLengthCm(problem.box, grid.cells), along: problem.box.direction };
  let rays = tiltedRays(
    content,
    seedOnGrid(problem, grid.cells).map((seed) => directions.map(() => seed)),
  );
  const errors = [];
  // The kernel goes through its memory in one direction in a step, and in the other in the next.
  for (let step = 0; step < 2; step++) {
    const { next, error } = imexStep({ ...model, directions, equilibrium }, box, rays, STEP_CM);
    const relative = error.flatMap((cell) =>
      cell.flatMap((own, p) => own.map((ray, d) => scale(1 / content[p].trace[d], ray))),
    );
    const largest = Math.max(...relative.flatMap((ray) => PARTS.map((part) => Math.abs(ray[part]))));
    errors.push(evolution.attempt(0, STEP_CM) / largest);
    evolution.accept();
    rays = next;
  }
  const expectMoment = (field, factor) => {
    for (const part of PARTS) {
      const sums = rays
        .flat()
        .map((own) => own.reduce((sum, ray, d) => sum + factor(directions[d].velocity) * ray[part], 0));
      expect(gap(sums, field[part])).toBeLessThan(1e-12);
    }
  };
  const moments = evolution.moments();
  for (const [n, name] of ["E", "F", "P"].entries())
    expectMoment(moments[name], (v) => (box.along ? dot3(v, box.along) : v[0]) ** n);
  return { evolution, moments, expectMoment, errors };
}

test.each([
  ["a box", 11, {}],
  ["a box with isotropic emission", 14, { equilibrium: "isotropic" }],
  [
    "a uniform box",
    1,
    { box: { length_cm: 0, uniform: true }, seed: { kind: "gaussian", amplitude: 0.5, width_cm: 1 } },
  ],
])("with every term, the kernel steps as the general path in %s", (_, cells, more) => {
  // Three moments of three rays leave no ray unchecked.
  const { errors } = compareSteps(everyTerm(onAxis, more), { cells, angles: 3 });
  // The kernel takes a ray's error against its size at rest, if that is larger, and against the largest polarisation.
  for (const ratio of errors) expect(Math.abs(Math.log(ratio))).toBeLessThan(Math.log(4));
});

test.each([
  ["no symmetry", (n) => [Math.sin(n), Math.cos(2 * n), Math.sin(n * n)], [1, 2, 2], 8],
  ["a mirror", (n) => [Math.sin(n), 0, Math.cos(3 * n)], [3, 0, 4], 4],
])("it does so on the sphere, with %s", (_, flux, line, rays) => {
  const shape = (n) => ({ sphere: entropic(flux(n).map((part) => 0.3 * part)) });
  const direction = unit3(line);
  const problem = withProjectionOn(everyTerm(shape, { box: { length_cm: 12, direction } }), direction);
  const { evolution, moments, expectMoment } = compareSteps(problem, { cells: 11, angles: 2, azimuths: 4 });
  expect(evolution.directions.v).toHaveLength(rays);
  const { F, P } = moments.tensors();
  for (const i of SPACE) {
    expectMoment(F[i], (v) => v[i]);
    for (const j of SPACE) expectMoment(P[i][j], (v) => v[i] * v[j]);
  }
});
