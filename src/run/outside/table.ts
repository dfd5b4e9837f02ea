import { InputError } from "../../errors.ts";
import { SolveError } from "../../numerics/solve-error.ts";
import type { OutsideSolver, ResultSource } from "../../suite/case.ts";
import type { TableKeys } from "../../tables/columns.ts";
import type { Extent } from "../../tables/extent.ts";
import { KeyNeeded } from "../../tables/key-needed.ts";
import { RESULT_KINDS, type ResultKeys, type ResultTable, readResults } from "../../tables/results.ts";
import { tableSource } from "../../tables/source.ts";

function reasonsOf(error: unknown): string[] {
  if (error instanceof AggregateError) return error.errors.flatMap(reasonsOf);
  if (error instanceof InputError) return error.problems;
  if (!(error instanceof KeyNeeded)) throw error;
  const question = `${error.path.join(".")} ${error.message.replace("Beside file", "Beside name")}`;
  return [question, ...(error.contents ? [error.contents] : [])];
}

/** All that bears on how one of a solver's tables is read. The keys of `coarser` overrule the solver's, one by one. */
export function resultKeys(
  solver: OutsideSolver,
  source: ResultSource & TableKeys,
  extent: Extent,
): ResultKeys {
  const { name, folder, file, command, coarser, depends, timeout_s, ...keys } = solver;
  return {
    ...keys,
    columns: { ...keys.columns, ...source.columns },
    units: { ...keys.units, ...source.units },
    scales: { ...keys.scales, ...source.scales },
    lines: source.lines ?? keys.lines,
    extent,
  };
}

/** A table that cannot be read is that solver's failure, and costs no other result. */
export function resultIn(folder: string, file: string, testbed: string, keys: TableKeys): ResultTable {
  try {
    const kind = RESULT_KINDS[testbed as keyof typeof RESULT_KINDS];
    return readResults({ table: tableSource(folder)(file, keys.lines), kind, keys });
  } catch (error) {
    throw new SolveError("unreadable", [...new Set(reasonsOf(error))].join("\n"));
  }
}
