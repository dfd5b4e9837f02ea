// The calls of `mix` and `mix_3d` in Python, C and Fortran.

import { tripleOf } from "../../physics/space.ts";
import type { FlavourMoments, FlavourVectors, Mixed } from "../closure.ts";
import { WrongAnswer } from "../misbehaviour.ts";
import { alongZ, asDeclared, hasVectors, type MixRule, type MixState } from "../mix-states.ts";
import { type Ask, type CallDescription, input, result, type Shape, type Structure } from "./call.ts";

/** A column for each helicity, flavour and part of a flux. C sets a state's count of flavours to 0 where it has no answer. */
interface LateColumns {
  N: Float64Array[];
  F: Float64Array[];
  flavours: Float64Array;
  /** It stays empty if the model gives no rate. */
  rate: number[];
}

function startingMoment(name: "N" | "F", shape: Shape) {
  return input("number", shape, (states: MixState[]) => {
    const entries = states.map((state) => state[name].flat(2) as number[]);
    return entries[0].map((_, k) => entries.map((own) => own[k]));
  });
}

const N = startingMoment("N", ["n", 2, "flavours"]);
const flavours = input("count", [], (states: MixState[]) => states[0].N[0].length);
const lateN = result("number", ["n", 2, "flavours"], (late: LateColumns) => late.N);
const lateFlavours = result("count", ["n"], (late: LateColumns) => late.flavours);
const rate = { ...result("number", ["n"], (late: LateColumns) => late.rate), optional: true as const };

/** What the two share. `ending` follows each name, and `flux` is the shape of one flavour's F. */
function described(
  ending: string,
  flux: number[],
  about: { state: string; routines: string },
): Pick<CallDescription, "python" | "routines"> {
  const F = startingMoment("F", ["n", 2, "flavours", ...flux]);
  const lateF = result("number", ["n", 2, "flavours", ...flux], (late: LateColumns) => late.F);
  const start: Structure = { name: `state${ending}`, about: about.state, members: { N, F, flavours } };
  const late: Structure = { ...start, members: { N: lateN, F: lateF, flavours: lateFlavours } };
  return {
    python: {
      name: `mix${ending}`,
      inputs: { N, F },
      returns: { "late N": lateN, "late F": lateF, rate },
      mayDecline: true,
    },
    routines: {
      [`mix_flavours${ending}`]: { about: about.routines, eachMode: true, takes: { start, late } },
      [`mix_flavours${ending}_with_rate`]: {
        about: "The same, with the rate at which `late` is approached, in 1/s. It is 0 for a stable state.",
        eachMode: true,
        takes: { start, late, rate },
      },
    },
  };
}

/** Networks often keep (Fx, Fy, Fz, N) in one array. */
function explainLayout(error: unknown): unknown {
  if (error instanceof WrongAnswer && /array of shape \(\d+, 2, [23], 4\)/.test(error.message))
    error.message +=
      ". If its last axis is (Fx, Fy, Fz, N), return [..., 3] and [..., :3] of it, from mix_3d";
  return error;
}

function ruleOf<State extends MixState>(ask: Ask<State[], LateColumns>): MixRule<State> {
  return (states, params) => {
    if (!states.length) return [];
    const [count, parts] = [states[0].N[0].length, hasVectors(states[0]) ? 3 : 1];
    const columns = (length: number) => Array.from({ length }, () => new Float64Array(states.length));
    const [N, F, flavours] = [columns(2 * count), columns(2 * count * parts), columns(1)[0].fill(count)];
    const rate: number[] = [];
    try {
      if (!ask(states, { N, F, flavours, rate }, params, states.length, count)) flavours.fill(0);
    } catch (error) {
      throw explainLayout(error);
    }
    return states.map((start, i) => {
      const rows = <Entry>(entry: (column: number) => Entry): Entry[][] =>
        start.N.map((row, h) => row.map((_, k) => entry(h * count + k)));
      const late = {
        N: rows((c) => N[c][i]),
        F: rows((c) => (parts === 1 ? F[c][i] : tripleOf((axis) => F[3 * c + axis][i]))),
        ...(rate.length && { rate: rate[i] }),
      };
      return flavours[i] ? (late as Mixed<State>) : undefined;
    });
  };
}

export const axisCall: CallDescription<FlavourMoments[], LateColumns> = {
  ...described("", [], {
    state: `For a mixing model: number densities and fluxes along z, in 1/cm3, by helicity and flavour. Neutrinos come
      before antineutrinos. There are 2 flavours, e and x, or 3, which are e, mu and tau.`,
    routines:
      "Sets `late`, which comes as a copy of `start`. Set its flavours to 0 if the model is not for that count.",
  }),
  rule: (ask) => asDeclared(ruleOf(ask), undefined),
};

export const vectorCall: CallDescription<FlavourVectors[], LateColumns> = {
  ...described("_3d", [3], {
    state: "The same with flux vectors: each flavour's F has parts along x, y and z.",
    routines: "As mix_flavours, with flux vectors.",
  }),
  rule: (ask) => asDeclared(alongZ(ruleOf(ask)), ruleOf(ask)),
};
