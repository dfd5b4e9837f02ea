// The keys of a suite that are the same in every testbed.

import { type Static, type TObject, type TProperties, type TSchema, Type } from "@sinclair/typebox";
import { LIMITS } from "../limits.ts";
import { between, choice, mapOf, object, optional, text, textOr } from "./schema-parts.ts";

const closureUse = object(
  {
    use: text("A built-in closure's name, or a file relative to the suite file"),
    params: optional(mapOf(Type.Number(), "Values for the closure's parameters")),
    tuned_on: optional(
      Type.Array(text("A case's id"), {
        description: "The cases that it was tuned on. It is scored on the others too, as held out",
      }),
    ),
    name: optional(text("The name to report it under", LIMITS.nameLength)),
  },
  "A closure",
);

const bounds = object({ min: optional(Type.Number()), max: optional(Type.Number()) }, "Bounds on the metric");

/** Which snapshots of the case's files a sweep takes. */
export interface SnapshotRange {
  from?: number;
  to?: number;
  every?: number;
}

const sweepValues = Type.Unsafe<number[] | "all" | SnapshotRange>({
  type: ["array", "string", "object"],
  items: Type.Number(),
  minItems: 1,
  uniqueItems: true,
  properties: {
    from: Type.Number({ description: "The earliest snapshot to take" }),
    to: Type.Number({ description: "The latest snapshot to take" }),
    every: Type.Integer({ minimum: 1, description: "Take one snapshot in so many" }),
  },
  additionalProperties: false,
  description: "A list of numbers. For time_s, also all or { from, to, every }: the snapshots in the files",
});

export const SHARED_KEYS = {
  id: text("Names the case and its folder", LIMITS.nameLength),
  description: optional(text("Shown in the report")),
  testbed: optional(
    text("The kind of problem, if it is not the suite's. Such a case takes nothing from defaults"),
  ),
  closures: optional(
    Type.Array(textOr(closureUse), {
      maxItems: LIMITS.closures,
      description: "Defaults to the testbed's two",
    }),
  ),
  expect: optional(mapOf(mapOf(bounds, "Metric names"), "Solver names, or closures for every closure")),
  tolerances: optional(
    mapOf(
      between(0, undefined, "In the metric's unit"),
      "How far check lets a metric move, in place of the default",
    ),
  ),
  sweep: optional(mapOf(sweepValues, "Dotted keys and the values that each takes")),
};

export type SharedInput = Static<TObject<typeof SHARED_KEYS>>;
export type ClosureInput = Static<typeof closureUse>;

/** The schema with nothing required: any key may come from `defaults` instead. */
export function partial(schema: TSchema): TSchema {
  const { required: _, properties, ...rest } = schema;
  if (!properties) return schema;
  const entries = Object.entries(properties as TProperties).map(([key, value]) => [key, partial(value)]);
  return { ...rest, properties: Object.fromEntries(entries) } as TSchema;
}

/** The top of a suite file, around some schema for its cases. */
export function suiteSchema(testbeds: string[], caseSchema: TSchema): TSchema {
  return object(
    {
      $schema: optional(Type.String()),
      version: Type.Unsafe({ enum: [1], description: "The version of the suite format" }),
      name: text("Names the suite, its report folder and its baseline", LIMITS.nameLength),
      description: optional(text("Shown in the report")),
      testbed: optional(choice(testbeds, `The kind of problem. Defaults to ${testbeds[0]}`)),
      defaults: optional(caseSchema),
      cases: Type.Array(caseSchema, {
        minItems: 1,
        maxItems: LIMITS.cases,
        description: "The problems to solve",
      }),
    },
    "A bulbcheck suite",
  );
}
