import { existsSync, mkdirSync, readFileSync, renameSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import type { SolverSummary } from "../compare/assess.ts";
import type { Comparator, Curves } from "../compare/comparator.ts";
import { REPEATABLE } from "../compare/convergence.ts";
import type { CaseRecord, Stretch } from "../compare/records.ts";
import { type Curve, rounded, thinCurve } from "../compare/thinning.ts";
import { guardedEnd } from "../compare/tolerance.ts";
import { InputError, unlessThrown } from "../errors.ts";
import { withLock, writeAtomically } from "../files.ts";
import { sha256 } from "../hash.ts";
import type { Versions } from "../run/versions.ts";
import type { CaseInputs, Testbeds } from "../suite/case.ts";
import { type DataTable, numbers } from "./arrow.ts";
import { FORMAT_VERSION, readVersionedJson } from "./format-version.ts";
import { type Run, solverTable } from "./run-folder.ts";
import type { StoredShapes } from "./shapes.ts";
import { requireShape } from "./shapes.ts";
import { STATES_PATH, type StoredState, statesPath } from "./states-table.ts";
import type { StatesFile } from "./summary.ts";

export interface Baseline {
  format: "bulbcheck-baseline";
  format_version: number;
  suite: string;
  reason: string;
  created: string;
  /** What was wrong with the run, if it was blessed by force. */
  forced: string[];
  versions: Versions;
  cases: CaseRecord[];
  /** The cases with `keep: summary`, whose records are in Arrow files beside this one. */
  summarised?: { tables: StatesFile[] };
}

const CURVE_BUCKETS = 75;
const LONG_COLUMN = 8;
const STRETCH_POINTS = 40;
/** Two points this close, as a share of the curves' length, are the same. A change of unit may round them apart. */
const SAME_POINT = 1e-9;

/** Inputs small enough for git. Hashes are of nine digits, so that the last bits do not count. */
export function compactInputs(inputs: CaseInputs): CaseInputs {
  const hashed = (_: string, value: unknown): unknown =>
    Array.isArray(value) && value.length > LONG_COLUMN && typeof value[0] === "number"
      ? `${value.length} values, hash ${sha256(value.map((entry) => entry.toPrecision(9)).join()).slice(0, 12)}`
      : value;
  return JSON.parse(JSON.stringify(inputs, hashed));
}

/** `wanted` are an earlier record's points. Without them, they are spread evenly over what is repeatable. */
function stretchOf(
  curves: Curves,
  table: DataTable,
  repeatableTo: number | null | undefined,
  wanted?: number[],
): Stretch {
  const x = Array.from(numbers(table, curves.x), (value) => Number(value.toPrecision(12)));
  const y = curves.y.map((column) => numbers(table, column));
  const first = Math.max(0, y[0].findIndex(Number.isFinite));
  const [start, end] = [x[first], x[x.length - 1]];
  const to = repeatableTo === undefined ? start : guardedEnd(start, end, repeatableTo);
  const steps = x.findLastIndex((value) => value <= to) - first;
  const count = Math.max(0, Math.min(STRETCH_POINTS, steps));
  const indexOf = (at: number): number =>
    x.findIndex((own) => Math.abs(own - at) <= SAME_POINT * (end - x[0]));
  const shared = wanted?.filter((at) => indexOf(at) >= 0);
  const indices =
    shared?.map(indexOf) ??
    Array.from({ length: count }, (_, k) => first + Math.round(((k + 1) * steps) / count));
  return {
    x: shared ?? indices.map((i) => x[i]),
    y: y.map((curve) => indices.map((i) => rounded(curve[i], 8))),
    share: indices.length
      ? Number(((x[indices[indices.length - 1]] - start) / (end - start)).toPrecision(3))
      : 0,
  };
}

/** For a comparison with `earlier` records, the curves are read at those records' points. */
export function recordsOf(
  testbeds: Testbeds<Pick<Comparator, "curves" | "ratioCeilings">>,
  run: Run,
  earlier: CaseRecord[] = [],
): CaseRecord[] {
  const before = new Map(earlier.map((record) => [record.id, record]));
  return run.summary.cases.map((item) =>
    recordOf(
      testbeds,
      item,
      (solver, table) => solverTable(run, item.id, solver, table),
      before.get(item.id),
    ),
  );
}

/** `tableOf` is for a case that has curves. */
export function recordOf(
  testbeds: Testbeds<Pick<Comparator, "curves" | "ratioCeilings">>,
  { id, inputs, solvers, certificate, metrics }: StoredState,
  tableOf?: (solver: string, table: string) => DataTable | undefined,
  earlier?: CaseRecord,
): CaseRecord {
  return {
    id,
    inputs: compactInputs(inputs),
    ratio_ceilings: testbeds(inputs)
      .ratioCeilings(inputs)
      .map((ceiling) => rounded(ceiling, 6)),
    solvers: solvers.map((solver) => {
      const { name, kind, state, failure, scatter, step_status } = solver;
      const { curves } = testbeds(inputs);
      const said = (solver as SolverSummary)[`repeatable_to_${curves.unit}`];
      // A solve that failed on the way has curves up to there, which are no result to guard.
      const table = state === "solved" ? tableOf?.(name, curves.table) : undefined;
      const curve = (column: string): Curve[] =>
        table ? [thinCurve(numbers(table, curves.x), numbers(table, column), CURVE_BUCKETS, 5)] : [];
      const checks =
        kind === "reference"
          ? {
              status: step_status === "unchecked" ? certificate.status : step_status,
              certified: certificate.status,
              scatter: certificate.scatter,
              method: certificate.method,
            }
          : { status: step_status, scatter };
      // A solve that does not say where it stops repeating is taken whole, unless it is known to be noisy.
      const quiet = ["converged", "unchecked"].includes(checks.status) && (checks.scatter ?? 0) <= REPEATABLE;
      const repeatableTo = said === undefined && quiet ? null : said;
      const wanted = earlier?.solvers.find((old) => old.name === name);
      return {
        name,
        state,
        failure,
        ...checks,
        curves: table ? curves.y.flatMap(curve) : null,
        stretch: table && stretchOf(curves, table, repeatableTo, wanted?.stretch?.x),
      };
    }),
    metrics: metrics.map((row) => ({
      ...row,
      uncertainty: row.uncertainty && rounded(row.uncertainty, 3),
      numerical: row.numerical && rounded(row.numerical, 3),
    })),
  };
}

/** A baseline is a folder with baseline.json in it. A replaced one can be named by its own file. */
export function baselineFile(location: string): string {
  const isFile = existsSync(location) ? !statSync(location).isDirectory() : location.endsWith(".json");
  return isFile ? location : join(location, "baseline.json");
}

export function openBaseline(location: string, shapes: StoredShapes): Baseline {
  const path = baselineFile(location);
  if (!existsSync(path))
    throw new InputError(
      `There is no baseline at ${path}. Make one with bulbcheck bless, or name one with --baseline.`,
    );
  const baseline = readVersionedJson<Baseline>(path, "bulbcheck-baseline");
  requireShape(
    path,
    "baseline",
    shapes,
    baseline,
    "Restore it from git or from its previous/ folder, or bless again.",
  );
  return baseline;
}

/** One line for each metric and each solver, so that a diff reads well. */
function layOut(value: unknown, depth = 0, key = ""): string {
  const flat = depth === 4 || typeof value !== "object" || value === null || key === "versions";
  if (flat) return JSON.stringify(value);
  const list = Array.isArray(value);
  const indent = "  ".repeat(depth + 1);
  const lines = Object.entries(value)
    .filter(([, item]) => item !== undefined)
    .map(
      ([name, item]) =>
        `\n${indent}${list ? "" : `${JSON.stringify(name)}: `}${layOut(item, depth + 1, name)}`,
    );
  return `${list ? "[" : "{"}${lines.join(",")}${lines.length ? `\n${indent.slice(2)}` : ""}${list ? "]" : "}"}`;
}

/** The tables of states that a baseline's file names. A damaged one names none. */
function tablesNamedIn(path: string): string[] {
  return unlessThrown(() => {
    const { summarised } = JSON.parse(readFileSync(path, "utf8")) as Baseline;
    return (summarised?.tables ?? []).map(({ path }) => path).filter((own) => STATES_PATH.test(own));
  }, []);
}

/**
 * Returns where the baseline that it replaces is kept, if there was one. `staged` has a file from `withStaging` for
 * each of the tables of states. Those take new names, so that the earlier baseline is whole until it is replaced.
 */
export function writeBaseline(
  folder: string,
  content: Omit<Baseline, "format" | "format_version" | "summarised">,
  staged: { entry: StatesFile; file: string }[] = [],
): Promise<string | null> {
  const stamp = content.created.replace(/[-:.]/g, "");
  const move = (from: string, to: string): void => {
    mkdirSync(dirname(to), { recursive: true });
    renameSync(from, to);
  };
  return withLock(join(folder, "baseline.json"), (path) => {
    const kept = existsSync(path) ? join(folder, "previous", `replaced-${stamp}.json`) : null;
    const replaced = tablesNamedIn(path).filter((own) => existsSync(join(folder, own)));
    if (kept) writeAtomically(kept, readFileSync(path));
    const tables = staged.map(({ entry, file }) => {
      const own = statesPath(`${entry.id}-${stamp}`);
      move(file, join(folder, own));
      return { ...entry, inputs: compactInputs(entry.inputs), path: own };
    });
    const summarised = tables.length ? { tables } : undefined;
    writeAtomically(
      path,
      `${layOut({ format: "bulbcheck-baseline", format_version: FORMAT_VERSION, ...content, summarised })}\n`,
    );
    for (const own of replaced) move(join(folder, own), join(folder, "previous", own));
    return kept;
  });
}
