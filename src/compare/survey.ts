// Which cases are told of together, since there are too many to tell of one by one.

import type { Case, CaseInputs, Testbeds } from "../suite/case.ts";
import { isState } from "../suite/case.ts";
import type { Comparator } from "./comparator.ts";

/** More than this many get a summary. */
const FEW = 20;

type Member = { sweep?: Case["sweep"] | null } & (CaseInputs | { inputs: CaseInputs });

/** The states of tables and the cases that are not evolved. */
function mayBeSurveyed(comparators: Testbeds<Comparator>, item: Member): boolean {
  const inputs = "inputs" in item ? item.inputs : item;
  return isState(item) || Boolean(comparators(inputs).divisionOf?.(inputs));
}

/** Those cases, if they are many. A few that have names of their own stay apart from a large table. */
export function surveyed<Item extends Member>(comparators: Testbeds<Comparator>, cases: Item[]): Set<Item> {
  const many = cases.filter((item) => mayBeSurveyed(comparators, item));
  const states = many.filter(isState);
  if (states.length > FEW && many.length - states.length <= FEW) return new Set(states);
  return new Set(many.length > FEW ? many : []);
}

/** Those of them that are not evolved have no folder of tables. Their metrics are all in metrics.arrow. */
export function tableless(comparators: Testbeds<Comparator>, cases: Case[]): Set<Case> {
  return new Set([...surveyed(comparators, cases)].filter((item) => comparators(item).divisionOf?.(item)));
}
