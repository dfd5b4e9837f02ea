import type { Path } from "./document.ts";
import type { Complain } from "./schema-problems.ts";
/** The keys that one `kind` of a mapping takes. */
export interface KindKeys {
  needs: string[];
  allows?: string[];
}

/** Complains of keys that a mapping's kind lacks or does not take. `what` starts a sentence, as in "A seed". */
export function fitsKind(
  input: { kind: string },
  { needs, allows = [] }: KindKeys,
  what: string,
  path: Path,
  complain: Complain,
): boolean {
  const missing = needs.filter((key) => !(key in input));
  const extra = Object.keys(input).filter((key) => !["kind", ...needs, ...allows].includes(key));
  for (const key of missing) complain([...path, key], `is missing. ${what} of kind ${input.kind} needs it.`);
  for (const key of extra)
    complain([...path, key], `does not go with kind ${input.kind}. Remove it, or change the kind.`);
  return !missing.length && !extra.length;
}
