import { builtInClosures } from "./built-in/index.ts";
import type { ClosureInfo } from "./inspect.ts";

export function builtInInfo(name: string): ClosureInfo | undefined {
  const closure = builtInClosures.get(name);
  if (!closure) return undefined;
  const { rule: _, ...described } = closure;
  return { ...described, sourceHash: "", behaviourHash: "" };
}
