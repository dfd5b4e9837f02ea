// Loads a closure in another language, and says what it is and how it answers.

import { openForeign } from "../closures/foreign/open.ts";
import type { Prepared } from "../closures/foreign/prepare.ts";
import { serve } from "../closures/foreign/serve.ts";
import type { Inspection } from "../closures/inspect.ts";
import { describedBy } from "../closures/inspect.ts";
import { messageOf } from "../errors.ts";
import { behaviourHashOf } from "../testbeds/solvers.ts";

serve<Prepared & { file: string }>(async ({ file, tracer, ...prepared }, _, notify): Promise<Inspection> => {
  try {
    const { closure, program, identity, ...opened } = await openForeign(file, prepared.program);
    const sourceHash = (opened.sourceHash ?? prepared.sourceHash) as string;
    notify({ described: { ...describedBy(closure), sourceHash, runtime: { program, identity, tracer } } });
    return { behaviourHash: await behaviourHashOf(closure) };
  } catch (error) {
    return { error: messageOf(error) };
  }
});
