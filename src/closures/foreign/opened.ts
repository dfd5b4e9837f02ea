import { type AnyClosure, checked, type Parameters } from "../closure.ts";
import type { Rule } from "../forms/call.ts";
import { asDeclared, type MixDeclarations } from "../mix-states.ts";
import type { ClosureFiles } from "../used-files.ts";
import { stemOf } from "./languages.ts";

/** A closure in another language, ready to be called in this process. */
export interface OpenedClosure {
  closure: AnyClosure;
  /** A hash that changes when the interpreter or the library does. */
  identity: string;
  /** The hash of a Python file and the local modules that it has imported. A library's sources are its builder's to hash. */
  sourceHash?: string;
  /** What a Python closure that is watched has used so far. */
  usedFiles?(): ClosureFiles | undefined;
}

/** For a closure in Python. */
export interface OpenOptions {
  importPath?: string[];
  /** Whether to note the files that it opens. */
  isWatched?: boolean;
}

/** What an author says of a closure. */
export interface Declared extends MixDeclarations {
  name?: string;
  description?: string;
  moments?: 1 | 2;
  parameters: Parameters;
}

export const isMixing = (form: string): boolean => form.startsWith("mix");

/** The one function that a file defines, or one for the axis and then one for the sphere. */
export function definedOf(forms: string[], defines: (form: string) => boolean, hint: string): string[] {
  // Beside another form, a function with the name of a mixing model is the closure's own helper.
  const found = forms.filter(defines).filter((form, _, all) => all.every(isMixing) || !isMixing(form));
  const isPair =
    found.length === 2 &&
    /pressure|mix/.test(found[0]) &&
    !found[0].includes("_3d") &&
    found[1].includes("_3d");
  if (found.length === 1 || isPair) return found;
  const plain = forms.filter((form) => !form.includes("_with_"));
  throw new Error(
    found.length
      ? `it defines ${found.join(" and ")}, and a closure has one form. Rename all but one.`
      : `it defines none of ${plain.join(", ")}${plain.length < forms.length ? ", nor a longer form of one in bulbcheck.h" : ""}. ${hint}`,
  );
}

/** Of a pair, the first is kept for the axis. */
function joined([first, second]: Rule[], declared: MixDeclarations): Rule {
  if (first.form === "mix")
    return asDeclared(first.rule, ((second ?? first) as typeof first).vectors, declared);
  if (declared.everywhere || declared.fourSpecies)
    throw new Error(
      `it declares ${declared.everywhere ? "everywhere" : "four_species"}, which only a mixing model can.`,
    );
  if (first.form !== "pressure" || second?.form !== "pressure") return first;
  return {
    ...first,
    partner: first.partner || second.partner,
    totals: first.totals || second.totals,
    energy: first.energy || second.energy,
    tensor: second.tensor,
  };
}

export function assemble(file: string, declared: Declared, rules: Rule[]): AnyClosure {
  const rule = joined(rules, declared);
  const { name = stemOf(file), description, moments = rule.moments, parameters } = declared;
  if (moments !== rule.moments)
    throw new Error(`it declares ${JSON.stringify(moments)} moments, but its form evolves ${rule.moments}.`);
  const described = {
    name,
    ...(description && { description }),
    ...(Object.keys(parameters).length && { parameters }),
  };
  checked({ ...described, form: rule.form, moments, rule: rule.rule });
  return { ...described, ...rule };
}
