import type { PropertyResult } from "../closures/property.ts";
import { type Assessment, assessCase, type SolverSummary } from "../compare/assess.ts";
import { contest } from "../compare/ranking.ts";
import type { CaseResults } from "../compare/results.ts";
import { referenceOf } from "../compare/results.ts";
import { lookupIn } from "../compare/verdict.ts";
import { describeFailure } from "../numerics/failure.ts";
import type { CasePlan } from "../run/plan.ts";
import type { Pool } from "../run/pool.ts";
import { poolFor, type SolvedSuite } from "../run/solve-suite.ts";
import { tablePath } from "../store/run-folder.ts";
import type { AloneRow, CaseSummary, Score, Verification } from "../store/summary.ts";
import type { ClosureUse, Suite } from "../suite/case.ts";
import { selectCases } from "../suite/load.ts";
import { TESTBEDS, testbedOf } from "../testbeds/index.ts";
import { type ComparedRun, compareSolved } from "./compare.ts";
import { loadSuite } from "./open.ts";
import { claimFolder, type FinishedRun, type RunOptions, saveRun } from "./run.ts";
import { solveSuite } from "./solve.ts";

export interface VerifySetup {
  /** A file or a built-in's name. Defaults to `quick`. */
  suite?: string;
  /** Without `suite`: use the built-in suite of each testbed to which the closure applies. The command line does. */
  everyTestbed?: boolean;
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

/** A suite whose closures are the given one, first, and the defaults of each case's testbed. */
export async function loadForVerify(
  closure: string,
  { suite, everyTestbed, cases, params }: VerifySetup = {},
): Promise<Suite> {
  const options = { closures: [{ use: closure, ...(params && { params }) }], withRivals: true };
  if (suite !== undefined || !everyTestbed)
    return loadSuite(suite ?? TESTBEDS[0].verifySuite, { ...options, cases });
  const suites = await Promise.all(TESTBEDS.map(({ verifySuite }) => loadSuite(verifySuite, options)));
  return joined({
    ...suites[0],
    cases: selectCases(
      suites.flatMap((each) => each.cases),
      cases,
    ),
  });
}

/** Names a suite of the testbeds' own after those that it still has cases of. */
function joined(suite: Suite): Suite {
  const used = [...new Set(suite.cases.map(testbedOf))];
  const description = `Verification in the ${used.map(({ name }) => name).join(" and the ")}`;
  return { ...suite, name: used.map(({ verifySuite }) => verifySuite).join(" + "), description };
}

/** The testbeds of a suite in which its first closure cannot run at all. A few calls show that, and spare their references. */
async function obstaclesIn(pool: Pool, { cases }: Suite): Promise<NonNullable<Verification["skipped"]>> {
  const found = [];
  for (const testbed of TESTBEDS) {
    const item = cases.find((each) => testbedOf(each) === testbed);
    const question = item && hasRule(item.closures[0]) && testbed.obstacleQuestion?.(item);
    if (!item || !question) continue;
    const [closure] = item.closures;
    const answer = await pool.run(
      "examine",
      { closure, testbed: testbed.name, question },
      { closure, stallS: item.moments.stall_s },
    );
    if ("value" in answer && answer.value)
      found.push({ testbed: testbed.name, reason: String(answer.value) });
  }
  return found;
}

/** `multipole` is a solver of its own, and has no rule for E that could be tested apart from it. */
function hasRule({ form }: ClosureUse): boolean {
  return form !== "multipole";
}

async function propertiesOf(pool: Pool, closure: ClosureUse, stallS: number): Promise<PropertyResult[]> {
  const answer = await pool.run(
    "properties",
    { closure },
    { closure, stallS, coordinates: TESTBEDS[0].coordinates },
  );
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

/** The closure, and one of the testbed's for scale, on each reference's own moments. */
async function applyAlone(
  pool: Pool,
  { plans }: SolvedSuite<CaseResults>,
  run: ComparedRun,
): Promise<AloneRow[]> {
  const rows: AloneRow[] = [];
  for (const plan of plans) {
    const { id, closures, moments } = plan.item;
    const { name: testbed, alone, coordinates } = testbedOf(plan.item);
    const reference = referenceOf(plan.results()).observables;
    if (!reference || !alone) continue;
    for (const closure of closures.filter(({ name }, i) => i === 0 || name === alone.beside)) {
      const hung = rows.find(
        ({ solver, failure }) => solver === closure.name && failure?.cause === "stalled",
      )?.failure;
      const answer = hung
        ? { failure: hung }
        : await pool.run(
            "examine",
            { closure, testbed, question: alone.question(reference) },
            { closure, stallS: moments.stall_s, coordinates },
          );
      const row = { case: id, solver: closure.name };
      if ("failure" in answer) {
        rows.push({ ...row, errors: null, ...answer });
        continue;
      }
      const { errors, tables } = alone.read(reference, answer.value);
      rows.push({ ...row, errors, failure: null });
      for (const [name, make] of Object.entries(tables))
        run.tables.set(tablePath(id, closure.name, name), () => ({ ...make(), metadata: row }));
    }
  }
  return rows;
}

function scores({ id, metrics, inputs }: CaseSummary, closure: string): Score[] {
  const testbed = testbedOf(inputs);
  const find = lookupIn(metrics);
  const contestants = testbed.contestants(find, inputs);
  const rivals = testbed.defaultClosures.filter((name) => name !== closure);
  return [...testbed.metrics.values()]
    .filter(({ kind, name }) => kind === "error" && find(closure, name))
    .map(({ name }) => ({
      case: id,
      metric: name,
      against: Object.fromEntries(rivals.map((rival) => [rival, contest(contestants, name, closure, rival)])),
    }));
}

/** Checks a closure's properties, applies it alone to the reference's moments, and scores its full evolution. */
export async function verifyClosure(closure: string, options: VerifyOptions = {}): Promise<FinishedRun> {
  const whole = await loadForVerify(closure, options);
  const [
    {
      closures: [subject],
      moments,
    },
  ] = whole.cases;
  const folder = claimFolder(whole, options.out, `verify-${subject.name}`);
  const { onVerdict } = options;
  const assessed = new Map<string, Assessment>();
  const onCase = (plan: CasePlan<CaseResults>): void => {
    const assessment = assessCase(testbedOf(plan.item), plan.item, plan.results());
    assessed.set(plan.item.id, assessment);
    onVerdict?.(plan.item.id, assessment.solvers.find(({ name }) => name === subject.name) as SolverSummary);
  };
  // One set of threads serves every stage, so that the closure is loaded and compiled once in each.
  const pool = poolFor(options);
  try {
    const properties = hasRule(subject) ? await propertiesOf(pool, subject, moments.stall_s) : [];
    options.onProperties?.(subject.name, properties);
    const skipped = options.everyTestbed && options.suite === undefined ? await obstaclesIn(pool, whole) : [];
    const open = whole.cases.filter(
      (item) => !skipped.some(({ testbed }) => testbed === testbedOf(item).name),
    );
    const suite = skipped.length && open.length ? joined({ ...whole, cases: open }) : whole;
    const solved = await solveSuite(suite, { ...options, pool, onCase: onVerdict && onCase });
    const run = await compareSolved(solved, assessed);
    const alone = hasRule(subject) ? await applyAlone(pool, solved, run) : [];
    run.summary.verification = {
      closure: subject.name,
      properties,
      alone,
      ...(suite !== whole && { skipped }),
      scores: run.summary.cases.flatMap((item) => scores(item, subject.name)),
    };
    return saveRun(run, folder);
  } finally {
    await pool.close();
  }
}
