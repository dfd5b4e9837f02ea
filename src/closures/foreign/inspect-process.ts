// Loads a closure in another language, and says what it is and how it answers.
import { messageOf } from "../../errors.ts";
import type { Inspection } from "../inspect.ts";
import { behaviourOf, describedBy } from "../probe.ts";
import { openForeign } from "./open.ts";
import type { Prepared } from "./prepare.ts";
import { serve } from "./serve.ts";

serve<Prepared & { file: string }>(async ({ file, tracer, ...prepared }, _, notify): Promise<Inspection> => {
  try {
    const { closure, program, identity, ...opened } = await openForeign(file, prepared.program);
    const sourceHash = (opened.sourceHash ?? prepared.sourceHash) as string;
    notify({ described: { ...describedBy(closure), sourceHash, runtime: { program, identity, tracer } } });
    return { behaviourHash: behaviourOf(closure) };
  } catch (error) {
    return { error: messageOf(error) };
  }
});
