import { byTestbed, type Case, type CaseInputs, type OutsideSolver, type Testbeds } from "../suite/case.ts";
import type { Samples } from "../tables/results.ts";
import type { Certificate, Certifier } from "./certify.ts";
import type { Contestants, Criterion, Lookup } from "./criterion.ts";
import type { Metric, Metrics } from "./metric.ts";
import type { OutsideReading } from "./outside/reading.ts";
import type { CaseResults } from "./results.ts";
/** The curves that a baseline keeps, for neutrinos and antineutrinos, as a solver's table holds them. */
export interface Curves {
  table: string;
  x: string;
  unit: string;
  y: [nu: string, nubar: string];
}

export interface InputChange {
  /** Dotted keys. */
  path: string;
  before: unknown;
  after: unknown;
  /** How to undo it, where that is not plain. */
  remedy?: string;
}

/** What a testbed finds of one solver, beyond its metrics. */
export interface Review {
  /** The testbed's own entries in the solver's summary. */
  entries?: object;
  /** Why no grid at hand can resolve this solver. Nothing that it evolved then counts as converged. */
  unresolved?: string;
  /** A few words that explain its errors, and so stand for them in a table. */
  brief?: string;
  /** A few words that limit what its verdict shows. They follow the brief finding wherever that goes. */
  caveat?: string;
  /** Findings that do not bear on the verdict. */
  remarks?: string[];
}

/** What a comparison needs of a testbed. It sees solutions and numbers, and never runs a closure. */
export interface Comparator<C extends Case = Case, O = unknown, R extends CaseResults<O> = CaseResults<O>>
  extends Certifier<C, O, R> {
  metrics: Metrics<O, C["compare"]>;
  /** The span of the values that a metric can take. */
  rangeOf(metric: Metric, inputs: CaseInputs<C>): number;
  /** What verdicts and scores rest on. */
  criteria: Criterion<CaseInputs<C>>[];
  /** Names a kind of case that has criteria of its own, and so is ranked apart. */
  divisionOf?(inputs: CaseInputs<C>): string | undefined;
  /** For a kind of case that has fewer metrics, or measures them in its own way. */
  metricsOf?(item: C): Metrics<O, C["compare"]>;
  /** The errors behind the criteria. */
  headlineMetrics: readonly string[];
  /** The rows that stand for solvers in a contest. */
  contestants(find: Lookup, inputs: CaseInputs<C>): Contestants;
  /** What `finerGrid` refines, in words. */
  gridName(item: C): string;
  reviewSolver(item: C, results: R, solver: string): Review;
  /** One of its own solves at all its points, in the columns that an outside solver may give. */
  trackOf(solve: O): Samples;
  readOutside(
    item: C,
    tables: [own: Samples, coarser?: Samples],
    reference: O,
    solver?: OutsideSolver,
  ): OutsideReading<CaseInputs<C>>;
  /** What is unphysical in a solver's metrics. */
  violations(find: Lookup, solver: string): string[];
  /** What a reader of a case's results should know. */
  notesOn?(item: C, results: R, certificate: Certificate): string[];
  curves: Curves;
  /** The largest value that each of those curves can physically take. The least is 0. */
  ratioCeilings(inputs: CaseInputs<C>): number[];
  /** How far an average of a chaotic solve usually scatters. */
  usualScatter(metric: Metric, inputs: CaseInputs<C>): number;
  /** Whether an input that a baseline lacks is a user's choice, and not a default that a later release writes out. */
  isChosen?(path: string, value: unknown): boolean;
  /** The changes between two problems, less those of inputs that follow from others, in the keys that a user wrote. */
  asWritten?(changes: InputChange[], before: C["problem"], after: C["problem"]): InputChange[];
}

/** The tests of one case. */
export function criteriaFor(
  comparator: Comparator,
  { inputs, certificate }: { inputs: CaseInputs; certificate: Certificate },
): Comparator["criteria"] {
  const division = comparator.divisionOf?.(inputs);
  return comparator.criteria.filter(
    (own) => own.division === division && (own.appliesTo?.(inputs, certificate) ?? true),
  );
}

/** Cases in a group for each testbed, and within it for each division. */
export function byDivision<Item extends { inputs: CaseInputs }>(
  comparators: Testbeds<Pick<Comparator, "divisionOf">>,
  cases: Item[],
): { testbed?: string; division?: string; cases: Item[] }[] {
  return byTestbed(cases).flatMap((group) => {
    const { testbed } = group[0].inputs;
    const divisions = group.map(({ inputs }) => comparators(inputs).divisionOf?.(inputs));
    return [...new Set(divisions)].map((division) => ({
      ...(testbed && { testbed }),
      ...(division && { division }),
      cases: group.filter((_, i) => divisions[i] === division),
    }));
  });
}
