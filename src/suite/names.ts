import { LIMITS } from "../limits.ts";

/** Why a suite, case or closure cannot have a name, if it cannot. Markup and slashes are fine: they stay text. */
export function nameProblem(name: string): string | undefined {
  if (/[\p{Cc}\p{Cs}]/u.test(name)) return "holds a control character. Remove it";
  if (!name.trim()) return "is blank. Give it some text";
  return name.length > LIMITS.nameLength
    ? `is too long. Keep it to ${LIMITS.nameLength} characters`
    : undefined;
}

/** The same for a solver, whose name then joins those that are `taken`, in small letters. */
export function claimName(taken: Set<string>, name: string, what: "closure" | "solver"): string | undefined {
  const isTaken = taken.size === taken.add(name.toLowerCase()).size;
  return isTaken ? `is taken. Give the ${what} another name` : nameProblem(name);
}
