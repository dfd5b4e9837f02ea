// The keys of a suite that are the same in every testbed.

import {
  type Static,
  type TObject,
  type TOptional,
  type TProperties,
  type TSchema,
  type TUnsafe,
  Type,
} from "@sinclair/typebox";
import { LIMITS } from "../limits.ts";
import type { Quantity } from "../tables/quantities.ts";
import type { SolverInput } from "./resolve-solvers.ts";
import {
  between,
  choice,
  flag,
  mapOf,
  number,
  object,
  optional,
  positive,
  tableKeys,
  text,
  textOr,
} from "./schema-parts.ts";

const texts = (each: string, description: string) => optional(Type.Array(text(each), { description }));

const closureUse = object(
  {
    use: text("The name of a built-in closure or mixing model, or its file, relative to the suite file"),
    params: optional(
      mapOf(
        number("The parameter's value"),
        "Values for the closure's parameters, by name. Defaults to the values that the closure declares",
      ),
    ),
    tuned_on: texts(
      "A case's id",
      "The ids of the cases that the closure was tuned on. The leaderboard then also gives its score on the other cases alone. Defaults to none",
    ),
    sources: texts(
      "A file",
      "Other sources, objects and libraries to build a C, C++ or Fortran closure with, relative to the suite file. Defaults to none",
    ),
    include: texts(
      "A folder",
      "The folders of a compiled closure's headers, included files and built modules, relative to the suite file. Defaults to none",
    ),
    flags: texts(
      "A flag",
      "Compiler and linker flags for a compiled closure, one to an entry. Defaults to none",
    ),
    data: texts(
      "A file or a folder",
      "The files that the closure reads, such as a network's weights, relative to the suite file. The run folder keeps them. Defaults to none",
    ),
    name: optional(
      text(
        "The closure's name in the results. Defaults to the name that the closure declares",
        LIMITS.nameLength,
      ),
    ),
  },
  "A closure or mixing model: its name or file alone, or a mapping with use",
);

const bounds = object(
  {
    min: optional(number("The lowest value expected, in the metric's unit. Defaults to no lower bound")),
    max: optional(number("The highest value expected, in the metric's unit. Defaults to no upper bound")),
  },
  "The bounds within which the metric's whole error bar must lie",
);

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
    from: number(
      "The earliest snapshot to take: its time in s, or its number in a sweep over snapshot. Defaults to the first",
    ),
    to: number(
      "The latest snapshot to take: its time in s, or its number in a sweep over snapshot. Defaults to the last",
    ),
    every: Type.Integer({
      minimum: 1,
      description: "The stride through the snapshots: 2 takes every second one. Defaults to 1",
    }),
  },
  additionalProperties: false,
  description:
    "The values that the key takes, as a list of numbers. For time_s or snapshot, all or { from, to, every } takes them from the case's files",
});

export const SHARED_KEYS = {
  id: text("The name of the case, and of its folder of results", LIMITS.nameLength),
  description: optional(text("A line about the case, shown in the report. Defaults to none")),
  testbed: optional(
    text(
      "The case's testbed, bulb or box. A case whose testbed is not the suite's takes nothing from defaults. Defaults to the suite's",
    ),
  ),
  closures: optional(
    Type.Array(textOr(closureUse), {
      maxItems: LIMITS.closures,
      description:
        "The closures or mixing models to compare with the reference. Defaults to one-moment and two-moment in the bulb, minerbo and traced-entropy in the box, and box-like and spillover for a late state. Any other evolution in three flavours, or a case with outside solvers, has none by default",
    }),
  ),
  expect: optional(
    mapOf(
      mapOf(bounds, "The bounds on a solver's metrics, by the metric's name"),
      "The results that you expect, by solver and then by metric. A solver is multi-angle, analytic, the name of a closure or outside solver, or closures for every closure. An expectation that does not hold gives exit code 1. Defaults to none",
    ),
  ),
  tolerances: optional(
    mapOf(
      between(0, undefined, "The change allowed, in the metric's unit"),
      "How far check lets each named metric move from the baseline. Defaults to a tolerance that check works out for each metric",
    ),
  ),
  sweep: optional(
    mapOf(
      sweepValues,
      "The keys to vary, such as mixing.theta_rad, with the values of each. Every combination becomes a case. Defaults to no sweep",
    ),
  ),
};

const resultSource = {
  file: optional(
    text(
      "A table of the outside solver's results, relative to the suite file. {case} stands for the case's id. Give this or command",
    ),
  ),
  command: optional(
    Type.Array(Type.String(), {
      minItems: 1,
      description:
        "The program that runs the outside solver, and its arguments, one to an entry. No shell reads them. It reads the JSON file {problem}, and writes its table to {out}. Give this or file",
    }),
  ),
};

/** The key `solvers` of a testbed whose results have these columns. */
export function solversKey(
  columns: Quantity[],
  ownKeys: TProperties = {},
): TOptional<TUnsafe<SolverInput[]>> {
  const { units, lines } = tableKeys(columns);
  const solver = object(
    {
      name: text("The outside solver's name in the results", LIMITS.nameLength),
      ...resultSource,
      depends: texts(
        "A file or a folder",
        "All files and folders that the command's result depends on. With this key the result is cached until one changes. Defaults to no caching",
      ),
      timeout_s: optional(
        positive("How long the command may run before it is stopped. Defaults to 3600", 2e6),
      ),
      coarser: optional(
        object(
          {
            ...resultSource,
            units: {
              ...units,
              description:
                "The units that differ in the coarser table, such as a longer step. Defaults to the solver's",
            },
            lines: {
              ...lines,
              description: "The lines of the coarser table to read as rows. Defaults to the solver's",
            },
          },
          "The same solver's result at half the resolution or less. The difference between the two goes into its error bars. Defaults to none, which leaves its numerical error out",
        ),
      ),
      ...tableKeys(columns),
      partial_overlap: optional(
        flag(
          "Whether the table is meant to start or end far from the case, so that only the part that they share is compared. Defaults to false, and such a table then gets a question about its unit",
        ),
      ),
      ...ownKeys,
    },
    "An outside solver",
  );
  return optional(
    Type.Unsafe(
      Type.Array(solver, {
        maxItems: LIMITS.closures,
        description:
          "Outside solvers: other codes whose results are compared with the reference. Defaults to none",
      }),
    ),
  );
}

export type SharedInput = Static<TObject<typeof SHARED_KEYS>> & { solvers?: SolverInput[] };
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
      $schema: optional(
        Type.String({
          description:
            "The path of suite.schema.json, for completion in an editor. bulbcheck ignores it. Defaults to none",
        }),
      ),
      version: Type.Unsafe({ enum: [1], description: "The version of the suite format, which is 1" }),
      name: text("The name of the suite, and of its report folder and baseline", LIMITS.nameLength),
      description: optional(text("A line about the suite, shown in the report. Defaults to none")),
      testbed: optional(
        choice(
          testbeds,
          `The kind of problem: a supernova's bulb, or a periodic box. Defaults to ${testbeds[0]}`,
        ),
      ),
      defaults: optional({
        ...caseSchema,
        description:
          "The keys that all cases share. A case overrides them key by key, and null drops an inherited key. Defaults to none",
      }),
      cases: Type.Array(caseSchema, {
        minItems: 1,
        maxItems: LIMITS.cases,
        description: "The problems to solve, each with its own id",
      }),
    },
    "A bulbcheck suite",
  );
}
