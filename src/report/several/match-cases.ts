// Which cases of several runs pose the same problem.

import type { InputChange } from "../../compare/comparator.ts";
import { caseDifferences, describeInputChange } from "../../compare/input-changes.ts";
import { compactInputs } from "../../store/baseline.ts";
import type { Run } from "../../store/run-folder.ts";
import type { CaseSummary } from "../../store/summary.ts";
import type { Presenters } from "../presenter.ts";

export interface LabelledRun extends Run {
  label: string;
}

/** A case as one run has it. */
export interface Member {
  run: LabelledRun;
  item: CaseSummary;
}

/** One problem, and the runs that solved it. */
export interface SharedCase {
  /** The case's id. If that names several problems, the labels of its runs follow. */
  id: string;
  /** In the order of the runs. */
  members: Member[];
}

/** Two runs' inputs for one case id that are not the same. */
export interface InputDifference {
  case: string;
  runs: [earlier: string, later: string];
  /** Whether they are different problems, or are judged by different limits. If not, they are only solved differently. */
  apart: boolean;
  changes: string[];
}

export const lastOf = ({ members }: SharedCase): Member => members[members.length - 1];

export const labelled = (name: string, runs: LabelledRun[]): string =>
  `${name} [${runs.map(({ label }) => label).join(", ")}]`;

function differenceOf(presenters: Presenters, earlier: Member, later: Member): InputDifference | undefined {
  const [before, after] = [earlier, later].map(({ item }) => item.inputs);
  if (JSON.stringify({ ...before, closures: [] }) === JSON.stringify({ ...after, closures: [] })) return;
  const isOneRelease = earlier.run.summary.versions.code === later.run.summary.versions.code;
  const { posed, solved } = caseDifferences(
    presenters(after),
    compactInputs(before),
    compactInputs(after),
    isOneRelease,
  );
  const changes: InputChange[] = [...posed, ...solved];
  if (!changes.length) return;
  return {
    case: later.item.id,
    runs: [earlier.run.label, later.run.label],
    apart: posed.length > 0,
    changes: changes.map(describeInputChange),
  };
}

/** The last run's cases come first, in its order. */
export function matchCases(
  presenters: Presenters,
  runs: LabelledRun[],
): { cases: SharedCase[]; differences: InputDifference[] } {
  const problems = new Map<string, Member[][]>();
  const differences: InputDifference[] = [];
  for (const run of runs.toReversed()) {
    for (const item of run.summary.cases) {
      const known = problems.get(item.id) ?? [];
      problems.set(item.id, known);
      const found = known.map(([later]) => differenceOf(presenters, { run, item }, later));
      const same = found.findIndex((difference) => !difference?.apart);
      if (same < 0) known.push([{ run, item }]);
      else known[same].unshift({ run, item });
      const difference = found[Math.max(0, same)];
      if (difference) differences.push(difference);
    }
  }
  const cases = [...problems].flatMap(([id, known]) =>
    known.map((members) => {
      const own = members.map(({ run }) => run);
      return { id: known.length > 1 ? labelled(id, own) : id, members };
    }),
  );
  return { cases, differences };
}
