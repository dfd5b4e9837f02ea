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
    const { program, warnings } = prepared;
    const {
      closure,
      identity,
      sourceHash = prepared.sourceHash as string,
    } = await openForeign(file, program);
    const runtime = { program, identity, tableOf: tableKind(closure), warnings };
    notify({ described: { ...describedBy(closure), sourceHash, runtime } });
    const behaviourHash = (await checksOf(closure)).behaviour(closure);
    // A C compiler has held its source to the header. Nothing has checked a library, nor has every Fortran compiler.
    const isUnchecked = ["library", "fortran"].includes(languageOf(file) ?? "");
    return { behaviourHash, doubt: isUnchecked ? doubtOfTypes(closure) : undefined };
  } catch (error) {
    return { error: messageOf(error) };
  }
});
