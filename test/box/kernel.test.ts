// The multi-angle kernel is held to the general path, which is built from the terms and assumes no symmetry.

import { describe, expect, test } from "vitest";
import { cashKarp } from "../../src/numerics/cash-karp.ts";
import { add, PARTS, scale } from "../../src/physics/flavour.ts";
import { dot3, SPACE } from "../../src/physics/space.ts";
import { buildBoxModel } from "../../src/testbeds/box/physics/model.ts";
import { directionOf } from "../../src/testbeds/box/physics/sphere.ts";
import { directionsOf } from "../../src/testbeds/box/physics/state.ts";
import { termsOf } from "../../src/testbeds/box/physics/terms/index.ts";
import { turningFrame } from "../../src/testbeds/box/physics/terms/turning-frame.ts";
import { MultiAngleEvolution } from "../../src/testbeds/box/solving/multi-angle/evolution.ts";
import { raySlopes, tiltedRays } from "../twins/box-rays.ts";
import { gap, mixed } from "./cases.ts";
import { BY_SYMMETRY } from "./sphere-runs.ts";

const STEP_CM = 0.1;

/** How a flavour vector is kept among the kernel's numbers. Three flavours hold it in e and one other flavour. */
const FORMS = {
  "two flavours": { flavours: 2, numbersOf: ({ x, y, z }) => [x, y, z] },
  "e and mu of three": {
    flavours: 3,
    numbersOf: ({ x, y, z }) => [x / 2, -y / 2, z, 0, 0, (1 + z) / 2, 0, 0],
  },
  "e and tau of three": {
    flavours: 3,
    numbersOf: ({ x, y, z }) => [0, 0, (1 + z) / 2, x / 2, -y / 2, z, 0, 0],
  },
};

/** One Cash-Karp step of the general path, and its error, by cell, population and direction. */
function generalStep(model, directions, start, terms) {
  const along = model.problem.box.direction && directionOf(model.problem);
  const cellCm = mixed.box.length_cm / start.length;
  const slopes = [];
  const combine = (share, weights) =>
    start.map((cell, c) =>
      cell.map((rays, p) =>
        rays.map((ray, j) =>
          weights.reduce((sum, w, i) => add(sum, scale(STEP_CM * w, slopes[i][c][p][j])), scale(share, ray)),
        ),
      ),
    );
  for (const row of cashKarp.a)
    slopes.push(raySlopes(model.populations, directions, cellCm, combine(1, row), terms, along));
  return { next: combine(1, cashKarp.b), error: combine(0, cashKarp.error) };
}

/** Takes two steps from a rough state, with the kernel and with the general path, which has every direction. */
function compareSteps(problem, grid, numbersOf) {
  const [model, { cells, angles, frame }] = [buildBoxModel(problem), grid];
  const evolution = new MultiAngleEvolution(model, { ...grid, threads: 1 }, 1);
  const {
    content,
    directions = directionsOf(angles),
    rayOf,
  } = evolution.directions.sphere ?? evolution.directions;
  const each = (make) =>
    Array.from({ length: cells }, (_, c) => directions.map((_, d) => make(c, rayOf?.[d] ?? d, d)));
  const vectors = each((c, j) => ({ x: Math.sin(c * c + j), y: Math.cos(c + j * j), z: Math.sin(c * j) }));
  const places = each((c, j, d) =>
    numbersOf(vectors[c][d]).map((_, k) => evolution.indexOf(c, j) + 2 * k),
  ).flat(2);
  for (const [i, value] of vectors.flat().flatMap(numbersOf).entries()) evolution.state[places[i]] = value;

  let rays = tiltedRays(content, vectors);
  // The kernel goes through its memory in one direction in a step, and in the other in the next.
  for (let step = 0; step < 2; step++) {
    const { next, error } = generalStep(
      model,
      directions,
      rays,
      frame ? [...termsOf(model), turningFrame(frame)] : undefined,
    );
    const ownError = evolution.attempt(0, STEP_CM);
    evolution.accept();
    const found = places.map((place) => evolution.state[place]);
    for (const [p, { z }] of content.entries()) {
      const vectorsOf = (field) => each((c, _, d) => scale(1 / z[d], field[c][p][d])).flat();
      const errors = vectorsOf(error).flatMap((vector) => PARTS.map((part) => Math.abs(vector[part])));
      expect(gap(found, vectorsOf(next).flatMap(numbersOf))).toBeLessThan(1e-13);
      expect(ownError).toBeCloseTo(Math.max(...errors), 13);
    }
    rays = next;
  }
  return { evolution, directions, rays };
}

describe.each(Object.entries(FORMS))("in %s", (form, { flavours, numbersOf }) => {
  test.each([
    [11, 2, "still"],
    [14, 7, "still"],
    [13, 6, "turning"],
    [131, 3, "turning"],
  ])(
    "the kernel steps as the general path on %i cells and %i angles, in a %s frame",
    (cells, angles, kind) => {
      const frame = kind === "turning" ? { omegaPerCm: 0.3, kPerCm: -0.7 } : undefined;
      compareSteps(mixed, { cells, angles, flavours, frame }, numbersOf);
    },
  );

  test.each([
    ["none", 3, 9],
    ["mirror", 4, 6],
    ["mirror", 5, 9],
    ["axis", 4, 3],
  ])(
    "on the sphere, with the symmetry %s and %i azimuths, it does so on %i rays",
    (kind, azimuths, count) => {
      const grid = { cells: 11, angles: 3, azimuths, flavours };
      const { evolution, directions, rays } = compareSteps(BY_SYMMETRY[kind], grid, numbersOf);
      expect(evolution.directions.v).toHaveLength(count);
      if (form.includes("tau")) return;

      const { F, P } = evolution.moments().tensors();
      const expectMoment = (field, factor) => {
        for (const part of PARTS) {
          const sums = rays
            .flat()
            .map((own) => own.reduce((sum, ray, d) => sum + factor(directions[d].velocity) * ray[part], 0));
          expect(gap(sums, field[part])).toBeLessThan(1e-13);
        }
      };
      for (const i of SPACE) {
        expectMoment(F[i], (v) => v[i]);
        for (const j of SPACE) expectMoment(P[i][j], (v) => v[i] * v[j]);
      }
      const box = directionOf(BY_SYMMETRY[kind]);
      for (const [n, name] of ["E", "F", "P"].entries())
        expectMoment(evolution.moments()[name], (v) => dot3(v, box) ** n);
    },
  );
});
