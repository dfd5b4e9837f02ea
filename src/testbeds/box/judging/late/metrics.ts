// What is measured and judged of a late state. The means carry their own error bars.

import { type Criterion, isSettled, readDistance } from "../../../../compare/criterion.ts";
import { largest } from "../../../../numerics/series.ts";
import { REFERENCE } from "../../../../suite/case.ts";
import type { BoxInputs } from "../../case.ts";
import type { BoxProblem } from "../../physics/problem.ts";
import { METRICS } from "../metrics/metrics.ts";
import type { BoxMetric, BoxObservables, BoxSubject } from "../metrics/observables.ts";
import { startingState } from "./state.ts";

/** A model may be written for one count of flavours alone, so each count is ranked apart. */
export const lateDivision = ({ flavours }: Pick<BoxProblem, "flavours">): string =>
  `late state in ${flavours ? "three" : "two"} flavours`;

const like = (name: string, own: Partial<BoxMetric>): BoxMetric => ({
  ...(METRICS.get(name) as BoxMetric),
  ...own,
});
const meanOf = ({ late }: BoxObservables, i: number): number => late?.values[i] ?? Number.NaN;

/** The metric of some late means, by their places in `MEANS`. Of several, it takes the largest in size. */
function metricOf(name: string, means: number[]): BoxMetric {
  const isError = METRICS.get(name)?.kind === "error";
  const involved = ({ own, reference }: BoxSubject): BoxObservables[] => (isError ? [own, reference] : [own]);
  const each = ({ own, reference }: BoxSubject): number[] =>
    means.map((i) => meanOf(own, i) - (isError ? meanOf(reference, i) : 0));
  const of = (subject: BoxSubject): number =>
    means.length > 1 ? largest(each(subject).map(Math.abs)) : each(subject)[0];
  return like(name, {
    of,
    ownBar(subject) {
      const bars = means.map((i) =>
        involved(subject).reduce((sum, { late }) => sum + (late?.bars[i] ?? 0), 0),
      );
      const sizes = each(subject).map(Math.abs);
      const [most, least] = [1, -1].map((sign) => largest(sizes.map((size, k) => size + sign * bars[k])));
      return {
        uncertainty: Math.max(most - largest(sizes), largest(sizes) - least),
        settled: involved(subject).every(({ late }) => late?.doubts.length === 0),
      };
    },
  });
}

/** Of a model: the most that any flavour's lepton number changes, over the number of all species. */
function leptonChange({ own }: BoxSubject): number {
  if (!own.prediction) return (METRICS.get("lepton_number_drift") as BoxMetric).of({ own } as BoxSubject);
  const [{ N: start }, { N: late }] = [startingState(own.model.problem), own.prediction];
  const changes = start[0].map((_, k) => Math.abs(late[0][k] - late[1][k] - (start[0][k] - start[1][k])));
  return largest(changes) / start.flat().reduce((sum, n) => sum + n);
}

const MEAN_METRICS = ["number_ratio", "flux"].flatMap((what, k) => [
  ...["nu", "nubar"].flatMap((helicity, h) =>
    [`mean_${what}_${helicity}`, `mean_${what}_error_${helicity}`].map((name) => metricOf(name, [2 * k + h])),
  ),
  metricOf(`mean_${what}_error`, [2 * k, 2 * k + 1]),
]);

export const LATE_METRICS: ReadonlyMap<string, BoxMetric> = new Map(
  [
    ...["growth_rate_per_s", "fastest_wavelength_cm", "crossing_depth"].map((name) =>
      like(name, { ofReference: true }),
    ),
    ...MEAN_METRICS,
    like("lepton_number_drift", { of: leptonChange }),
    like("time_s", {}),
  ].map((metric) => [metric.name, metric]),
);

function criterion(division: string, topic: string, heading: string, metric: string): Criterion<BoxInputs> {
  return {
    topic,
    heading,
    division,
    read: (find, solver, { compare }) =>
      readDistance(
        find(solver, metric),
        compare.agreement.number_ratio,
        (size) => `${topic} off by ${size}`,
        "it has no late state",
      ),
    ranks: (find) => isSettled(find(REFERENCE, "mean_number_ratio_nu")),
  };
}

export function lateCriteria(
  problem: Pick<BoxProblem, "flavours">,
): Record<"number" | "flux", Criterion<BoxInputs>> {
  const division = lateDivision(problem);
  return {
    number: criterion(division, "late number", "late N error", "mean_number_ratio_error"),
    flux: criterion(division, "late flux", "late F error", "mean_flux_error"),
  };
}

export const LATE_CRITERIA: Criterion<BoxInputs>[] = [
  lateCriteria({}),
  lateCriteria({ flavours: 3 }),
].flatMap(Object.values);
