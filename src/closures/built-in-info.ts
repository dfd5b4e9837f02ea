import { builtInRules } from "./built-in/index.ts";
import { M1_CLOSURES } from "./built-in/m1.ts";
import { multipole } from "./built-in/multipole.ts";
import type { FormName } from "./forms/index.ts";
import { type ClosureInfo, describedBy } from "./inspect.ts";

/** What is known of a contestant of any form. */
export interface AnyClosureInfo extends Omit<ClosureInfo, "form" | "moments"> {
  form: FormName;
  moments: number;
}

/** Whether a built-in closure runs on the sphere with flux vectors. Of the scalar ones, the M1 factors need no bulb. */
export function takesFluxVectors({ name, tensor, vectors }: AnyClosureInfo): boolean {
  return Boolean(tensor || vectors) || M1_CLOSURES.some((closure) => closure.name === name);
}

/** Every closure that a suite can name. */
export function builtInInfos(): AnyClosureInfo[] {
  const withRules = [...builtInRules.values()].map(describedBy);
  const expansion = {
    ...multipole,
    form: "multipole" as const,
    moments: multipole.parameters.moments.default,
  };
  return [...withRules, expansion].map((described) => ({ ...described, sourceHash: "", behaviourHash: "" }));
}
