// All that workers run of the testbeds. It is apart from the rest, so that they start sooner, and so that the
// code hash covers only what can change a solution.
import type { AnyClosure } from "../closures/closure.ts";
import type { Checks } from "../closures/forms/form.ts";
import { ruleFormOf } from "../closures/forms/index.ts";
import type { Solvers } from "../run/solvers.ts";

const SOLVERS: Record<string, () => Promise<{ solvers: Solvers }>> = {
  bulb: () => import("./bulb/solve.ts"),
  box: () => import("./box/solving/solve.ts"),
};

export async function solversOf(testbed: string): Promise<Solvers> {
  return (await SOLVERS[testbed]()).solvers;
}

export async function checksOf(closure: AnyClosure): Promise<Checks> {
  const { checks } = ruleFormOf(closure);
  return typeof checks === "string" ? ((await (await solversOf(checks)).checks?.()) as Checks) : checks;
}
