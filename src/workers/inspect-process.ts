// Loads a closure in another language, and says what it is and how it answers.

import { tableKind } from "../closures/factor-table.ts";
import { languageOf } from "../closures/foreign/languages.ts";
import { openForeign } from "../closures/foreign/open.ts";
import type { Prepared } from "../closures/foreign/prepare.ts";
import { serve } from "../closures/foreign/serve.ts";
import { doubtOfTypes } from "../closures/foreign/wrong-types.ts";
import type { Inspection } from "../closures/inspect.ts";
import { describedBy } from "../closures/inspect.ts";
import { messageOf } from "../errors.ts";
import { checksOf } from "../testbeds/solvers.ts";

serve<Prepared & { file: string }>(async ({ file, ...prepared }, _, notify): Promise<Inspection> => {
  try {
    const { program, warnings, importPath } = prepared;
    const {
      closure,
      identity,
      usedFiles = () => prepared.files,
      sourceHash = prepared.sourceHash as string,
    } = await openForeign(file, program, { importPath, isWatched: true });
    const runtime = {
      program,
      identity,
      tableOf: tableKind(closure),
      warnings,
      ...(importPath && { importPath }),
    };
    notify({ described: { ...describedBy(closure), sourceHash, runtime, files: usedFiles() } });
    // A C compiler has held its source to the header. Nothing has checked a library, nor has every Fortran compiler.
    const isUnchecked = ["library", "fortran"].includes(languageOf(file) ?? "");
    // This comes first, since a routine that sets nine entries would write past the room for one.
    const mistake = isUnchecked && closure.form === "pressure" && closure.misnamed?.();
    if (mistake) return { error: mistake };
    const behaviourHash = (await checksOf(closure)).behaviour(closure);
    // Python may import a module, or read a file, only at its first call.
    return { behaviourHash, doubt: isUnchecked ? doubtOfTypes(closure) : undefined, files: usedFiles() };
  } catch (error) {
    return { error: messageOf(error) };
  }
});
