import type { AnyClosure, Closure } from "../../../closures/closure.ts";
import { SolveError } from "../../../numerics/failure.ts";
/** The bulb evolves F and P, so it needs a rule for E. */
export function givingEnergy(closure: AnyClosure): Closure {
  if (closure.form !== "pressure") return closure;
  throw new SolveError("not-applicable", "it gives P from E and F, and the bulb needs E from F and P.");
}
