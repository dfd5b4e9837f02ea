// The multi-angle kernel is held to the general path, which is built from the terms and assumes no symmetry.

import { describe, expect, test } from "vitest";
import { cashKarp } from "../../src/numerics/cash-karp.ts";
import { add, PARTS, scale } from "../../src/physics/flavour.ts";
import { buildBoxModel } from "../../src/testbeds/box/physics/model.ts";
import { directionsOf } from "../../src/testbeds/box/physics/state.ts";
import { TERMS } from "../../src/testbeds/box/physics/terms/index.ts";
import { turningFrame } from "../../src/testbeds/box/physics/terms/turning-frame.ts";
import { MultiAngleEvolution } from "../../src/testbeds/box/solving/multi-angle/evolution.ts";
import { raySlopes, tiltedRays } from "../twins/box-rays.ts";
import { gap, mixed } from "./cases.ts";

const model = buildBoxModel(mixed);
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
function generalStep(start, terms) {
  const directions = directionsOf(start[0][0].length);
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
    slopes.push(raySlopes(model.populations, directions, cellCm, combine(1, row), terms));
  return { next: combine(1, cashKarp.b), error: combine(0, cashKarp.error) };
}

describe.each(Object.entries(FORMS))("in %s", (_, { flavours, numbersOf }) => {
  test.each([
    [11, 2, "still"],
    [14, 7, "still"],
    [13, 6, "turning"],
    [131, 3, "turning"],
  ])(
    "the kernel steps as the general path on %i cells and %i angles, in a %s frame",
    (cells, angles, kind) => {
      const frame = kind === "turning" ? { omegaPerCm: 0.3, kPerCm: -0.7 } : undefined;
      const evolution = new MultiAngleEvolution(model, { cells, angles, threads: 1, flavours, frame }, 1);
      const { content } = evolution.directions;
      const each = (make) =>
        Array.from({ length: cells }, (_, c) => Array.from({ length: angles }, (_, j) => make(c, j)));
      const vectors = each((c, j) => ({
        x: Math.sin(c * c + j),
        y: Math.cos(c + j * j),
        z: Math.sin(c * j),
      }));
      const places = each((c, j) =>
        numbersOf(vectors[c][j]).map((_, k) => evolution.indexOf(c, j) + 2 * k),
      ).flat(2);
      for (const [i, value] of vectors.flat().flatMap(numbersOf).entries())
        evolution.state[places[i]] = value;

      let rays = tiltedRays(content, vectors);
      // The kernel goes through its memory in one direction in a step, and in the other in the next.
      for (let step = 0; step < 2; step++) {
        const { next, error } = generalStep(rays, frame ? [...TERMS, turningFrame(frame)] : TERMS);
        const ownError = evolution.attempt(0, STEP_CM);
        evolution.accept();
        const found = places.map((place) => evolution.state[place]);
        for (const [p, { z }] of content.entries()) {
          const vectorsOf = (field) => each((c, j) => scale(1 / z[j], field[c][p][j])).flat();
          const errors = vectorsOf(error).flatMap((vector) => PARTS.map((part) => Math.abs(vector[part])));
          expect(gap(found, vectorsOf(next).flatMap(numbersOf))).toBeLessThan(1e-13);
          expect(ownError).toBeCloseTo(Math.max(...errors), 13);
        }
        rays = next;
      }
    },
  );
});
