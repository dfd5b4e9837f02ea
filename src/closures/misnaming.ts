// Finds out whether a function that fails is written for flux vectors under the name for one axis, or the reverse.

import { messageOf } from "../errors.ts";
import { type PressureClosure, type Values, withDefaults } from "./closure.ts";
import { NotHermitian, WrongAnswer } from "./misbehaviour.ts";
import { AXIS, askerOf, mixture, pairedStates, SPHERE, type Space } from "./pressure-states.ts";

/** What Python, NumPy and JavaScript say when an array is not of the shape that the code expects. */
const OF_SHAPE =
  /unpack|out of bounds|indices|dimension|subscripts|broadcast|reshape|undefined|not iterable|not a function/;

/** How far a call gets. An array of five modes cannot be mistaken for one of flavours or of directions. */
function attempt(
  closure: PressureClosure,
  parameters: PressureClosure["parameters"],
): "fits" | "answer misfits" | "input misfits" | "fails" {
  const space = closure.tensor ? SPHERE : AXIS;
  try {
    const P = askerOf(closure, withDefaults(parameters), space)(pairedStates(space).slice(0, 5));
    return Number.isFinite(P[0][0][0].trace) ? "fits" : "fails";
  } catch (error) {
    if (error instanceof NotHermitian) return "fits";
    if (error instanceof WrongAnswer) return "answer misfits";
    return OF_SHAPE.test(messageOf(error)) ? "input misfits" : "fails";
  }
}

/** `renamed` calls the same function as the closure does, but as if its name were `otherName`. */
export function misnaming(
  closure: PressureClosure,
  renamed: PressureClosure,
  name: string,
  otherName: string,
): string | undefined {
  const [own, other] = [closure, renamed].map((each) => attempt(each, closure.parameters));
  const givesOneEntry = !closure.tensor && own === "input misfits" && other === "answer misfits";
  return (other === "fits" && own !== "fits") || givesOneEntry ? advice(name, otherName) : undefined;
}

/** With no flux, a routine for one axis finds what it expects in the larger structure too. */
const AT_REST = mixture(0.8, 0, 0, 0.7, [0, 0, 0]);

/** The trace of P_zz with no flux, where E has a trace of 1. It is NaN if the closure leaves it unset. */
export function pressureAtRest(closure: PressureClosure, space: Space, params: Values): number {
  const [P] = askerOf(closure, params, space)([{ ...AT_REST, F: AT_REST.F.slice(0, space[0].length) }]);
  return P.flat().at(-1)?.trace as number;
}

export function advice(name: string, otherName: string): string {
  return name.includes("3d")
    ? `its ${name} is written for one axis, but under that name it gets the flux vector and must give all nine P_ij. Name it ${otherName}, to get F_z and give P_zz.`
    : `its ${name} is written for flux vectors, but under that name it gets F_z alone and must give P_zz. Name it ${otherName}, to get the vector and give all nine P_ij.`;
}

export function mixAdvice(name: string, otherName: string): string {
  return name.includes("3d")
    ? `its ${name} is written for one axis, but under that name each F is a vector. Name it ${otherName}, to get F_z alone.`
    : `its ${name} is written for flux vectors, but under that name it gets F_z alone. Name it ${otherName}, to get the vectors.`;
}

/** The same for declarations in C. C++ would take a routine with the other form's types for an overload. */
export function requireRightNames(source: string): void {
  const code = source.replace(/\/\*.*?\*\/|\/\/[^\n]*/gs, "");
  const routine =
    /\bvoid\s+((?:mode|field)_pressure)(_3d)?(_with_partner|_with_totals|_with_energy|_with_totals_and_energy)?\s*\(([^)]*)\)/g;
  for (const [, stem, named = "", more = "", list] of code.matchAll(routine)) {
    const hasVectors = /bulbcheck_moments_3d|\[3\]\[3\]/.test(list);
    if (named ? !hasVectors && /bulbcheck_moments\b/.test(list) : hasVectors)
      throw new Error(advice(stem + named + more, stem + (named ? "" : "_3d") + more));
  }
  const mixing = /\bvoid\s+(mix_flavours(?:_3d)?(?:_with_rate)?)\s*\(([^)]*\bbulbcheck_state[^)]*)\)/g;
  for (const [, name, list] of code.matchAll(mixing)) {
    const [space, rate] = [list.includes("bulbcheck_state_3d") ? "_3d" : "", /\bdouble\b/.test(list)];
    if (name.includes("_3d") !== Boolean(space))
      throw new Error(mixAdvice(name, name.replace(/flavours(_3d)?/, `flavours${space}`)));
    if (rate && !name.endsWith("_with_rate"))
      throw new Error(
        `its ${name} takes a rate, which it does not get under that name. Name it ${name}_with_rate.`,
      );
  }
}
