// Only the build loads this: TypeBox is slow to load, so the schemas are compiled ahead of time.
import type { TSchema } from "@sinclair/typebox";
import { CaseSchema as box } from "./box/suite/schema.ts";
import { CaseSchema as bulb } from "./bulb/suite/schema.ts";

/** The schema of a case, by testbed. The default comes first. */
export const CASE_SCHEMAS: Record<string, TSchema> = { bulb, box };
