// A tensor closure's signal speeds in every direction. Those along n are the eigenvalues of n_j flux_j.

import { add3, frameAlong, type Triple, unit3 } from "../../../../physics/space.ts";
import type { BoxModel } from "../../physics/model.ts";
import type { TensorScheme } from "../moment/scheme.ts";
import { type Linearised, lineariseTensor } from "./linearise.ts";
import { scanCircles, spreadDirections } from "./ridges.ts";
import type { Entries } from "./spectrum.ts";
import { errorIn, type MatrixPart, PART_OF, PARTS, type SignalSpeed, speedError } from "./speeds.ts";
import { type Sample, WaveMatrix } from "./wave-matrix.ts";

/** Variables that drive one another. The fluxes are triangular in such blocks, so each has speeds of its own. */
interface Block {
  parts: MatrixPart[];
  matrix: WaveMatrix;
}

const OFF_CIRCLES = 16;
/** A direction is refined in steps from the first of these angles down to the second. */
const TURNS = [0.2, 0.01];

/** Blocks that are alike, as those of x and y are, come once. */
function blocksOf(linearised: Linearised): Block[] {
  const { fluxes, variables, error } = linearised;
  const partAt = variables.map(({ part }) => PART_OF[part]);
  const errors = partAt.map((part) => errorIn([part], error));
  const driven = variables.map((_, j) =>
    [...variables.keys()].filter((i) => fluxes.some((flux) => Math.abs(flux[i][j]) > errors[j])),
  );
  const reached = driven.map((_, j) => {
    const all = new Set([j]);
    for (const from of all) for (const to of driven[from]) all.add(to);
    return all;
  });
  const groups = reached
    .map((all, j) => [...all].filter((i) => reached[i].has(j)).sort((a, b) => a - b))
    .filter(([first], j) => first === j);
  const areAlike = (a: number[], b: number[]): boolean =>
    a.length === b.length &&
    a.every((i, m) => partAt[i] === partAt[b[m]]) &&
    fluxes.every((flux) =>
      a.every((i, m) => a.every((j, n) => Math.abs(flux[i][j] - flux[b[m]][b[n]]) <= errors[j])),
    );
  const none: Entries = () => 0;
  return groups
    .filter((own, g) => !groups.slice(0, g).some((other) => areAlike(own, other)))
    .map((own) => {
      const parts = PARTS.filter((part) => own.some((i) => partAt[i] === part));
      const slopes = fluxes.map((flux): [Entries, Entries] => [(i, j) => flux[own[i]][own[j]], none]);
      const rounding = { error: errorIn(parts, error), offsetK: 0, least: speedError(linearised, parts) };
      return { parts, matrix: new WaveMatrix({ size: own.length, slopes, offset: [none, none] }, rounding) };
    });
}

/** The best direction near that of a sample, by steps that halve. */
function refined(matrix: WaveMatrix, start: Sample, merit: (sample: Sample) => number): Sample {
  let best = start;
  for (let turn = TURNS[0]; turn > TURNS[1]; ) {
    const from = best;
    for (const across of frameAlong(from.k).slice(0, 2))
      for (const sign of [1, -1]) {
        const tried = matrix.at(unit3(add3(best.k, across, sign * turn)));
        if (merit(tried) <= merit(best) * (1 + 1e-6)) continue;
        best = tried;
        break;
      }
    if (best === from) turn /= 2;
  }
  return best;
}

const topOf = ({ modes }: Sample): number => Math.max(-modes[0].re, modes[modes.length - 1].re);

/** The fastest speed in any direction, and the most complex one of each block that has any. */
export function extremeSpeeds(linearised: Linearised, frame: Triple[]): SignalSpeed[] {
  const directions = spreadDirections(frame, OFF_CIRCLES).slice(1);
  const blocks = blocksOf(linearised).map(({ parts, matrix }) => {
    const circles = scanCircles(matrix, frame, [0, 0, 0], 1, speedError(linearised, parts));
    const samples = [...circles.flat().map(({ sample }) => sample), ...directions.map((n) => matrix.at(n))];
    const best = (merit: (sample: Sample) => number): Sample =>
      samples.reduce((most, sample) => (merit(sample) > merit(most) ? sample : most));
    return { parts, matrix, fastest: best(topOf), worst: best(({ rate }) => rate) };
  });
  const top = blocks.reduce((most, block) => (topOf(block.fastest) > topOf(most.fastest) ? block : most));
  const fastest = refined(top.matrix, top.fastest, topOf);
  return [
    { re: topOf(fastest), im: 0, parts: top.parts, complex: false },
    ...blocks
      .filter(({ worst }) => worst.rate > 0)
      .map(({ parts, matrix, worst }) => {
        const { k, rate, frequency } = refined(matrix, worst, ({ rate }) => rate);
        return { re: frequency, im: rate, parts, complex: true, direction: k };
      }),
  ];
}

/** The speeds along a unit vector, of equations that are already linearised. */
export function speedsAlong(linearised: Linearised, direction: Triple): SignalSpeed[] {
  return blocksOf(linearised).flatMap(({ parts, matrix }) => {
    const { modes, rate } = matrix.at(direction);
    const least = speedError(linearised, parts);
    return modes.map(({ re, im }) => ({
      re,
      im,
      parts,
      complex: Math.abs(im) > least && Math.abs(im) <= rate,
      direction,
    }));
  });
}

/** The signal speeds along a unit vector, in one cell of E and the three F_i. Throws a SolveError if the closure fails there. */
export function signalSpeedsAlong(
  model: BoxModel,
  scheme: TensorScheme,
  cell: Float64Array,
  direction: Triple,
): SignalSpeed[] {
  return speedsAlong(lineariseTensor(model, scheme, cell), direction);
}
