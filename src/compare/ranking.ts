import { Counts, Largest, RunningMean } from "../numerics/running.ts";
import { mean } from "../numerics/series.ts";
import type { CaseInputs, OfTestbed, Testbeds } from "../suite/case.ts";
import type { Assessment, SolverSummary } from "./assess.ts";
import { byDivision, type Comparator, criteriaFor } from "./comparator.ts";
import type { Contestants, Lookup } from "./criterion.ts";
import { isReading, isSettled, outcomeOf, type Reading } from "./criterion.ts";
import { badness } from "./metric.ts";
import { lookupIn } from "./verdict.ts";

export type Contest = "better" | "worse" | "inconclusive";

/** Whether one solver's error is smaller than another's by more than both uncertainties together. */
export function contest(find: Contestants, metric: string, solver: string, rival: string): Contest {
  const rows = [solver, rival].map((name) => find(name, metric));
  if (rows.some((row) => !isSettled(row))) return "inconclusive";
  const [mine, theirs] = rows.map((row) => badness(metric, row?.value ?? null));
  // Without a ladder there is no error bar, but a difference in the last digits is still none.
  const margin = Math.max(1e-6, (rows[0]?.uncertainty ?? 0) + (rows[1]?.uncertainty ?? 0));
  if (mine === null || theirs === null || !(Math.abs(mine - theirs) > margin)) return "inconclusive";
  // An error that is only bounded from below can lose, but not win.
  if (rows[mine < theirs ? 0 : 1]?.atLeast) return "inconclusive";
  return mine < theirs ? "better" : "worse";
}

interface Errors {
  mean: number;
  worst: number;
  /** Where the worst is. Absent from older runs. */
  worst_case?: string;
  /** In how many cases it was measured, of those that have this test. Absent from older runs. */
  cases?: number;
  of?: number;
}

/** The optional fields are absent from runs that scored closures against each other. */
export interface Standing extends OfTestbed {
  /** The kind of case that it is ranked on, if not the testbed's usual one. */
  division?: string;
  closure: string;
  /** Equal scores share a rank, and the next rank follows without a gap. */
  rank: number;
  /** The mean of the points of every test, from -1 to 1, to three decimals. Null if no test could be made. */
  score: number | null;
  /** The score before rounding, for a search to climb. */
  exact_score?: number | null;
  /** How far the error bars let the score move. Null if a reference had no ladder. */
  score_uncertainty?: number | null;
  /** Counts of tests. The rival in each is the limit in `compare.agreement`. */
  wins: number;
  losses: number;
  inconclusive: number;
  /** Tests that the references could not decide, and that count for no closure. */
  left_out?: number;
  /** Counts of cases. */
  agrees: number;
  differs: number;
  not_applicable: number;
  failed: number;
  /** Cases that do not list the closure. */
  not_entered?: number;
  /** Cases in which it lost tests because its own solve changes with the step or the grid. */
  unconverged?: number;
  /** Cases whose reference had no ladder. */
  unchecked?: number;
  /** Cases in which every closure is exact. They count in no score, nor under `agrees`. Absent if there are none. */
  tests_no_closure?: number;
  /** Cases in which it was given only the state's projection on one axis. Absent if there are none. */
  projected?: number;
  /** Of a mixing model: the cases in which it did each of these. Absent if there are none. */
  crossings?: Partial<Record<NonNullable<SolverSummary["crossing"]>, number>>;
  /** How many angular moments it evolves: the most, if that varies between cases. */
  moments?: number | null;
  /** By test, over the cases in which it was measured. The onset's is a share of the reference's onset. */
  errors?: Record<string, Errors | null>;
  /** Its score on the cases that it was not tuned on. Null unless the suite gives its `tuned_on`. */
  held_out?: {
    score: number | null;
    cases: string[];
    /** How many cases those are, if one of them stands for a table with `keep: summary`. */
    count?: number;
  } | null;
}

/** As much of a case as a ranking needs. */
export interface RankedCase extends Pick<Assessment, "certificate" | "solvers" | "metrics"> {
  id: string;
  /** For a state with `keep: summary`, the id of its table, which lists of cases give in place of its own. */
  listedAs?: string;
  sweep?: { of: string } | null;
  inputs: CaseInputs;
}

type Criteria = Comparator["criteria"];

interface Test {
  topic: string;
  division?: string;
  /** Absent if the closure has no error to show. */
  reading?: Reading;
}

/** 1 for no error, 0 at the limit, and towards -1 beyond it. Errors of k and 1/k limits cancel. */
function points(size: number, limit: number): number {
  return size > 0 ? (limit - size) / (limit + size) : 1;
}

/** The points of a test, then the fewest and the most that its error bar allows. */
function pointsOf({ reading }: Test): [number, number, number] {
  if (!reading) return [-1, -1, -1];
  const { size, uncertainty, limit, atLeast } = reading;
  const most = points(size - uncertainty, limit);
  if (atLeast) return [-1, -1, outcomeOf(reading) === "failed" ? -1 : most];
  // A small error inside a bar wider than the limit is chance, so the excess counts as error.
  const excess = Math.max(0, uncertainty - limit);
  return [points(size + excess, limit), points(size + uncertainty, limit), most];
}

/** The mean points of some tests. Each division weighs alike, so that hundreds of states do not drown a few evolved cases. */
class Points {
  private readonly byDivision = new Map<string | undefined, RunningMean[]>();

  add(test: Test): void {
    const own = pointsOf(test);
    const means = this.byDivision.get(test.division) ?? own.map(() => new RunningMean());
    this.byDivision.set(test.division, means);
    for (const [end, value] of own.entries()) means[end].add(value);
  }

  /** In the order of `pointsOf`. Null if there was no test. */
  means(): number[] | null {
    const all = [...this.byDivision.values()];
    return all.length ? all[0].map((_, end) => mean(all.map((means) => means[end].value))) : null;
  }

  /** Rounded, so that closures which differ only by step error tie. */
  score(): number | null {
    const means = this.means();
    return means && Math.round(1000 * means[0]) / 1000 + 0;
  }
}

function resultOf({ reading }: Test): "passed" | "failed" | "open" {
  if (!reading) return "failed";
  return reading.unchecked ? "open" : outcomeOf(reading);
}

/** One closure's errors in one test, over the cases. */
class TopicErrors {
  private tests = 0;
  private readonly sizes = new RunningMean();
  private readonly worst = new Largest<{ worst: number; worst_case: string }>(1);

  add(id: string, { reading }: Test): void {
    this.tests++;
    if (!reading) return;
    this.sizes.add(reading.size);
    this.worst.add(reading.size, () => ({ worst: reading.size, worst_case: id }));
  }

  result(): Errors | null {
    const { value, count } = this.sizes;
    return count ? { mean: value, ...this.worst.items[0], cases: count, of: this.tests } : null;
  }
}

/** One closure's record over the cases so far. `tunedOn` has the ids of its tuning cases, if the suite gives them. */
class Scorecard {
  private readonly points = new Points();
  private readonly heldPoints = new Points();
  private readonly heldCases = new Counts();
  private readonly errors = new Map<string, TopicErrors>();
  private readonly results = new Counts<ReturnType<typeof resultOf> | "left out" | "unchecked">();
  private readonly cases = new Counts();
  private readonly crossings = new Counts();
  /** The topics of which it has given something, in any case. */
  private readonly offered = new Set<string>();
  private moments = 0;

  constructor(
    private readonly closure: string,
    private readonly scoresOptional: boolean,
    private readonly tunedOn?: Set<string>,
  ) {}

  /** `decided` are those of the criteria that the case's reference can decide. */
  add(
    { id, sweep, inputs, solvers, listedAs = id }: RankedCase,
    find: Lookup,
    criteria: Criteria,
    decided: Criteria,
  ): void {
    const solve = solvers.find(({ name }) => name === this.closure);
    const isSound = solve?.state === "solved" && solve.step_status !== "unconverged";
    const isHeld = this.tunedOn && !this.tunedOn.has(id) && !this.tunedOn.has(sweep?.of ?? id);
    for (const { topic, isOffered } of criteria) {
      if (!this.errors.has(topic)) this.errors.set(topic, new TopicErrors());
      if (isOffered?.(find, this.closure, inputs) ?? true) this.offered.add(topic);
    }
    const isScored = ({ topic, isOffered, isOnlyShown }: Criteria[number]): boolean =>
      !isOffered || (this.scoresOptional && !isOnlyShown && this.offered.has(topic));
    const tests = decided.flatMap((criterion): Test[] => {
      const { topic, division, read } = criterion;
      const found = isSound ? read(find, this.closure, inputs) : {};
      const test = { topic, division, reading: isReading(found) ? found : undefined };
      this.errors.get(topic)?.add(id, test);
      return isScored(criterion) ? [test] : [];
    });
    for (const test of tests) {
      this.points.add(test);
      if (isHeld) this.heldPoints.add(test);
      this.results.add(resultOf(test));
      if (test.reading?.unchecked) this.results.add("unchecked");
    }
    this.results.add("left out", criteria.filter(isScored).length - tests.length);
    if (solve?.crossing) this.crossings.add(solve.crossing);
    this.cases.add(solve ? (solve.verdict ?? "") : "not entered");
    if (solve?.state === "solved" && tests.some(({ reading }) => !reading)) this.cases.add("unconverged");
    if (solve?.projected) this.cases.add("projected");
    if (isHeld) this.heldCases.add(listedAs);
    this.moments = Math.max(this.moments, solve?.moments ?? 0);
  }

  /** For a case that tests no closure. Only what went wrong in it is counted. */
  leaveOut({ solvers }: RankedCase): void {
    const verdict = solvers.find(({ name }) => name === this.closure)?.verdict;
    if (verdict && verdict !== "agrees") this.cases.add(verdict);
    this.cases.add("no test");
  }

  standing(): Standing {
    const { closure, points, results, cases } = this;
    const means = points.means();
    const [held, count] = [
      [...this.heldCases.keys()],
      [...this.heldCases.values()].reduce((sum, own) => sum + own, 0),
    ];
    return {
      closure,
      rank: 0,
      score: points.score(),
      exact_score: means?.[0] ?? null,
      score_uncertainty:
        means && !results.of("unchecked") ? Math.max(means[0] - means[1], means[2] - means[0]) : null,
      wins: results.of("passed"),
      losses: results.of("failed"),
      inconclusive: results.of("open"),
      left_out: results.of("left out"),
      agrees: cases.of("agrees"),
      differs: cases.of("differs"),
      not_applicable: cases.of("not applicable"),
      failed: cases.of("failed"),
      not_entered: cases.of("not entered"),
      unconverged: cases.of("unconverged"),
      unchecked: cases.of("unchecked"),
      ...(cases.of("no test") && { tests_no_closure: cases.of("no test") }),
      ...(cases.of("projected") && { projected: cases.of("projected") }),
      ...(this.crossings.size > 0 && { crossings: Object.fromEntries(this.crossings) }),
      moments: this.moments || null,
      errors: Object.fromEntries(
        [...this.errors].flatMap(([topic, errors]) =>
          this.offered.has(topic) ? [[topic, errors.result()]] : [],
        ),
      ),
      held_out: this.tunedOn
        ? { score: this.heldPoints.score(), cases: held, ...(count > held.length && { count }) }
        : null,
    };
  }
}

/**
 * Scores each closure by its own errors, so that no other closure can move it. All meet the same tests:
 * those that the references can decide. A closure without a converged solve of a case loses all of them.
 */
export class Ranking {
  private readonly scorecards: Scorecard[];

  /** `entries` must have every closure that the cases to come will have. `scoresOptional` is for variants of one closure. */
  constructor(
    private readonly comparators: Testbeds<Comparator>,
    entries: { inputs: CaseInputs; solvers: { name: string; kind: string }[] }[],
    scoresOptional = false,
  ) {
    const names = entries.flatMap(({ solvers }) =>
      solvers.filter(({ kind }) => kind === "closure").map(({ name }) => name),
    );
    const tuned = entries.flatMap(({ inputs }) => inputs.closures.filter(({ tuned_on }) => tuned_on));
    this.scorecards = [...new Set(names)].map((closure) => {
      const own = tuned.filter(({ name }) => name === closure);
      return new Scorecard(
        closure,
        scoresOptional,
        own.length ? new Set(own.flatMap(({ tuned_on = [] }) => tuned_on)) : undefined,
      );
    });
  }

  add(item: RankedCase): void {
    const [criteria, find] = [criteriaFor(this.comparators(item.inputs), item), lookupIn(item.metrics)];
    const decided = criteria.filter(({ ranks }) => ranks(find, item.inputs));
    for (const scorecard of this.scorecards)
      if (item.certificate.tests_no_closure) scorecard.leaveOut(item);
      else scorecard.add(item, find, criteria, decided);
  }

  standings(): Standing[] {
    return inRankOrder(this.scorecards.map((scorecard) => scorecard.standing()));
  }
}

export function rank(
  comparators: Testbeds<Comparator>,
  cases: RankedCase[],
  scoresOptional = false,
): Standing[] {
  const ranking = new Ranking(comparators, cases, scoresOptional);
  for (const item of cases) ranking.add(item);
  return ranking.standings();
}

/** Gives each row its rank by score. */
export function inRankOrder(standings: Standing[]): Standing[] {
  const scores = [...new Set(standings.map(({ score }) => score))].sort((a, b) => (b ?? -2) - (a ?? -2));
  for (const row of standings) row.rank = 1 + scores.indexOf(row.score);
  return standings.sort((a, b) => a.rank - b.rank);
}

/** A ranking for each testbed and division in turn, since few closures can enter them all. */
export function rankByTestbed(comparators: Testbeds<Comparator>, cases: RankedCase[]): Standing[] {
  return byDivision(comparators, cases).flatMap(({ cases: group, ...tags }) =>
    rank(comparators, group).map((row) => ({ ...tags, ...row })),
  );
}
