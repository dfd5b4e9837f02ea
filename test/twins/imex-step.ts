// One step of an additive Runge-Kutta pair on the general path, with collisions as its implicit part. The kernel for
// groups solves that part in closed form and stores no slopes. This keeps every slope, and iterates on the terms.

import { sixStageImex } from "../../src/numerics/six-stage-imex.ts";
import { add, type Matrix, scale } from "../../src/physics/flavour.ts";
import type { Content, Direction, Population } from "../../src/testbeds/box/physics/state.ts";
import { absorption } from "../../src/testbeds/box/physics/terms/absorption.ts";
import { TERMS } from "../../src/testbeds/box/physics/terms/index.ts";
import { scattering } from "../../src/testbeds/box/physics/terms/scattering.ts";
import { raySlopes, raySources } from "./box-rays.ts";

/** By cell, population and direction. */
type Field = Matrix[][][];

const COLLISIONS = [absorption, scattering];
/** Enough while the step times an opacity is under 1. */
const ROUNDS = 30;

function sum(weights: number[], fields: Field[]): Field {
  return fields[0].map((cell, c) =>
    cell.map((rays, p) =>
      rays.map((_, j) => weights.map((weight, i) => scale(weight, fields[i][c][p][j])).reduce(add)),
    ),
  );
}

export function imexStep(
  medium: { populations: Population[]; directions: Direction[]; equilibrium: Content[] },
  box: { cellCm: number; along?: number[] },
  start: Field,
  stepCm: number,
): { next: Field; error: Field } {
  const { populations, directions, equilibrium } = medium;
  const others = TERMS.filter((term) => !COLLISIONS.includes(term));
  const collide = (rho: Field): Field =>
    rho.map((cell) => raySources(populations, directions, cell, COLLISIONS, equilibrium));
  const [slopes, collisions]: Field[][] = [[], []];
  const combined = (share: number, ofSlopes: number[], ofCollisions: number[]): Field =>
    sum(
      [share, ...[...ofSlopes, ...ofCollisions].map((weight) => stepCm * weight)],
      [start, ...slopes, ...collisions],
    );
  const solved = (known: Field, diagonal: number): Field => {
    let stage = known;
    for (let round = 0; round < ROUNDS; round++) stage = sum([1, stepCm * diagonal], [known, collide(stage)]);
    return stage;
  };
  for (const [i, row] of sixStageImex.implicit.entries()) {
    const stage = solved(combined(1, sixStageImex.a[i], row.slice(0, i)), row[i]);
    slopes.push(raySlopes(populations, directions, box.cellCm, stage, others, box.along));
    collisions.push(collide(stage));
  }
  const { b, error } = sixStageImex;
  // The error is a difference of two results, so emission drops out of it.
  const [damped, emitted] = [error, []].map((weights) => solved(combined(0, weights, weights), b[5]));
  return { next: combined(1, b, b), error: sum([1, -1], [damped, emitted]) };
}
