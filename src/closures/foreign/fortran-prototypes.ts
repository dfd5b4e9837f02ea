import { CALLS } from "../forms/index.ts";
import { requireRightNames } from "../misnaming.ts";
import { signatureOf } from "./compiled-call.ts";

const SIGNATURES = new Map([
  ...CALLS.flatMap(({ routines }) => Object.entries(routines)).map(
    ([name, routine]) => [name, signatureOf(routine)] as const,
  ),
  ["describe_closure", ["void", "bulbcheck_about *"]],
]);

/** An argument's type without its name, as in "bulbcheck_mode *". */
const typeOf = (argument: string): string =>
  argument
    .trim()
    .replace(/^const /, "")
    .replace(/ *\w+$/, "")
    .replace(/ *\*$/, " *");

/**
 * Holds the routines of a Fortran source, as gfortran prints them in C's terms, to bulbcheck.h. Nothing else
 * stops one that takes f by reference, in single precision, or the wrong structure, from being called.
 */
export function checkPrototypes(prototypes: string): void {
  requireRightNames(prototypes);
  const plain = prototypes.replace(/\/\*.*?\*\//gs, "");
  const fits = (given: string, wanted: string): boolean => {
    if (given === wanted) return true;
    if (!given.endsWith("*") || !wanted.endsWith("*") || given.startsWith("bulbcheck_")) return false;
    // An author may spell a structure out, or take it as an array of doubles.
    const [, members = given] = new RegExp(`struct ${given.slice(0, -2)} \\{([^}]*)`).exec(plain) ?? [];
    return !/\bfloat\b/.test(members);
  };
  for (const [, result, name, list] of plain.matchAll(/^(\w[\w ]*?) +(\w+) +\((.*)\) *;/gm)) {
    const [given, wanted] = [[result, ...list.split(",").map(typeOf)], SIGNATURES.get(name)];
    if (!wanted || (given.length === wanted.length && given.every((type, i) => fits(type, wanted[i]))))
      continue;
    const types = wanted
      .filter((type) => type.startsWith("bulbcheck_"))
      .map((type) => `type(${type.slice(0, -2)})`);
    const advice = [
      ...(wanted.includes("int") ? ["The count is an integer(c_int) with the value attribute."] : []),
      ...(wanted.lastIndexOf("double") > 0
        ? ["Numbers are real(c_double), and f has the value attribute."]
        : []),
      ...(wanted.lastIndexOf("double") === 0 ? ["The result is real(c_double)."] : []),
      ...(types.length ? [`It takes ${types.join(" and then ")}.`] : []),
      ...(wanted.includes("double *")
        ? ["The rate comes last, as a real(c_double) without the value attribute."]
        : []),
    ];
    throw new Error(
      `${name} is declared as "${result} ${name}(${list.trim()})" in C's terms, which is not its form in bulbcheck.h. ${advice.join(" ")}`,
    );
  }
}
