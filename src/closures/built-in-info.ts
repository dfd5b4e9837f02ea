import { builtInClosures, builtInPressureClosures } from "./built-in/index.ts";
import { multipole } from "./built-in/multipole.ts";
import type { ClosureInfo } from "./inspect.ts";

/** What is known of a closure with a rule, or of `multipole`. */
export interface AnyClosureInfo extends Omit<ClosureInfo, "form" | "moments"> {
  form: ClosureInfo["form"] | "multipole";
  moments: number;
}

/** Every closure that a suite can name. */
export function builtInInfos(): AnyClosureInfo[] {
  const withRules = [...builtInClosures.values(), ...builtInPressureClosures.values()].map(
    ({ rule: _, ...described }) => described,
  );
  const expansion = {
    ...multipole,
    form: "multipole" as const,
    moments: multipole.parameters.moments.default,
  };
  return [...withRules, expansion].map((described) => ({ ...described, sourceHash: "", behaviourHash: "" }));
}
