import { randomUUID } from "node:crypto";
import { dirname, relative, sep } from "node:path";
import { assessCase } from "../compare/assess.ts";
import { certify } from "../compare/certify.ts";
import { publishedValues } from "../compare/published.ts";
import { rankClosures } from "../compare/ranking.ts";
import { type CaseResults, digestOf } from "../compare/results.ts";
import { formatNumber } from "../format.ts";
import type { SolvedSuite } from "../run/solve-suite.ts";
import { versionsAt } from "../run/versions.ts";
import type { DataTable } from "../store/arrow.ts";
import { type Run, runInMemory, type TableMakers, type TableName, tablePath } from "../store/run-folder.ts";
import {
  type CaseInputs,
  type CaseSummary,
  exitCodeOf,
  FORMAT_VERSION,
  type RunSummary,
} from "../store/summary.ts";
import { ladderTable, metricsTable, momentsTable, radialTable, spectraTable } from "../store/tables.ts";
import { type Case, REFERENCE, type Suite } from "../suite/case.ts";

/** A run that has been compared and not yet written. */
export interface ComparedRun extends Run {
  tables: TableMakers;
}

export function inputsOf(
  suite: Suite,
  { problem, reference, moments, closures, compare, tolerances }: Case,
): CaseInputs {
  const portable = (file: string): string =>
    relative(suite.builtIn ? "." : dirname(suite.file), file).replaceAll(sep, "/");
  const named = closures.map(({ runtime: _, ...closure }) =>
    closure.sourceHash ? { ...closure, use: portable(closure.use) } : closure,
  );
  return { problem, reference, moments, closures: named, compare, tolerances };
}

function addTables(
  tables: TableMakers,
  { id, solvers, inputs }: CaseSummary,
  results: CaseResults,
  twin?: CaseResults,
): void {
  for (const { name } of solvers) {
    const own = digestOf(results, name);
    if (!own) continue;
    const certified = name === REFERENCE ? certify(inputs.reference, results) : undefined;
    const metadata = {
      case: id,
      solver: name,
      probe_energy_MeV: String(own.model.problem.probe_energy_MeV),
      ...(certified && { method: results.method }),
    };
    const add = (table: TableName, make: () => DataTable): unknown =>
      tables.set(tablePath(id, name, table), () => ({ ...make(), metadata }));
    add("radial", () => radialTable(own, certified, digestOf(twin, name)));
    add("spectra", () => spectraTable(own, certified));
    add("moments", () => momentsTable(own));
    if (certified && results.rungs.length > 1) add("ladder", () => ladderTable(results));
  }
}

/** A reference that starts late cannot see what happens before. */
function lateStartNotes({ reference }: Case, results: CaseResults): string[] {
  return [...results.others].flatMap(([name, { main }]) => {
    const onsetKm = main.digest?.solution.onsetKm ?? Number.NaN;
    return onsetKm < reference.start_km
      ? [
          `${name} has its onset at ${formatNumber(onsetKm)} km, before the reference starts. Start the reference sooner.`,
        ]
      : [];
  });
}

/** Certifies, measures and judges. Nothing is written. */
export async function compareSolved({ suite, plans, outcomes, beganMs }: SolvedSuite): Promise<ComparedRun> {
  const versions = versionsAt(suite.builtIn ? "." : dirname(suite.file));
  const all = new Map(plans.map((plan) => [plan.item.id, plan.results()]));
  const tables: TableMakers = new Map([["metrics.arrow", () => metricsTable(cases)]]);
  const cases: CaseSummary[] = suite.cases.map((item) => {
    const results = all.get(item.id) as CaseResults;
    const twin = all.get(item.compare.twin ?? "");
    const summary = {
      id: item.id,
      description: item.description ?? null,
      sweep: item.sweep ?? null,
      notes: [...item.notes, ...lateStartNotes(item, results)],
      ...assessCase(item, results, twin),
      published: item.compare.published ? publishedValues(item.compare.published) : null,
      inputs: inputsOf(suite, item),
    };
    addTables(tables, summary, results, twin);
    return summary;
  });
  const done = [...outcomes.values()];
  const summary: RunSummary = {
    format: "bulbcheck-run",
    format_version: FORMAT_VERSION,
    id: randomUUID(),
    created: new Date().toISOString(),
    suite: { name: suite.name, description: suite.description ?? null, narrowed: suite.narrowed },
    versions: await versions,
    timings: {
      wall_s: (performance.now() - beganMs) / 1000,
      solve_s: done.reduce(
        (sum, outcome) => sum + ("seconds" in outcome && !outcome.cached ? outcome.seconds : 0),
        0,
      ),
      jobs: done.length,
      cached: done.filter(({ cached }) => cached).length,
    },
    exit_code: exitCodeOf({ cases }),
    leaderboard: rankClosures(cases),
    cases,
  };
  return { ...runInMemory(summary, tables), tables };
}
