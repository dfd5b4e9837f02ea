// states/<case>.arrow: a row for each state of a case with `keep: summary`, with all that a later comparison needs.

import type { SolverSummary } from "../compare/assess.ts";
import { briefOf } from "../compare/assess.ts";
import type { Certificate } from "../compare/certify.ts";
import type { Comparator } from "../compare/comparator.ts";
import { type Measurement, metricsFor } from "../compare/metric.ts";
import { lookupIn } from "../compare/verdict.ts";
import { InputError } from "../errors.ts";
import { folderName } from "../files.ts";
import { orNull } from "../numerics/series.ts";
import { type Case, REFERENCE, type SolverKind, type Testbeds } from "../suite/case.ts";
import type { Packing } from "../suite/packed-states.ts";
import { type DataTable, numbers, texts } from "./arrow.ts";
import { batchesOf } from "./long-table.ts";
import type { CaseSummary, StatesFile } from "./summary.ts";

/** As much of a state's summary as its row holds. */
export interface StoredState extends Pick<CaseSummary, "id" | "inputs" | "metrics"> {
  certificate: Pick<Certificate, "status" | "scatter" | "method">;
  solvers: Pick<
    SolverSummary,
    "name" | "kind" | "state" | "failure" | "verdict" | "step_status" | "scatter"
  >[];
}

export type Packers = Testbeds<Pick<Comparator, "metrics" | "metricsOf"> & { packing?: Packing }>;

/** Which columns there are. The file keeps it, since a later release may have other metrics. */
type Layout = { name: string; kind: SolverKind; metrics: [name: string, unit: string][] }[];

/** What a stored path must look like, so that an edited one cannot lead out of its folder. */
export const STATES_PATH: RegExp = /^states\/[^./\\][^/\\]*\.arrow$/;

export const statesPath = (id: string): string => `states/${folderName(id)}.arrow`;

/** `cases` are some of the states of the case `item`. */
export function statesTable(testbeds: Packers, item: Case, cases: CaseSummary[]): DataTable {
  const testbed = testbeds(item);
  const packing = testbed.packing as Packing;
  const [columns, units] = [{} as DataTable["columns"], {} as DataTable["units"]];
  const text = <Row>(column: string, rows: Row[], of: (row: Row) => string | null | undefined): void => {
    columns[column] = rows.map((row) => of(row) ?? "");
  };
  const number = <Row>(
    column: string,
    rows: Row[],
    of: (row: Row) => number | null | undefined,
    unit = "",
  ): void => {
    columns[column] = Float64Array.from(rows, (row) => of(row) ?? Number.NaN);
    units[column] = unit || "1";
  };
  text("case", cases, ({ id }) => id);
  const packed = cases.map(({ inputs }) => packing.pack(inputs.problem));
  for (const [k, [column, unit]] of Object.entries(packing.columnsOf(item.problem)).entries())
    number(column, packed, (row) => row[k], unit);
  text("reference_status", cases, ({ certificate }) => certificate.status);
  text("reference_method", cases, ({ certificate }) => certificate.method);
  number("reference_scatter", cases, ({ certificate }) => certificate.scatter);
  text("unmet_expectations", cases, ({ expectations }) =>
    expectations
      .flatMap(({ outcome, solver, metric }) => (outcome === "held" ? [] : `${solver} ${metric} ${outcome}`))
      .join("; "),
  );
  const layout: Layout = cases[0].solvers.map(({ name, kind }) => ({
    name,
    kind,
    metrics: metricsFor(testbed.metricsOf?.(item) ?? testbed.metrics, kind).map(({ name, unit }) => [
      name,
      unit,
    ]),
  }));
  const lookups = cases.map(({ metrics }) => lookupIn(metrics));
  for (const [k, { name, metrics }] of layout.entries()) {
    const own = cases.map(({ solvers }) => solvers[k]);
    for (const key of ["state", "verdict", "step_status"] as const)
      text(`${name}.${key}`, own, (solver) => solver[key]);
    text(`${name}.finding`, own, briefOf);
    text(`${name}.failure`, own, ({ failure }) => failure && JSON.stringify(failure));
    number(`${name}.scatter`, own, ({ scatter }) => scatter);
    for (const [metric, unit] of metrics) {
      const [column, rows] = [`${name}.${metric}`, lookups.map((find) => find(name, metric))];
      number(column, rows, (row) => row?.value, unit);
      number(`${column}.uncertainty`, rows, (row) => row?.uncertainty, unit);
      number(`${column}.numerical`, rows, (row) => row?.numerical, unit);
      text(`${column}.status`, rows, (row) => row?.reference_status);
    }
  }
  return { columns, units, metadata: { case: item.id, layout: JSON.stringify(layout) } };
}

/** Reads the table that a summary or a baseline names. `file` is its whole path. */
export class StoredStates {
  constructor(
    private readonly testbeds: Packers,
    readonly entry: StatesFile,
    readonly file: string,
  ) {}

  *ids(): Generator<string> {
    for (const table of this.batches(["case"])) yield* texts(table, "case");
  }

  /** The states in their order. A row that is not wanted costs little. */
  *states(isWanted?: (id: string, index: number) => boolean): Generator<StoredState> {
    let index = 0;
    for (const table of this.batches()) {
      const stateAt = this.readerOf(table);
      for (const [i, id] of texts(table, "case").entries())
        if (isWanted?.(id, index++) ?? true) yield stateAt(i);
    }
  }

  private *batches(only?: string[]): Generator<DataTable> {
    const fault = (): InputError =>
      new InputError(
        `${this.file} is not the table of ${this.entry.id} that its JSON file names. Restore the two together, or make them again.`,
      );
    let rows = 0;
    for (const table of batchesOf(this.file, only)) {
      if (table.metadata.run !== this.entry.run || table.metadata.case !== this.entry.id) throw fault();
      rows += texts(table, "case").length;
      yield table;
    }
    if (rows !== this.entry.states) throw fault();
  }

  private readerOf(table: DataTable): (row: number) => StoredState {
    const { inputs } = this.entry;
    const packing = this.testbeds(inputs).packing as Packing;
    const text = (column: string): string[] => texts(table, column);
    const number = (column: string): Float64Array => numbers(table, column);
    const solvers = (JSON.parse(table.metadata.layout) as Layout).map(({ name, kind, metrics }) => ({
      name,
      kind,
      words: ["state", "failure", "verdict", "step_status"].map((key) => text(`${name}.${key}`)),
      scatter: number(`${name}.scatter`),
      metrics: metrics.map(([metric, unit]) => ({
        metric,
        unit,
        values: ["", ".uncertainty", ".numerical"].map((part) => number(`${name}.${metric}${part}`)),
        statuses: text(`${name}.${metric}.status`),
      })),
    }));
    const packed = Object.keys(packing.columnsOf(inputs.problem)).map(number);
    return (i) =>
      ({
        id: text("case")[i],
        inputs: {
          ...inputs,
          problem: packing.unpack(
            inputs.problem,
            packed.map((column) => column[i]),
          ).problem,
        },
        certificate: {
          status: text("reference_status")[i],
          method: text("reference_method")[i] || REFERENCE,
          scatter: orNull(number("reference_scatter")[i]),
        },
        solvers: solvers.map(({ name, kind, words: [state, failure, verdict, steps], scatter }) => ({
          name,
          kind,
          state: state[i],
          failure: failure[i] ? JSON.parse(failure[i]) : null,
          verdict: verdict[i] || null,
          step_status: steps[i],
          scatter: orNull(scatter[i]),
        })),
        // A metric without a status was not measured, as when its solver failed.
        metrics: solvers.flatMap(({ name: solver, metrics }) =>
          metrics
            .filter(({ statuses }) => statuses[i])
            .map(({ metric, unit, values: [value, uncertainty, numerical], statuses }) => ({
              solver,
              metric,
              value: orNull(value[i]),
              unit,
              uncertainty: orNull(uncertainty[i]),
              reference_status: statuses[i] as Measurement["reference_status"],
              numerical: orNull(numerical[i]),
            })),
        ),
      }) as StoredState;
  }
}
