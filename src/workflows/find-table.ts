import { InputError } from "../errors.ts";
import { firstOf } from "../format.ts";
import type { DataTable } from "../store/arrow.ts";
import { type Run, solverTable as tableIfAny } from "../store/run-folder.ts";
import { TESTBEDS } from "../testbeds/index.ts";

const NAMES = [...new Set([...TESTBEDS.flatMap(({ tableNames }) => tableNames), "ladder", "closure-map"])];

const listed = (names: string[]): string =>
  firstOf(names, 20, (count) => `and ${count} more`).join(", ") || "none";

function missing(run: Run, caseId: string, solver: string, name: string): InputError {
  const { cases } = run.summary;
  const solvers = cases.find(({ id }) => id === caseId)?.solvers.map((each) => each.name);
  if (!solvers)
    return new InputError(`The run has no case "${caseId}". It has: ${listed(cases.map(({ id }) => id))}.`);
  if (!solvers.includes(solver))
    return new InputError(`${caseId} has no solver "${solver}". It has: ${listed(solvers)}.`);
  const tables = NAMES.filter((each) => tableIfAny(run, caseId, solver, each)).sort();
  return new InputError(`${solver} has no table "${name}" in ${caseId}. It has: ${listed(tables)}.`);
}

/**
 * One of a solver's tables, or undefined if this run lacks it, as an uncertified one lacks `ladder`.
 * A name that no run has throws an InputError, which names the solver's tables.
 */
export function solverTable(run: Run, caseId: string, solver: string, name: string): DataTable | undefined {
  return (NAMES.includes(name) ? tableIfAny : requireTable)(run, caseId, solver, name);
}

/** One of a solver's tables. If there is none, an InputError names the cases, solvers or tables that there are. */
export function requireTable(run: Run, caseId: string, solver: string, name: string): DataTable {
  const table = tableIfAny(run, caseId, solver, name);
  if (!table) throw missing(run, caseId, solver, name);
  return table;
}
