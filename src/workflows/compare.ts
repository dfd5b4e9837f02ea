import { randomUUID } from "node:crypto";
import { dirname, relative, sep } from "node:path";
import { type Assessment, assessCase } from "../compare/assess.ts";
import { certify } from "../compare/certify.ts";
import { rankByTestbed } from "../compare/ranking.ts";
import { type CaseResults, observablesOf, referenceOf } from "../compare/results.ts";
import { tableless } from "../compare/survey.ts";
import type { OutsideResults } from "../run/outside/plan.ts";
import type { Outcomes } from "../run/requests.ts";
import type { SolvedSuite } from "../run/solve-suite.ts";
import { versionsAt } from "../run/versions.ts";
import { FORMAT_VERSION } from "../store/format-version.ts";
import { moveClosure } from "../store/resolved-suite.ts";
import { type Run, runInMemory, type TableMakers, tablePath } from "../store/run-folder.ts";
import { type CaseSummary, exitCodeOf, type RunSummary } from "../store/summary.ts";
import { ladderTable, metricsTable, outsideTable, type SolverTables } from "../store/tables.ts";
import type { CaseInputs } from "../suite/case.ts";
import { type Case, REFERENCE, type Suite } from "../suite/case.ts";
import { publishedResults } from "../suite/published.ts";
import { testbedOf } from "../testbeds/index.ts";

/** A run that has been compared and not yet written. */
export interface ComparedRun extends Run {
  tables: TableMakers;
  /** What was solved. Its sources are kept when the run is saved. */
  suite?: Suite;
  /** By their paths in the run folder, the files of the tables that were too long to keep in memory. */
  staged?: Map<string, string>;
}

export function inputsOf(
  suite: Suite,
  { testbed, problem, reference, moments, closures, solvers, compare, tolerances }: Case,
): CaseInputs {
  const portable = (file: string): string =>
    relative(suite.builtIn ? "." : dirname(suite.file), file).replaceAll(sep, "/") || ".";
  return {
    ...(testbed && { testbed }),
    problem,
    reference,
    moments,
    closures: closures.map((closure) => moveClosure(closure, portable, ["sources", "include", "data"])),
    ...(solvers && { solvers: solvers.map(({ folder: _, ...solver }) => solver) }),
    compare,
    tolerances,
  };
}

function addTables(
  tables: TableMakers,
  { id, solvers, inputs }: CaseSummary,
  results: CaseResults,
  twin?: CaseResults,
): void {
  const testbed = testbedOf(inputs);
  for (const { name } of solvers) {
    const own = observablesOf(results, name);
    const { main, check, finer, later } = results.others.get(name) ?? {};
    const partial = [main, check, finer, later].find((solve) => solve?.failure)?.partial;
    if (!own && !partial) continue;
    const certified = name === REFERENCE ? certify(testbed, inputs.reference, results) : undefined;
    const metadata = {
      case: id,
      solver: name,
      ...testbed.metadataOf?.(own ?? partial),
      ...(certified && { method: results.method }),
    };
    // If only a check failed, the solve's own curves are whole, and replace the check's.
    const makers: SolverTables = Object.assign(
      partial ? testbed.tablesOfFailure(partial) : {},
      own && testbed.tablesOf(own, { results, certified, twin: observablesOf(twin, name) }),
    );
    if (certified && certified.certificate.rungs.length > 1)
      makers.ladder = () => ladderTable(testbed, results);
    for (const [table, make] of Object.entries(makers))
      tables.set(tablePath(id, name, table), () => {
        const made = make();
        return { ...made, metadata: { ...metadata, ...made.metadata } };
      });
  }
}

/** What a run's summary holds of one case. `assessed` spares the judging, if that is done. */
export function summaryOf(
  suite: Suite,
  item: Case,
  results: CaseResults,
  twin?: CaseResults,
  outside: ReadonlyMap<string, OutsideResults> = new Map(),
  assessed?: Assessment,
): CaseSummary {
  const testbed = testbedOf(item);
  const assessment = assessed ?? assessCase(testbed, item, results, twin, outside);
  return {
    id: item.id,
    description: item.description ?? null,
    sweep: item.sweep ?? null,
    notes: [
      ...item.notes,
      ...[...outside].flatMap(([name, { main, coarser }]) => [
        ...(main.observables ? [`${name} is read from ${main.observables.described}`] : []),
        ...(coarser?.observables ? [`${name}, coarser, is read from ${coarser.observables.described}`] : []),
      ]),
      ...(testbed.notesOn?.(item, results, assessment.certificate) ?? []).filter(
        (note) => !item.notes.includes(note),
      ),
    ],
    ...assessment,
    published: item.compare.published ? publishedResults()[item.compare.published] : null,
    inputs: inputsOf(suite, item),
  };
}

export function timingsOf(outcomes: Outcomes): Omit<RunSummary["timings"], "wall_s"> {
  const done = [...outcomes.values()];
  return {
    solve_s: done.reduce(
      (sum, outcome) => sum + ("seconds" in outcome && !outcome.cached ? outcome.seconds : 0),
      0,
    ),
    jobs: done.length,
    cached: done.filter(({ cached }) => cached).length,
  };
}

/** Certifies, measures and judges. Nothing is written. `assessed` holds, by id, what is already done without a twin. */
export async function compareSolved(
  { suite, plans, outcomes, beganMs }: SolvedSuite<CaseResults>,
  assessed?: ReadonlyMap<string, Assessment>,
): Promise<ComparedRun> {
  const versions = versionsAt(suite.builtIn ? "." : dirname(suite.file));
  const all = new Map(plans.map((plan) => [plan.item.id, plan.results()]));
  const tables: TableMakers = new Map([["metrics.arrow", () => metricsTable(cases)]]);
  const bare = tableless(testbedOf, suite.cases);
  const outsides = new Map(plans.map((plan) => [plan.item.id, plan.outsideResults()]));
  const cases: CaseSummary[] = suite.cases.map((item) => {
    const outside = outsides.get(item.id) as Map<string, OutsideResults>;
    const results = all.get(item.id) as CaseResults;
    const twin = all.get(item.compare.twin ?? "");
    const testbed = testbedOf(item);
    const summary = summaryOf(suite, item, results, twin, outside, twin ? undefined : assessed?.get(item.id));
    if (!bare.has(item)) addTables(tables, summary, results, twin);
    for (const [solver, { main }] of outside) {
      const table =
        main.observables && outsideTable(testbed, main.observables, referenceOf(results).observables);
      if (table)
        tables.set(tablePath(item.id, solver, testbed.curves.table), () => ({
          ...table,
          metadata: { case: item.id, solver },
        }));
    }
    return summary;
  });
  const summary: RunSummary = {
    format: "bulbcheck-run",
    format_version: FORMAT_VERSION,
    id: randomUUID(),
    created: new Date().toISOString(),
    suite: {
      name: suite.name,
      description: suite.description ?? null,
      narrowed: suite.narrowed,
      ...(suite.notes && { notes: suite.notes }),
      ...(suite.leftOut && { left_out: suite.leftOut }),
      ...(suite.moreLeftOut && { more_left_out: suite.moreLeftOut }),
    },
    versions: await versions,
    timings: { wall_s: (performance.now() - beganMs) / 1000, ...timingsOf(outcomes) },
    exit_code: exitCodeOf({ cases }),
    leaderboard: rankByTestbed(testbedOf, cases),
    cases,
  };
  return { ...runInMemory(summary, tables), tables, suite };
}
