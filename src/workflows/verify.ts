import type { PropertyResult } from "../closures/properties.ts";
import { assessCase, referenceOf, type SolverSummary } from "../compare/assess.ts";
import { summarizeMap } from "../compare/closure-map.ts";
import { metricsFor } from "../compare/metrics.ts";
import { contest } from "../compare/ranking.ts";
import { lookupIn } from "../compare/verdict.ts";
import { describeFailure } from "../numerics/failure.ts";
import type { CasePlan } from "../run/plan.ts";
import type { Pool } from "../run/pool.ts";
import { poolFor, type SolvedSuite, solveSuite } from "../run/solve-suite.ts";
import { tablePath } from "../store/run-folder.ts";
import type { CaseSummary, Score, Verification } from "../store/summary.ts";
import { closureMapTable } from "../store/tables.ts";
import type { ClosureUse, Suite } from "../suite/case.ts";
import { loadSuite } from "../suite/load.ts";
import { PAPER_CLOSURES } from "../suite/resolve-closures.ts";
import { type ComparedRun, compareSolved } from "./compare.ts";
import { claimFolder, type FinishedRun, type RunOptions, saveRun } from "./run.ts";

export interface VerifySetup {
  /** A file or a built-in's name. Defaults to `quick`. */
  suite?: string;
  cases?: string[];
  /** Values for the closure's parameters. */
  params?: Record<string, number>;
}

export interface VerifyOptions extends VerifySetup, RunOptions {
  /** Called with the properties as soon as they are known, before any solving. */
  onProperties?(closure: string, properties: PropertyResult[]): void;
  /** Called with the closure's result on each case as soon as that case is solved. */
  onVerdict?(id: string, closure: SolverSummary): void;
}

/** A suite whose closures are the given one, first, and the paper's two. */
export async function loadForVerify(
  closure: string,
  { suite = "quick", cases, params }: VerifySetup = {},
): Promise<Suite> {
  const rivals = PAPER_CLOSURES.filter((name) => name !== closure);
  const loaded = await loadSuite(suite, {
    cases,
    closures: [{ use: closure, ...(params && { params }) }, ...rivals],
  });
  // The paper's closures are there for scale, and are not on trial.
  for (const item of loaded.cases) item.expect = item.expect.filter(({ solver }) => !rivals.includes(solver));
  return loaded;
}

/** `multipole` is a solver of its own, and has no rule for E that could be tested apart from it. */
function hasRule({ form }: ClosureUse): boolean {
  return form !== "multipole";
}

async function propertiesOf(pool: Pool, closure: ClosureUse, stallS: number): Promise<PropertyResult[]> {
  const answer = await pool.run("properties", { closure }, { closure, stallS });
  if ("value" in answer) return answer.value;
  return [
    {
      name: "returns",
      statement: "The closure gives an answer.",
      holds: false,
      counter_example: describeFailure(answer.failure),
    },
  ];
}

/** The closure, and the paper's two-moment closure for scale, on each reference's own moments. */
async function applyAlone(
  pool: Pool,
  { plans }: SolvedSuite,
  run: ComparedRun,
): Promise<Verification["alone"]> {
  const rows: Verification["alone"] = [];
  for (const plan of plans) {
    const { id, closures, moments } = plan.item;
    const reference = referenceOf(plan.results()).digest;
    if (!reference) continue;
    const { problem } = reference.model;
    for (const closure of closures.filter(({ name }, i) => i === 0 || name === "two-moment")) {
      const hung = rows.find(
        ({ solver, failure }) => solver === closure.name && failure?.cause === "stalled",
      )?.failure;
      const answer = hung
        ? { failure: hung }
        : await pool.run(
            "map",
            { closure, problem, reference: reference.solution },
            { closure, stallS: moments.stall_s },
          );
      const row = { case: id, solver: closure.name, errors: null, failure: null };
      if ("failure" in answer) rows.push({ ...row, ...answer });
      else {
        rows.push({ ...row, errors: summarizeMap(problem, reference.solution.snapshotKm, answer.value) });
        run.tables.set(tablePath(id, closure.name, "closure-map"), () => ({
          ...closureMapTable(reference, answer.value),
          metadata: { case: id, solver: closure.name },
        }));
      }
    }
  }
  return rows;
}

function scores({ id, metrics, inputs }: CaseSummary, closure: string): Score[] {
  const find = lookupIn(metrics);
  const rivals = PAPER_CLOSURES.filter((name) => name !== closure);
  return metricsFor("closure")
    .filter(({ kind, name }) => kind === "error" && find(closure, name))
    .map(({ name }) => ({
      case: id,
      metric: name,
      against: Object.fromEntries(
        rivals.map((rival) => [rival, contest(find, name, closure, rival, inputs.problem.radii.end_km)]),
      ),
    }));
}

/** Checks a closure's properties, applies it alone to the reference's moments, and scores its full evolution. */
export async function verifyClosure(closure: string, options: VerifyOptions = {}): Promise<FinishedRun> {
  const suite = await loadForVerify(closure, options);
  const [
    {
      closures: [subject],
      moments,
    },
  ] = suite.cases;
  const folder = claimFolder(suite, options.out, `verify-${subject.name}`);
  const { onVerdict } = options;
  const onCase = (plan: CasePlan): void => {
    const { solvers } = assessCase(plan.item, plan.results());
    onVerdict?.(plan.item.id, solvers.find(({ name }) => name === subject.name) as SolverSummary);
  };
  // One set of threads serves every stage, so that the closure is loaded and compiled once in each.
  const pool = poolFor(options);
  try {
    const properties = hasRule(subject) ? await propertiesOf(pool, subject, moments.stall_s) : [];
    options.onProperties?.(subject.name, properties);
    const solved = await solveSuite(suite, { ...options, pool, onCase: onVerdict && onCase });
    const run = await compareSolved(solved);
    const alone = hasRule(subject) ? await applyAlone(pool, solved, run) : [];
    run.summary.verification = {
      closure: subject.name,
      properties,
      alone,
      scores: run.summary.cases.flatMap((item) => scores(item, subject.name)),
    };
    return saveRun(run, folder);
  } finally {
    await pool.close();
  }
}
