import type { Certificate } from "../compare/certify.ts";
import type { Comparator } from "../compare/comparator.ts";
import type { Lookup } from "../compare/criterion.ts";
import type { Measurement } from "../compare/metric.ts";
import { formatNumber } from "../format.ts";
import type { AloneRow, CaseSummary } from "../store/summary.ts";
import type { Case, Testbeds } from "../suite/case.ts";
import type { Axis, Figure } from "./figure.ts";
import type { CaseData } from "./figures/case-data.ts";
import type { Methodical } from "./methods-wording.ts";

/** One column of a case's headline table. */
export interface Column {
  heading: string;
  /** In the terminal. A column without it is in the report alone. */
  plainHeading?: string;
  /** It goes in a second table, below the verdicts. */
  isApart?: boolean;
  cell(solver: string): Cell;
}

export interface Cell {
  value: Measurement | string | undefined;
  /** A word beside it in the report, and a footnote in the terminal. */
  remark?: { word: string; footnote: string };
}

export type Quantity = [label: string, of: (find: Lookup, solver: string) => number | null | undefined];

/** A table as text, which the terminal and the report share. */
export interface TextTable {
  header: string[];
  rows: string[][];
  /** The columns to align right. */
  numeric: number[];
}

/** What many cases say together. */
export interface Survey {
  /** What tells it from another survey with the same columns, such as "three flavours". */
  kind?: string;
  /** What follows "states" in a sentence, such as "on the sphere". */
  where?: string;
  lead: string;
  /** Of the table that has a row of `cells` for each closure. */
  header: string[];
  caption: string;
  closures: {
    name: string;
    /** Whether it was given only the states' projections on one axis. */
    projected?: true;
    cells: string[];
    /** The same by name, for a history or a script, and in a few words. */
    numbers: Record<string, number>;
    brief: string;
    worst: { id: string; finding: string; details: string }[];
  }[];
}

/** Takes a survey's states one at a time, and keeps little of each. */
export interface Tally<S> {
  add(item: S): void;
  result(): Survey;
}

export interface SurveyView<S> {
  tally(): Tally<S>;
  figures(cases: S[]): Figure[];
  /** Whether a state has a dot in those figures. */
  isDrawn(item: S): boolean;
  /** What the methods paragraph tells of a state besides its statuses. A number is one whose range it gives. */
  traitsOf(item: S): (boolean | number | undefined)[];
}

/** What the report and the terminal need of a testbed. A report is drawn from a run folder alone. */
export interface Presenter<C extends Case = Case, S extends CaseSummary = CaseSummary> {
  /** Of the main curves. `coordinate` is what their x is called. */
  axes: { x: Axis; y: Axis; coordinate: string };
  span(inputs: S["inputs"]): [from: number, to: number];
  /** What was understood of a case, for `validate`. */
  describeCase(item: C): string[];
  /** What the reference is, and how far it holds. */
  describeCertificate(certificate: S["certificate"]): string;
  headline(item: S): Column[];
  /** What an author should look at or try, where a closure differs from the reference. */
  nextStep(closure: S["solvers"][number], item: S): string;
  /** The built-in suites to try next, for a closure that was solved in this case. It can run in each of them. */
  furtherSuites?(inputs: S["inputs"]): string[];
  /** A sentence on what a closure's form keeps `verify` from testing, if it was solved in this case. */
  untested?(inputs: S["inputs"], closure: string): string | undefined;
  /** A few numbers for a closure's row in `verify`, by their headings. */
  numbersIn?(item: S, closure: string): Record<string, string> | undefined;
  /** What the cases that have such a row say of the closure together, in sentences. */
  sumUp?(cases: S[], closure: string): string[];
  /** `brief` asks for the main one alone, in a run of very many cases. */
  figures(data: CaseData<S>, brief: boolean): Figure[];
  /** The figures that show what is wrong with the one closure in `data`, the most telling first. `topic` is its worst test. */
  evidence(data: CaseData<S>, topic?: string): Figure[];
  /** What the ladder's solves vary, in words, and the columns of their table. */
  ladder: { varies(item: S): string; columns: [heading: string, key: string, digits: number][] };
  /** The errors to plot against the count of moments. */
  momentErrors: Quantity[];
  /** For a testbed whose cases can be so many that they get a summary. */
  surveyViewOf?(inputs: S["inputs"]): SurveyView<S>;
  /** Figures of the cases that have a section each, taken together. */
  acrossCases?(cases: S[]): Figure[];
  /** For a testbed in which `verify` gives a closure the reference's own moments. */
  aloneView?: {
    lead: string;
    /** What some cases add to that. */
    remarkOn?(cases: S[]): string;
    /** `plain` is for the terminal. */
    table(rows: AloneRow[], plain: boolean): TextTable;
    figures(data: CaseData<S>): Figure[];
  };
}

/** With the metrics, curves and criteria that it shows. */
export type Presenters = Testbeds<Presenter & Comparator & Methodical & { name: string }>;

/** The end of any certificate's description. */
export function describeReach(certificate: Certificate, unit: string): string[] {
  const { status, facets, [`pointwise_to_${unit}` as const]: pointwise } = certificate;
  return [
    ...(status !== "converged" && facets.onset === "converged" ? ["onset converged"] : []),
    ...(pointwise === null ? [] : [`point by point only up to ${formatNumber(pointwise, 3)} ${unit}`]),
  ];
}
