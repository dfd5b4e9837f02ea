import type { Values } from "../closures/closure.ts";
import type { Standing } from "../compare/ranking.ts";
import { rank } from "../compare/ranking.ts";
import type { CaseResults } from "../compare/results.ts";
import { InputError } from "../errors.ts";
import { describeFailure } from "../failure.ts";
import { canonicalJson } from "../hash.ts";
import type { SolvedSuite, SolveOptions } from "../run/solve-suite.ts";
import type { RunSummary } from "../store/summary.ts";
import type { Suite } from "../suite/case.ts";
import { testbedOf } from "../testbeds/index.ts";
import type { Trial } from "../tuning/tuning.ts";
import { compareSolved } from "./compare.ts";
import { solveSuite } from "./solve.ts";

/** Every solution of a batch is in memory at once. */
const BATCH = 8;

/** The suite with several copies of its one closure, each under a name of its own and with its own parameters. */
export function withVariants(suite: Suite, variants: Record<string, Values>): Suite {
  const cases = suite.cases.map((item) => ({
    ...item,
    expect: [],
    // No trial's tables are written, so none needs a large one.
    moments_table: undefined,
    scoresOnly: true,
    closures: Object.entries(variants).map(([name, params]) => ({ ...item.closures[0], name, params })),
  }));
  return { ...suite, cases };
}

/** The comparison of some of the solved cases alone. */
export async function summaryOf(solved: SolvedSuite<CaseResults>, ids: string[]): Promise<RunSummary> {
  const wanted = new Set(ids);
  const suite = { ...solved.suite, cases: solved.suite.cases.filter(({ id }) => wanted.has(id)) };
  const plans = solved.plans.filter(({ item }) => wanted.has(item.id));
  return (await compareSolved({ ...solved, suite, plans })).summary;
}

/** Over all the cases, whatever their testbeds. All trials are of one closure, so the optional tests count too. */
export function standingOf({ cases }: RunSummary, name: string): Standing {
  return rank(testbedOf, cases, true).find(({ closure }) => closure === name) as Standing;
}

/** Scores sets of parameters on a suite, each set once. */
export class Trials {
  private readonly known = new Map<string, Trial>();
  /** For each trial, the reason in each case to which the closure does not apply. */
  readonly obstacles = new Map<Trial, string[]>();

  constructor(
    private readonly suite: Suite,
    private readonly options: SolveOptions,
    private readonly onTrial?: (trial: Trial, count: number) => void,
  ) {}

  get all(): Trial[] {
    return [...this.known.values()];
  }

  /** Those that are not yet scored. */
  fresh(sets: Values[]): Values[] {
    const distinct = new Map(sets.map((params) => [canonicalJson(params), params]));
    return [...distinct].filter(([key]) => !this.known.has(key)).map(([, params]) => params);
  }

  async score(sets: Values[]): Promise<Trial[]> {
    const fresh = this.fresh(sets);
    for (let i = 0; i < fresh.length; i += BATCH) await this.solve(fresh.slice(i, i + BATCH));
    return sets.map((params) => this.known.get(canonicalJson(params)) as Trial);
  }

  private async solve(sets: Values[]): Promise<void> {
    const { name: closure } = this.suite.cases[0].closures[0];
    const variants = Object.fromEntries(
      sets.map((params, i) => [`${closure} ${this.known.size + i + 1}`, params]),
    );
    // Only the first batch may have references to solve. After it, each trial is told of as a whole.
    const onEvent: SolveOptions["onEvent"] = (event) => {
      if (event.type === "note" && event.about) return;
      if (!this.known.size || event.type === "warning" || event.type === "progress")
        this.options.onEvent?.(event);
    };
    const { summary } = await compareSolved(
      await solveSuite(withVariants(this.suite, variants), { ...this.options, onEvent }),
    );
    for (const [name, params] of Object.entries(variants)) {
      const { score, exact_score, score_uncertainty } = standingOf(summary, name);
      if (score === null) {
        const advice = summary.cases.map(({ id, certificate: { status, advice, tests_no_closure } }) =>
          tests_no_closure
            ? `${id} tests no closure: all are exact there.`
            : `${id} is ${status}. ${advice.join(" ")}`,
        );
        throw new InputError(["No fitted case has a reference that can decide a test.", ...advice]);
      }
      const failures = summary.cases.flatMap(({ id, solvers }) => {
        const failure = solvers.find((solver) => solver.name === name)?.failure;
        return failure ? [{ id, cause: failure.cause, text: describeFailure(failure) }] : [];
      });
      const trial = {
        params,
        score: exact_score ?? score,
        uncertainty: score_uncertainty ?? null,
        failures: Object.fromEntries(failures.map(({ id, text }) => [id, text])),
      };
      this.obstacles.set(
        trial,
        failures.flatMap(({ cause, text }) => (cause === "not-applicable" ? [text] : [])),
      );
      this.known.set(canonicalJson(params), trial);
      this.onTrial?.(trial, this.known.size);
    }
  }
}
