// The types of what is read back from baselines and summaries, which people edit and merge. Keys that are
// not named here are let through, so that a later release can add some.

import { createRequire } from "node:module";
import type * as TypeBox from "@sinclair/typebox";
import type * as TypeBoxErrors from "@sinclair/typebox/errors";
import { InputError } from "../errors.ts";
import { HELICITIES } from "../physics/species.ts";
import type { OfTestbed, Testbeds } from "../suite/case.ts";
import { isMapping } from "../suite/merge.ts";
import { STATES_PATH } from "./states-table.ts";

type Kind = "baseline" | "run";
type Shape = TypeBox.TSchema;

/** What reading a stored case needs of its testbed. */
export interface StoredShape {
  /** The numbers of a problem that comparisons and reports read, by the dotted path of the mapping that holds them. */
  requiredInputs: Record<string, string[]>;
}

/** Finds nothing for a testbed that this version lacks. */
export type StoredShapes = Testbeds<StoredShape | undefined>;

const SHOWN = 5;
/** TypeBox is slow to load, and most commands read neither kind of file. */
const load = createRequire(import.meta.url);

function shapes(isSummarised: boolean): Record<Kind, Shape> {
  const { Type } = load("@sinclair/typebox") as typeof TypeBox;
  const [object, optional] = [Type.Object.bind(Type), Type.Optional.bind(Type)];
  const text = Type.String({ description: "text" });
  const number = Type.Number({ description: "a number" });
  const size = Type.Number({ minimum: 0, description: "a number, zero or more" });
  const flag = Type.Boolean({ description: "true or false" });
  const list = (item: Shape, minItems = 0): Shape =>
    Type.Array(item, { minItems, description: minItems ? "a list with entries" : "a list" });
  const mapping = (value: Shape): Shape => Type.Record(Type.String(), value);
  const orNull = (shape: Shape): Shape =>
    Type.Union([shape, Type.Null()], {
      description: `${shape.description ?? "a mapping"}, or null`,
      nullable: true,
    });
  const oneOf = (...words: (string | number)[]): Shape =>
    Type.Union(
      words.map((word) => Type.Literal(word)),
      { description: `one of ${words.join(", ")}` },
    );
  const all = (shape: Shape, ...keys: string[]): Record<string, Shape> =>
    Object.fromEntries(keys.map((key) => [key, shape]));

  const status = oneOf("converged", "statistical", "unconverged", "unchecked");
  const date = Type.String({ pattern: "^\\d{4}-\\d\\d-\\d\\d[T ]", description: "an ISO 8601 date" });
  const versions = object({
    ...all(text, "bulbcheck", "code"),
    commit: orNull(text),
    bulbcheck_commit: optional(orNull(text)),
  });
  const failure = orNull(object(all(text, "cause", "message")));
  const curves = orNull(list(object({ x: list(number), y: list(orNull(number)) })));
  const solver = {
    name: text,
    state: oneOf("solved", "failed", "not applicable"),
    failure,
    scatter: orNull(size),
  };
  const record = {
    id: text,
    inputs: object({
      testbed: optional(text),
      problem: object({}),
      reference: object({ accuracy: size }),
      moments: object({}),
      compare: object({ agreement: mapping(size) }),
      closures: list(object({ name: text, params: mapping(number) })),
      tolerances: mapping(size),
    }),
    metrics: list(
      object({
        ...all(text, "solver", "metric", "unit"),
        value: orNull(number),
        ...all(orNull(size), "uncertainty", "numerical"),
        reference_status: status,
      }),
    ),
  };
  const stretch = object({ x: list(number), y: list(list(orNull(number))), share: size });
  const regression = object({
    against: object({ label: text, created: date, commit: orNull(text) }),
    passed: flag,
    solvers: list(
      object({
        ...all(text, "case", "solver", "change"),
        compared: size,
        states: optional(size),
        guard: optional(
          object({
            metrics: size,
            unguarded: list(text),
            envelope: optional(flag),
            curves: orNull(object({ to: number, share: size })),
          }),
        ),
        moved: list(
          object({
            ...all(text, "metric", "change"),
            ...all(orNull(number), "before", "after"),
            tolerance: size,
          }),
        ),
        remarks: list(text),
        old_curves: curves,
      }),
    ),
  });
  const standing = object({
    closure: text,
    score: orNull(number),
    score_uncertainty: optional(orNull(size)),
    ...all(size, "rank", "wins", "losses", "inconclusive", "agrees", "differs", "not_applicable", "failed"),
    errors: optional(mapping(orNull(object(all(size, "mean", "worst"))))),
    held_out: optional(orNull(object({ score: orNull(number), cases: list(text) }))),
  });
  const repeatable = Type.Record(Type.String({ pattern: "^repeatable_to_" }), orNull(number));
  const caseSummary = object({
    ...record,
    notes: list(text),
    certificate: object({
      status,
      facets: mapping(status),
      scatter: orNull(size),
      advice: list(text),
      rungs: list(object({ label: text })),
    }),
    solvers: list(
      Type.Intersect([
        repeatable,
        object({ ...solver, kind: text, verdict: orNull(text), findings: list(text), step_status: status }),
      ]),
      1,
    ),
    expectations: list(
      object({
        ...all(text, "solver", "metric", "reason"),
        outcome: oneOf("held", "broken", "inconclusive"),
      }),
    ),
  });
  const tables = list(
    object({
      ...all(text, "id", "run"),
      states: size,
      inputs: record.inputs,
      path: Type.String({ pattern: STATES_PATH.source, description: "an Arrow file under states/" }),
    }),
    1,
  );
  const survey = object({
    ...all(text, "lead", "caption"),
    states: size,
    ...all(list(text), "header", "cases"),
    figures: list(object({})),
    closures: list(
      object({
        ...all(text, "name", "brief"),
        cells: list(text),
        numbers: mapping(orNull(number)),
        worst: list(object(all(text, "id", "finding", "details"))),
      }),
    ),
  });
  const group = object({
    ...all(size, "states", "after"),
    example: caseSummary,
    first: list(Type.Tuple([text, size])),
  });
  return {
    baseline: object({
      ...all(text, "suite", "reason"),
      created: date,
      forced: list(text),
      versions,
      cases: list(
        object({
          ...record,
          ratio_ceilings: optional(list(orNull(number))),
          solvers: list(
            object({ ...solver, status, curves, certified: optional(status), stretch: optional(stretch) }),
            1,
          ),
        }),
        isSummarised ? 0 : 1,
      ),
      summarised: optional(object({ tables })),
    }),
    run: object({
      id: text,
      created: date,
      suite: object({
        name: text,
        description: orNull(text),
        ...all(optional(list(text)), "notes", "left_out"),
        more_left_out: optional(size),
      }),
      versions,
      timings: mapping(size),
      exit_code: oneOf(0, 1, 3),
      leaderboard: list(standing),
      cases: list(caseSummary),
      summarised: optional(object({ tables, groups: list(group, 1), surveys: list(survey, 1) })),
      verification: optional(
        object({
          closure: text,
          properties: list(object({ name: text, holds: flag })),
          alone: list(object({ ...all(text, "case", "solver"), failure })),
          skipped: optional(list(object(all(text, "testbed", "reason")))),
          scores: list(object({ ...all(text, "case", "metric"), against: mapping(text) })),
        }),
      ),
      regression: optional(regression),
      sources: optional(
        orNull(
          object({
            files: list(object({ ...all(text, "path", "role", "sha256"), bytes: size })),
            not_kept: list(object({ ...all(text, "what", "why"), path: optional(text) })),
          }),
        ),
      ),
      tables: list(text),
    }),
  };
}

function fault(value: unknown, wanted: string): string {
  const shown = typeof value === "number" ? String(value) : JSON.stringify(value)?.slice(0, 40);
  return shown ? `is ${shown}, but must be ${wanted}` : "is missing";
}

/** The first fault at each place. Within a value that may be null, it is the fault of the part that is wrong. */
function typeFaults(
  errors: Iterable<TypeBoxErrors.ValueError>,
  faults = new Map<string, string>(),
): string[] {
  for (const { path, value, schema, errors: inner } of errors) {
    if (faults.size >= SHOWN) break;
    // The parts of an intersection have spoken for it.
    if (schema.allOf) continue;
    if (schema.nullable && typeof value === "object") typeFaults(inner[0], faults);
    else if (!faults.has(path)) {
      const place = path
        .slice(1)
        .replace(/\/(\d+)/g, "[$1]")
        .replaceAll("/", ".");
      faults.set(path, `${place} ${fault(value, schema.description ?? "a mapping")}`);
    }
  }
  return [...faults.values()];
}

interface StoredCase {
  id: string;
  inputs: OfTestbed & { problem: object };
  solvers: { name: string; state: string; stretch?: { x: unknown[]; y: unknown[][] } }[];
  metrics: { solver: string; metric: string }[];
}

function problemFaults(cases: StoredCase[], testbeds: StoredShapes): string[] {
  return cases.flatMap(({ inputs }, i) => {
    const shape = testbeds(inputs);
    if (!shape)
      return [`cases[${i}].inputs.testbed is ${JSON.stringify(inputs.testbed)}, which this version lacks`];
    const at = (part: string, key: string): unknown =>
      [...part.split("."), key].reduce<unknown>(
        (inner, step) => (isMapping(inner) ? inner[step] : undefined),
        inputs.problem,
      );
    return Object.entries(shape.requiredInputs).flatMap(([part, keys]) =>
      keys
        .filter((key) => !Number.isFinite(at(part, key)))
        .map((key) => `cases[${i}].inputs.problem.${part}.${key} ${fault(at(part, key), "a number")}`),
    );
  });
}

/** What a bad merge leaves: entries that are there twice, or not at all. */
function entryFaults(cases: StoredCase[]): string[] {
  const repeats = <Entry>(where: string, entries: Entry[], nameOf: (entry: Entry) => string): string[] => {
    const seen = new Set<string>();
    return entries
      .map(nameOf)
      .filter((name) => seen.size === seen.add(name).size)
      .map((name) => `${where} has ${name} twice`);
  };
  return [
    ...repeats("cases", cases, ({ id }) => id),
    ...cases.flatMap(({ id, solvers, metrics }) => [
      ...repeats(`the case ${id}`, solvers, ({ name }) => name),
      ...repeats(`the case ${id}`, metrics, ({ solver, metric }) => `${metric} of ${solver}`),
      ...solvers
        .filter(({ name, state }) => state === "solved" && !metrics.some(({ solver }) => solver === name))
        .map(({ name }) => `the case ${id} has no metrics of ${name}`),
      ...solvers
        .filter(
          ({ stretch }) =>
            stretch &&
            (stretch.y.length !== HELICITIES.length ||
              stretch.y.some(({ length }) => length !== stretch.x.length)),
        )
        .map(({ name }) => `in the case ${id}, the stretch of ${name} lacks values`),
    ]),
  ];
}

/** Refuses a file with a part that is missing or of the wrong type, naming the part. */
export function requireShape(
  path: string,
  kind: Kind,
  testbeds: StoredShapes,
  value: { cases: StoredCase[] },
  remedy: string,
): void {
  const { Errors } = load("@sinclair/typebox/errors") as typeof TypeBoxErrors;
  const wrong = typeFaults(Errors(shapes("summarised" in value)[kind], value));
  const faults = wrong.length
    ? wrong
    : [...problemFaults(value.cases, testbeds), ...entryFaults(value.cases)].slice(0, SHOWN);
  if (faults.length) throw new InputError(`${path} is damaged: ${faults.join("; ")}. ${remedy}`);
}
