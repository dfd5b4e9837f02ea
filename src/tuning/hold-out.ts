import { InputError } from "../errors.ts";
import { suggest } from "../suggest.ts";

interface Named {
  id: string;
  sweep?: { of: string; values?: object };
}

/** The points of a sweep share the id that the suite's file gives. The states of a table, which sweep nothing, each stand alone. */
function familyOf({ id, sweep }: Named): string {
  return !sweep || (sweep.values && !Object.keys(sweep.values).length) ? id : sweep.of;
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
  const known = [
    ...new Set([...cases.map(({ id, sweep }) => sweep?.of ?? id), ...cases.map(({ id }) => id)]),
  ];
  const unknown = named?.filter((id) => !known.includes(id)) ?? [];
  if (unknown.length)
    throw new InputError(unknown.map((id) => `There is no case "${id}" to hold out. ${suggest(id, known)}`));
  const held = new Set(
    named ?? (families.length === 2 ? [families[1]] : families.filter((_, i) => i % 3 === 2)),
  );
  const isHeld = ({ id, sweep }: Case): boolean => held.has(id) || held.has(sweep?.of ?? id);
  const heldOut = cases.filter(isHeld);
  if (heldOut.length === cases.length)
    throw new InputError("Every case is held out. Leave at least one to fit.");
  return { fitted: cases.filter((item) => !isHeld(item)), heldOut };
}
