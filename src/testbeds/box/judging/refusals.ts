// Which closures and mixing models a case cannot take, whatever their rules are.

import { formOf } from "../../../closures/forms/index.ts";
import { notApplicable, type SolverResults } from "../../../compare/results.ts";
import type { ClosureUse } from "../../../suite/case.ts";
import type { BoxCase } from "../case.ts";
import { slowTermsOf } from "../physics/groups.ts";
import type { BoxProblem } from "../physics/problem.ts";
import { questionOf } from "../physics/question.ts";

function refusalOfModel(problem: BoxProblem): string | undefined {
  const terms = slowTermsOf(problem);
  if (terms)
    return `it cannot see this case's ${terms === "mixing" ? "vacuum term" : "opacities"}, since it gets only N and F.`;
  return questionOf(problem).kind === "late"
    ? undefined
    : "it predicts only a late state. Give it a case with no box, times, seed or evolve.";
}

function refusalOf({ problem }: BoxCase, closure: ClosureUse): string | undefined {
  if (formOf(closure).predicts) return refusalOfModel(problem);
  // Linear theory too: a closure sees the traces, and a third flavour changes them.
  return problem.flavours ? "moment closures have two flavours. This case has three." : undefined;
}

export const acceptedClosures = (item: BoxCase): ClosureUse[] =>
  item.closures.filter((closure) => !refusalOf(item, closure));

/** The results of the accepted closures, and the others as not applicable, all in the case's order. */
export function withRefused<O>(
  item: BoxCase,
  results: [string, SolverResults<O>][],
): Map<string, SolverResults<O>> {
  const entered = new Map(results);
  const refused = (closure: ClosureUse): SolverResults<O> =>
    notApplicable(closure.name, refusalOf(item, closure) as string);
  return new Map(
    item.closures.map((closure) => [closure.name, entered.get(closure.name) ?? refused(closure)]),
  );
}
