import { formOf } from "../closures/forms/index.ts";
import { HERMITIAN, LOCAL, noAnswer, type PropertyResult, RETURNS } from "../closures/property.ts";
import { type Assessment, assessCase, type SolverSummary } from "../compare/assess.ts";
import { contest } from "../compare/ranking.ts";
import type { CaseResults } from "../compare/results.ts";
import { referenceOf } from "../compare/results.ts";
import { surveyed } from "../compare/survey.ts";
import { lookupIn } from "../compare/verdict.ts";
import { describeFailure } from "../failure.ts";
import { withoutTable, withTables } from "../run/live-closures.ts";
import type { CasePlan } from "../run/plan.ts";
import type { Pool } from "../run/pool.ts";
import { poolFor } from "../run/solve-suite.ts";
import type { Answer } from "../run/tasks.ts";
import { tablePath } from "../store/run-folder.ts";
import type { AloneRow, CaseSummary, Score } from "../store/summary.ts";
import type { ClosureUse, Suite } from "../suite/case.ts";
import { TESTBEDS, testbedOf } from "../testbeds/index.ts";
import { isInEveryTestbed, loadCases, type VerifySetup, withoutObstacles } from "./author-cases.ts";
import { type ComparedRun, compareSolved } from "./compare.ts";
import { type Snapshot, snapshotOf } from "./keep-sources.ts";
import { claimFolder, type FinishedRun, type RunOptions, saveKeeping } from "./run.ts";
import { solveSuite } from "./solve.ts";
import { requireRoomForStates } from "./summarise.ts";

export type { VerifySetup };

export interface VerifyOptions extends VerifySetup, RunOptions {
  /** Whether a limit of the closure's family gives exit 1, as a defect does. Defaults to true. The command line's default is false. */
  strict?: boolean;
  /** Called with the properties as soon as they are known, before any solving. */
  onProperties?(closure: string, properties: PropertyResult[]): void;
  /** Called with the closure's result on each case as soon as that case is solved, but not for the states of a survey. */
  onVerdict?(id: string, closure: SolverSummary): void;
}

/** A suite whose closures are the given one, first, and its built-in rivals in each case. */
export function loadForVerify(closure: string, setup: VerifySetup = {}): Promise<Suite> {
  return loadCases(closure, setup, true);
}

/** The properties that a worker found, or else the one defect that the closure gave no answer. */
const propertiesIn = (answer: Answer<"properties" | "examine">): PropertyResult[] =>
  "value" in answer ? (answer.value as PropertyResult[]) : [noAnswer(describeFailure(answer.failure))];

async function propertiesOf(pool: Pool, closure: ClosureUse, stallS: number): Promise<PropertyResult[]> {
  const { coordinates } = TESTBEDS[0];
  return propertiesIn(await pool.run("properties", { closure }, { closure, stallS, coordinates }));
}

/** The properties that need a testbed's own equations. */
async function propertiesInTestbed(pool: Pool, { cases }: Suite): Promise<PropertyResult[]> {
  const [closure, stallS] = [cases[0].closures[0], cases[0].moments.stall_s];
  const { home, rule, predicts } = formOf(closure);
  const testbed = TESTBEDS.find(({ name }) => name === home);
  if (!rule || predicts || !testbed?.propertyQuestion) return [];
  const question = testbed.propertyQuestion(cases.filter((item) => testbedOf(item) === testbed));
  return propertiesIn(await pool.run("examine", { closure, testbed: home, question }, { closure, stallS }));
}

/** The closure, and one of the testbed's for scale, on each reference's own moments. */
async function applyAlone(pool: Pool, plans: CasePlan<CaseResults>[], run: ComparedRun): Promise<AloneRow[]> {
  const rows: AloneRow[] = [];
  /** A closure that has hung is not waited for again. */
  const hangOf = ({ name }: ClosureUse): Answer<"examine"> | undefined => {
    const failure = rows.find((row) => row.solver === name && row.failure?.cause === "stalled")?.failure;
    return failure ? { failure } : undefined;
  };
  const ask = async ({ item }: CasePlan<CaseResults>, reference: unknown) => {
    const { name: testbed, alone, coordinates } = testbedOf(item);
    const [question, stallS] = [reference && alone?.question(reference), item.moments.stall_s];
    const examine = (closure: ClosureUse): Promise<Answer<"examine">> =>
      pool.run("examine", { closure, testbed, question }, { closure, stallS, coordinates });
    const answers = new Map<ClosureUse, Answer<"examine">>();
    for (const closure of question
      ? item.closures.filter(({ name }, i) => !i || name === alone?.beside)
      : []) {
      const [{ closure: sampled }] = await withTables(pool, [
        { closure, testbed, problem: item.problem, stallS },
      ]);
      const hung = hangOf(closure);
      const answer = hung ?? (await examine(sampled));
      const isRetried = "failure" in answer && !hung && sampled.table;
      answers.set(closure, isRetried ? await examine(withoutTable(sampled)) : answer);
    }
    return { id: item.id, alone, reference, answers };
  };
  // Several cases are asked at once, but their rows are made in order, so the count of threads changes nothing.
  for (let from = 0; from < plans.length; from += pool.threads) {
    const asked = plans
      .slice(from, from + pool.threads)
      .map((plan) => ask(plan, referenceOf(plan.results()).observables));
    for (const { id, alone, reference, answers } of await Promise.all(asked)) {
      for (const [closure, own] of answers) {
        const [row, answer] = [{ case: id, solver: closure.name }, hangOf(closure) ?? own];
        if ("failure" in answer) rows.push({ ...row, errors: null, ...answer });
        else if (alone && reference) {
          const { errors, tables } = alone.read(reference, answer.value);
          rows.push({ ...row, errors, failure: null });
          for (const [name, make] of Object.entries(tables))
            run.tables.set(tablePath(id, closure.name, name), () => ({ ...make(), metadata: row }));
        }
      }
    }
  }
  return rows;
}

function scores({ id, metrics, inputs }: CaseSummary, closure: string): Score[] {
  const testbed = testbedOf(inputs);
  const find = lookupIn(metrics);
  const contestants = testbed.contestants(find, inputs);
  const rivals = inputs.closures.map(({ name }) => name).filter((name) => name !== closure);
  if (!rivals.length) return [];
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
  return verifyKeeping(whole, options, snapshotOf(whole, options, isInEveryTestbed(whole, options)));
}

/** The same, for the first closure of a suite that `loadForVerify` made. */
export async function verifyKeeping(
  whole: Suite,
  options: VerifyOptions,
  snapshot: Snapshot,
): Promise<FinishedRun> {
  const [subject, { moments }] = [whole.cases[0].closures[0], whole.cases[0]];
  requireRoomForStates(whole);
  const folder = claimFolder(whole, options.out, `verify-${subject.name}`, snapshot.paths);
  const { onVerdict } = options;
  const many = surveyed(testbedOf, whole.cases);
  const assessed = new Map<string, Assessment>();
  const onCase = (plan: CasePlan<CaseResults>): void => {
    const assessment = assessCase(testbedOf(plan.item), plan.item, plan.results());
    assessed.set(plan.item.id, assessment);
    if (!many.has(plan.item))
      onVerdict?.(
        plan.item.id,
        assessment.solvers.find(({ name }) => name === subject.name) as SolverSummary,
      );
  };
  // One set of threads serves every stage, so that the closure is loaded and compiled once in each.
  const pool = poolFor(options);
  try {
    const [own, { suite: open, skipped }] = await Promise.all([
      formOf(subject).rule ? propertiesOf(pool, subject, moments.stall_s) : [],
      withoutObstacles(pool, whole, options),
    ]);
    const isUnsolvable = own.some(({ name, holds }) => !holds && [HERMITIAN, LOCAL].includes(name));
    const answers = !isUnsolvable && !own.some(({ name }) => name === RETURNS);
    const properties = [...own, ...(answers ? await propertiesInTestbed(pool, whole) : [])];
    options.onProperties?.(subject.name, properties);
    const suite = isUnsolvable ? { ...open, cases: [] } : open;
    const solved = await solveSuite(suite, { ...options, pool, onCase: onVerdict && onCase });
    const run = await compareSolved(solved, assessed);
    const told = solved.plans.filter(({ item }) => !many.has(item));
    const evolved = told.filter(({ item }) => !testbedOf(item).divisionOf?.(item));
    const alone =
      formOf(subject).rule && !formOf(subject).predicts ? await applyAlone(pool, evolved, run) : [];
    run.summary.verification = {
      closure: subject.name,
      properties,
      alone,
      strict: options.strict ?? true,
      ...(skipped && { skipped }),
      scores: run.summary.cases.flatMap((item, i) =>
        many.has(suite.cases[i]) ? [] : scores(item, subject.name),
      ),
    };
    return saveKeeping(run, folder, snapshot);
  } finally {
    await pool.close();
  }
}
