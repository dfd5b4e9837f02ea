// The outside solvers of a case: other codes, known by a file of results or by a command that writes one.

import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { givenUnit } from "../tables/axis.ts";
import { RESULT_KINDS } from "../tables/results.ts";
import { ANALYTIC, EVERY_CLOSURE, type OutsideSolver, REFERENCE, type ResultSource } from "./case.ts";
import { attempt, type Context } from "./context.ts";
import type { Path } from "./document.ts";
import { claimName } from "./names.ts";

export type SolverInput = Omit<OutsideSolver, "folder">;

function resolveSource(
  { file, command, units, lines }: ResultSource,
  id: string,
  path: Path,
  context: Context,
): ResultSource {
  const { complain } = context;
  // An unknown unit is refused now, and not after the command has run.
  for (const quantity of Object.values(RESULT_KINDS).flat())
    if (units?.[quantity.key]) attempt(context, path, () => givenUnit({ keys: { units } }, quantity));
  if (!file === !command)
    complain(path, file ? "has both file and command. Keep one." : "needs a file or a command.");
  else if (command && !command.some((word) => word.includes("{out}")))
    complain(
      [...path, "command"],
      'never names "{out}", the file that it must write. Give each argument as its own entry, as in [python3, code.py, "{problem}", "{out}"].',
    );
  const ofCase = (text: string): string => text.replaceAll("{case}", id);
  return {
    ...(file ? { file: ofCase(file) } : { command: command?.map(ofCase) }),
    ...(units && { units }),
    ...(lines && { lines }),
  };
}

/** `closures` are the names that are taken. A file of results need not exist yet, since `export` comes before it. */
export function resolveSolvers(
  inputs: SolverInput[],
  id: string,
  closures: string[],
  context: Context,
): OutsideSolver[] {
  const { complain, folder } = context;
  const taken = new Set([REFERENCE, ANALYTIC, EVERY_CLOSURE, ...closures].map((name) => name.toLowerCase()));
  return inputs.map((input, i) => {
    const [{ name, coarser }, path] = [input, ["solvers", i]];
    const clash = claimName(taken, name, "solver");
    if (clash) complain([...path, "name"], `${clash}.`);
    const depends = input.depends?.map((file) => file.replaceAll("{case}", id));
    for (const key of ["depends", "timeout_s"] as const)
      if (input[key] && !input.command && !coarser?.command)
        complain([...path, key], "is for a command. Remove it.");
    for (const [k, file] of (depends ?? []).entries())
      if (!existsSync(resolve(folder, file)))
        complain([...path, "depends", k], `names ${file}, and there is no such file.`);
    return {
      ...input,
      ...resolveSource(input, id, path, context),
      ...(coarser && { coarser: resolveSource(coarser, id, [...path, "coarser"], context) }),
      ...(depends && { depends }),
      folder,
    };
  });
}
