import type { Certification } from "../compare/certify.ts";
import type { Comparator } from "../compare/comparator.ts";
import { errorBand } from "../compare/error-bar.ts";
import { resampled } from "../compare/outside/samples.ts";
import type { CaseResults } from "../compare/results.ts";
import { ladderSolves, referenceOf } from "../compare/results.ts";
import { last } from "../numerics/series.ts";
import { HELICITIES } from "../physics/species.ts";
import type { Samples } from "../tables/results.ts";
import type { DataTable } from "./arrow.ts";
import type { StoredShape } from "./shapes.ts";
import type { CaseSummary } from "./summary.ts";
export type Columns = DataTable["columns"];

/** Tables by name, each made when it is asked for. */
export type SolverTables = Record<string, () => DataTable>;

/** What storing a run needs of a testbed. */
export interface Tabulator<O = unknown, R extends CaseResults<O> = CaseResults<O>> extends StoredShape {
  /** The tables that a solver may have, but for the ladder's. */
  tableNames: string[];
  /** `certified` is given for the reference alone. */
  tablesOf(own: O, context: { results: R; certified?: Certification<O>; twin?: O }): SolverTables;
  /** Of a solve that failed on the way: its curves so far, and its last sound state. */
  tablesOfFailure(partial: O): SolverTables;
  /** The testbed's own entries in the metadata of a solver's tables. */
  metadataOf?(own: O): Record<string, string>;
  /** The columns that `curves` names, at the samples that the suite asked for. */
  curvesOf(own: O): Record<string, Float64Array>;
}

/** By the ending of a column's name. */
const UNITS: [RegExp, string][] = [
  [/_per_s$/, "1/s"],
  [/_per_cm$/, "1/cm"],
  [/_cm3$/, "1/cm3"],
  [/_(km|cm|ns|MeV|rad)$/, "$1"],
];

/** Units follow from the columns' names, but for those that `given` knows. */
export function tableOf(columns: Columns, given?: (column: string) => string | undefined): DataTable {
  const unitOf = (name: string): string => {
    const [ending, unit] = UNITS.find(([pattern]) => pattern.test(name)) ?? [/$/, "1"];
    return given?.(name) ?? name.slice(name.search(ending)).replace(ending, unit);
  };
  const units = Object.entries(columns).flatMap(([name, values]) =>
    Array.isArray(values) ? [] : [[name, unitOf(name)]],
  );
  return { columns, units: Object.fromEntries(units), metadata: {} };
}

export function forHelicities(columns: (label: string, helicity: number) => Columns): Columns {
  return Object.assign({}, ...HELICITIES.map(columns));
}

/** The reference's uncertainty in a series, point by point. Other solvers have none. */
export function band<O>(
  certified: Certification<O> | undefined,
  changes: (a: O, b: O) => Float64Array,
): Float64Array | undefined {
  return certified?.ladder && errorBand(certified.ladder, certified.onGrid.final !== "converged", changes);
}

/** The curves of every solve behind the reference, one after another. */
export function ladderTable(tabulator: Tabulator, results: CaseResults): DataTable {
  const solves = ladderSolves(results).flatMap(([{ label, observables, failure }]) =>
    observables && !failure ? [{ label, curves: tabulator.curvesOf(observables) }] : [],
  );
  const names = Object.keys(solves[0]?.curves ?? {});
  const joined = (name: string): Float64Array =>
    Float64Array.from(solves.flatMap(({ curves }) => [...curves[name]]));
  const table = tableOf({
    rung: solves.flatMap(({ label, curves }) => Array<string>(curves[names[0]].length).fill(label)),
    ...Object.fromEntries(names.map((name) => [name, joined(name)])),
  });
  return { ...table, metadata: { reference_rung: referenceOf(results).label } };
}

export function metricsTable(cases: CaseSummary[]): DataTable {
  const rows = cases.flatMap(({ id, metrics }) => metrics.map((row) => ({ id, ...row })));
  const table = tableOf({
    case: rows.map((row) => row.id),
    solver: rows.map((row) => row.solver),
    metric: rows.map((row) => row.metric),
    value: Float64Array.from(rows, (row) => row.value ?? Number.NaN),
    uncertainty: Float64Array.from(rows, (row) => row.uncertainty ?? Number.NaN),
    unit: rows.map((row) => row.unit),
    reference_status: rows.map((row) => row.reference_status),
  });
  return { ...table, units: { value: "see the unit column", uncertainty: "see the unit column" } };
}

/** An outside solver's curves at its own points, and each minus the reference where that reaches. */
export function outsideTable(
  { curves, trackOf }: Comparator,
  { x, y }: Samples,
  reference: unknown,
): DataTable {
  const track = reference ? trackOf(reference) : undefined;
  const theirs = track?.x.length ? resampled(track, x, 4).y : undefined;
  const isShared = (at: number): boolean => Boolean(track) && at <= last(track?.x ?? []) * (1 + 1e-5);
  const differences = curves.y.map((name) => [
    `${name}_difference`,
    y[name].map((value, i) => (theirs && isShared(x[i]) ? value - theirs[name][i] : Number.NaN)),
  ]);
  return tableOf({ [curves.x]: x, ...y, ...Object.fromEntries(differences) });
}
