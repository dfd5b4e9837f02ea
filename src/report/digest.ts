// What a run with `keep: summary` remembers of its states. It sees each once, and its size does not grow with them.

import type { CaseSummary, StateGroup, Summarised } from "../store/summary.ts";
import type { Presenters, SurveyView, Tally } from "./presenter.ts";
import type { StoredSurvey } from "./survey.ts";

/** No sentence names more cases than this. */
const NAMED = 6;
/** More dots would hide one another. */
const MOST_DOTS = 1000;

/** One survey, and an even sample of its states for its figures. */
class RunningSurvey {
  /** The ids of those of its cases that the summary has in full. */
  readonly listed: string[] = [];
  private readonly tally: Tally<CaseSummary>;
  private sample: CaseSummary[] = [];
  /** The first case with each list of solvers stays in the sample, so that the figures name every solver. */
  private readonly firsts = new Map<string, CaseSummary>();
  private counts = { states: 0, drawn: 0, stride: 1 };

  constructor(readonly view: SurveyView<CaseSummary>) {
    this.tally = view.tally();
  }

  add(item: CaseSummary): void {
    const { counts } = this;
    this.tally.add(item);
    counts.states++;
    const solvers = item.solvers.map(({ name }) => name).join("\n");
    if (!this.firsts.has(solvers)) this.firsts.set(solvers, item);
    const isDue = this.view.isDrawn(item) && counts.drawn++ % counts.stride === 0;
    if (!(isDue || this.firsts.get(solvers) === item) || this.sample.push(item) <= MOST_DOTS) return;
    const firsts = new Set(this.firsts.values());
    this.sample = this.sample.filter((own, i) => i % 2 === 0 || firsts.has(own));
    counts.stride *= 2;
  }

  result(): StoredSurvey {
    const { states, drawn, stride } = this.counts;
    const remark =
      stride > 1 ? ` Of these ${drawn} states one in ${stride} is drawn, so the extremes may not be.` : "";
    const figures = this.view.figures(this.sample).map((own) => ({ ...own, caption: own.caption + remark }));
    return { ...this.tally.result(), states, cases: this.listed, figures };
  }
}

/** All that the run's sentences and its exit code count states by. */
function statusesOf({ sweep, certificate, solvers, expectations }: CaseSummary): unknown[] {
  const { status, objection, method, cross_check, tests_no_closure, unsteady } = certificate;
  return [
    [sweep?.of, status, objection, method, cross_check, tests_no_closure, Boolean(unsteady)],
    solvers.map(({ state, verdict, step_status, failure, projected, crossing }) => [
      state,
      verdict,
      step_status,
      failure?.cause,
      projected,
      crossing,
    ]),
    expectations.map(({ outcome }) => outcome),
  ];
}

export class Digest {
  private readonly surveys = new Map<SurveyView<CaseSummary>, RunningSurvey>();
  private readonly groups: StateGroup[] = [];
  /** By what its states share: the group that takes more of them, and the range of each of their traits so far. */
  private readonly open = new Map<string, { group: StateGroup; ranges: number[][] }>();
  private states = 0;
  private cases = 0;

  constructor(private readonly presenters: Presenters) {}

  /** For a case that the summary has in full. */
  addCase(item: CaseSummary, isSurveyed: boolean): void {
    this.cases++;
    if (isSurveyed) this.survey(item)?.listed.push(item.id);
  }

  addState(item: CaseSummary): void {
    const survey = this.survey(item);
    const traits = survey?.view.traitsOf(item) ?? [];
    const numbers = traits.filter((trait) => typeof trait === "number");
    const key = JSON.stringify([
      statusesOf(item),
      traits.map((trait) => (typeof trait === "number" ? 0 : trait)),
    ]);
    let own = this.open.get(key);
    // A state that widens a range starts a group, so that the examples span what all the states do.
    if (!own || own.ranges.some(([least, most], k) => numbers[k] < least || numbers[k] > most)) {
      const seen = numbers.map((value, k) => [value, ...(own?.ranges[k] ?? [])]);
      const ranges = seen.map((values) => [Math.min(...values), Math.max(...values)]);
      own = { group: { states: 0, after: this.cases, example: item, first: [] }, ranges };
      this.open.set(key, own);
      this.groups.push(own.group);
      survey?.listed.push(item.id);
    }
    if (own.group.states++ < NAMED) own.group.first.push([item.id, this.states]);
    this.states++;
  }

  result(): Omit<Summarised, "tables"> {
    return { groups: this.groups, surveys: [...this.surveys.values()].map((survey) => survey.result()) };
  }

  private survey(item: CaseSummary): RunningSurvey | undefined {
    const view = this.presenters(item.inputs).surveyViewOf?.(item.inputs);
    if (!view) return undefined;
    const survey = this.surveys.get(view) ?? new RunningSurvey(view);
    this.surveys.set(view, survey);
    survey.add(item);
    return survey;
  }
}
