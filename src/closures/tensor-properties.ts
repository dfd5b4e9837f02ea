// What a pressure tensor should satisfy beyond what P_zz does.

import { add, type Matrix } from "../physics/flavour.ts";
import { SPACE } from "../physics/space.ts";
import { mapMoments } from "./mode-batch.ts";
import { LIMIT } from "./pressure-limits.ts";
import { alike, mismatch, type Pressure, type Subject, type TestState, weighted } from "./pressure-states.ts";
import type { CounterExample, Property } from "./property.ts";

type Search = Property<Subject>["search"];

/** Changes of space, each as a matrix R. F becomes R F, and P should become R P R^T. */
function covariantUnder(changes: Record<string, number[][]>): Search {
  return ({ pressures, skewed, rounding }) => {
    const before = pressures(skewed);
    for (const [change, R] of Object.entries(changes)) {
      const moved = (vector: Matrix[]): Matrix[] => R.map((row) => weighted(row, vector));
      const changed = skewed.map((own) => mapMoments(own, (E) => E, moved));
      const wanted = before.map((P) => transposed(transposed(P.map(moved)).map(moved)));
      const found = mismatch(changed, pressures(changed), wanted, rounding);
      if (found) return { text: `after ${change}, ${found.text}` };
    }
    return undefined;
  };
}

const transposed = (P: Pressure): Pressure => SPACE.map((i) => SPACE.map((j) => P[j][i]));
const over = (divisor: number, rows: number[][]): number[][] =>
  rows.map((row) => row.map((part) => part / divisor));

// biome-ignore format: a matrix is read by rows
const ROTATIONS = {
  "turning x to y, y to z and z to x": [[0, 0, 1], [1, 0, 0], [0, 1, 0]],
  "a turn of 60 degrees about (1, 1, 1)": over(3, [[2, -1, 2], [2, 2, -1], [-1, 2, 2]]),
  "a turn of 53 degrees about z": over(5, [[3, -4, 0], [4, 3, 0], [0, 0, 5]]),
};
// biome-ignore format: a matrix is read by rows
const REFLECTIONS = {
  "reversing F": [[-1, 0, 0], [0, -1, 0], [0, 0, -1]],
  "reversing F_x": [[-1, 0, 0], [0, 1, 0], [0, 0, 1]],
  "a reflection along (1, 2, 2)": over(9, [[7, -4, -4], [-4, 1, -8], [-4, -8, 1]]),
};

function symmetry({ pressures, skewed, rounding }: Subject): CounterExample | undefined {
  const got = pressures(skewed);
  const found = mismatch(skewed, got, got.map(transposed), rounding, { as: " as across the diagonal" });
  return found && { text: found.text };
}

/**
 * Where all flavours and both helicities have one shape, the closure is a classical one, and to miss E is a wrong
 * formula. Elsewhere it may do so on purpose, to give them all the same speeds.
 */
function trace({ pressures, space, skewed, rounding }: Subject): CounterExample | undefined {
  const among = (states: TestState[]): CounterExample | undefined => {
    const sums = pressures(states).map((P) => [[add(add(P[0][0], P[1][1]), P[2][2])]]);
    return mismatch(
      states,
      sums,
      states.map(({ E }) => [[E]]),
      Math.max(LIMIT, rounding),
      { name: "P_ii" },
    );
  };
  const classical = among([0.2, 0.5, 0.8, 0.95].flatMap((f) => alike(f, space.slice(0, 2))));
  if (classical && !classical.small) return classical;
  const other = among(skewed);
  if (!other || other.small) return classical ?? other;
  const scope = "only where all species have one shape";
  return { text: `it holds ${scope}, and ${other.text}`, scope };
}

export const TENSOR_PROPERTIES: Property<Subject>[] = (
  [
    ["rotations", "Turning F in space turns P alike.", covariantUnder(ROTATIONS)],
    ["reflections", "The mirror image of F gives the mirror image of P.", covariantUnder(REFLECTIONS)],
    ["symmetry", "P_ij = P_ji.", symmetry],
    ["P_ii = E", "P_xx + P_yy + P_zz is E.", trace],
  ] as const
).map(([name, statement, search]) => ({ name, statement, kind: "defect", search }));

const NO_FLUX: Matrix = { trace: 0, x: 0, y: 0, z: 0 };

/** For a closure with a rule of each kind. The two may be different fits of one formula. */
export function agreementWith(onAxis: Subject["pressures"], axial: TestState[]): Property<Subject> {
  return {
    name: "agreement on the axis",
    statement: "For fluxes along z, its tensor has the P_zz of its rule for the axis.",
    kind: "defect",
    search({ pressures, skewed, rounding }) {
      const states = axial.map((own) => ({ ...own, energyMeV: skewed[0].energyMeV }));
      const lifted = states.map((own) =>
        mapMoments(
          own,
          (E) => E,
          (F) => [NO_FLUX, NO_FLUX, ...F],
        ),
      );
      const zz = pressures(lifted).map((P) => [[P[2][2]]]);
      return mismatch(states, zz, onAxis(states), Math.max(LIMIT, rounding), {
        name: "the tensor's P_zz",
        as: " as on the axis",
      });
    },
  };
}
