// All that workers run of the testbeds. It is apart from the rest, so that they start sooner, and so that the
// code hash covers only what can change a solution.
import type { AnyClosure, Values } from "../closures/closure.ts";
import type { PropertyResult } from "../closures/property.ts";
import type { Solvers } from "../run/solvers.ts";

const SOLVERS: Record<string, () => Promise<{ solvers: Solvers }>> = {
  bulb: () => import("./bulb/solve.ts"),
  box: () => import("./box/solve.ts"),
};

export async function solversOf(testbed: string): Promise<Solvers> {
  return (await SOLVERS[testbed]()).solvers;
}

/** Checks what any closure should satisfy. Nothing is solved. */
export async function propertiesOf(
  closure: AnyClosure,
  params: Values,
  watch: Float64Array,
): Promise<PropertyResult[]> {
  return (await import("./bulb/closures/properties.ts")).checkProperties(closure, params, watch);
}

/** A hash of a closure's answers on some fixed states. */
export async function behaviourHashOf(closure: AnyClosure): Promise<string> {
  if (closure.form === "pressure") return (await import("./box/behaviour.ts")).pressureBehaviour(closure);
  return (await import("./bulb/closures/behaviour.ts")).behaviourOf(closure);
}
