import { InputError } from "../errors.ts";
import { suggest } from "../suggest.ts";

interface Named {
  id: string;
  sweep?: { of: string };
}

/** The id that the suite's file gives a case. The points of a sweep share it. */
export function familyOf({ id, sweep }: Named): string {
  return sweep?.of ?? id;
}

/**
 * Parts the cases into those to fit and those held out. Unless they are named, every third is held out, or the
 * second of two. A sweep's points are too alike to test each other, so by default they stay together.
 */
export function splitCases<Case extends Named>(
  cases: Case[],
  named?: string[],
): { fitted: Case[]; heldOut: Case[] } {
  const families = [...new Set(cases.map(familyOf))];
  const known = [...new Set([...families, ...cases.map(({ id }) => id)])];
  const unknown = named?.filter((id) => !known.includes(id)) ?? [];
  if (unknown.length)
    throw new InputError(unknown.map((id) => `There is no case "${id}" to hold out. ${suggest(id, known)}`));
  const held = named ?? (families.length === 2 ? [families[1]] : families.filter((_, i) => i % 3 === 2));
  const heldOut = cases.filter((item) => held.includes(item.id) || held.includes(familyOf(item)));
  if (heldOut.length === cases.length)
    throw new InputError("Every case is held out. Leave at least one to fit.");
  return { fitted: cases.filter((item) => !heldOut.includes(item)), heldOut };
}
