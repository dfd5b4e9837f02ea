import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { SolverSummary } from "../compare/assess.ts";
import type { Measurement, Status } from "../compare/metric.ts";
import { type Curve, rounded, thinCurve } from "../compare/thinning.ts";
import { InputError } from "../errors.ts";
import { sha256 } from "../hash.ts";
import { numbers } from "./arrow.ts";
import { readVersionedJson, withLock, writeAtomically } from "./files.ts";
import { type Run, solverTable } from "./run-folder.ts";
import { type CaseInputs, FORMAT_VERSION, type Versions } from "./summary.ts";

export interface SolverRecord extends Pick<SolverSummary, "name" | "state" | "failure" | "scatter"> {
  /** The reference's certificate, or a closure's step check. */
  status: Status;
  /** The thinned luminosity ratios, nu and nubar. */
  curves: Curve[] | null;
}

/** As much of one case's results as a later comparison needs. */
export interface CaseRecord {
  id: string;
  /** With each long column of a table replaced by its hash. */
  inputs: CaseInputs;
  solvers: SolverRecord[];
  metrics: Measurement[];
}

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
}

const CURVE_BUCKETS = 75;
const LONG_COLUMN = 8;

/** Inputs small enough for git. Hashes are of nine digits, so that the last bits do not count. */
export function compactInputs(inputs: CaseInputs): CaseInputs {
  const hashed = (_: string, value: unknown): unknown =>
    Array.isArray(value) && value.length > LONG_COLUMN && typeof value[0] === "number"
      ? `${value.length} values, hash ${sha256(value.map((entry) => entry.toPrecision(9)).join()).slice(0, 12)}`
      : value;
  return JSON.parse(JSON.stringify(inputs, hashed));
}

export function recordsOf(run: Run): CaseRecord[] {
  return run.summary.cases.map(({ id, inputs, solvers, certificate, metrics }) => ({
    id,
    inputs: compactInputs(inputs),
    solvers: solvers.map(({ name, kind, state, failure, scatter, step_status }) => {
      const radial = solverTable(run, id, name, "radial");
      const curve = (column: string): Curve[] =>
        radial ? [thinCurve(numbers(radial, "r_km"), numbers(radial, column), CURVE_BUCKETS, 5)] : [];
      const checks =
        kind === "reference"
          ? { status: certificate.status, scatter: certificate.scatter }
          : { status: step_status, scatter };
      return {
        name,
        state,
        failure,
        ...checks,
        curves: radial ? ["lum_ratio_nu", "lum_ratio_nubar"].flatMap(curve) : null,
      };
    }),
    metrics: metrics.map((row) => ({
      ...row,
      uncertainty: row.uncertainty && rounded(row.uncertainty, 3),
      numerical: row.numerical && rounded(row.numerical, 3),
    })),
  }));
}

/** A baseline is a folder with baseline.json in it. A replaced one can be named by its own file. */
export function baselineFile(location: string): string {
  return location.endsWith(".json") ? location : join(location, "baseline.json");
}

export function readBaseline(location: string): Baseline {
  const path = baselineFile(location);
  if (!existsSync(path))
    throw new InputError(
      `There is no baseline at ${path}. Make one with bulbcheck bless, or name one with --baseline.`,
    );
  const baseline = readVersionedJson<Baseline>(path, "bulbcheck-baseline");
  const isNumber = (value: unknown): boolean => value === null || typeof value === "number";
  const wholeCase = (record: CaseRecord): boolean =>
    ["problem", "reference", "moments", "compare", "closures"].every(
      (key) => record?.inputs?.[key as keyof CaseInputs],
    ) &&
    Array.isArray(record.solvers) &&
    Array.isArray(record.metrics) &&
    record.metrics.every((row) => isNumber(row?.value) && isNumber(row.numerical)) &&
    record.solvers.every(
      (solver) => solver?.state !== "solved" || record.metrics.some((row) => row.solver === solver.name),
    );
  if (
    !Array.isArray(baseline.cases) ||
    !baseline.cases.length ||
    !baseline.cases.every(wholeCase) ||
    !baseline.versions
  ) {
    throw new InputError(
      `${path} is damaged: parts of it are missing. Restore it from git or from its previous/ folder, or bless again.`,
    );
  }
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

/** Returns where the baseline that it replaces is kept, if there was one. */
export function writeBaseline(
  folder: string,
  content: Omit<Baseline, "format" | "format_version">,
): Promise<string | null> {
  const path = join(folder, "baseline.json");
  return withLock(path, () => {
    let kept: string | null = null;
    if (existsSync(path)) {
      kept = join(folder, "previous", `replaced-${content.created.replace(/[-:.]/g, "")}.json`);
      writeAtomically(kept, readFileSync(path));
    }
    writeAtomically(
      path,
      `${layOut({ format: "bulbcheck-baseline", format_version: FORMAT_VERSION, ...content })}\n`,
    );
    return kept;
  });
}
