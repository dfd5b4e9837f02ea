import { orNull } from "../numerics/series.ts";
import { type Case, type OfTestbed, REFERENCE } from "../suite/case.ts";
import type { Approach, Distances } from "./convergence.ts";
import { combine, judgePair, judgeRungs, overall, uniformly } from "./convergence.ts";
import type { Ladder } from "./error-bar.ts";
import type { Convergence, Status } from "./metric.ts";
import type { ReferenceResults } from "./results.ts";
import { ladderSolves } from "./results.ts";
/** What every certificate has. A testbed adds its own resolution, and `pointwise_to_*` in its own unit. */
export interface Certificate extends OfTestbed {
  status: Status;
  /** The status of each feature. */
  facets: Convergence;
  /** Which solver gave the reference. A run that does not say used angle bins. */
  method?: string;
  /** The count of angles, or of the multipole solver's nodes. */
  angles: number;
  /**
   * What an independent method says of the reference. With `none`, the status rests on the convergence study alone.
   * An exact result needs no cross-check. Absent from older runs.
   */
  cross_check?: "agrees" | "disagrees" | "none" | "not needed";
  /** What the reference was held against besides its ladder. It is another method unless `cross_check` is `none`. */
  second_opinion?: { label: string; agrees: boolean };
  /** Beyond this the rungs do not agree point by point. */
  [pointwise: `pointwise_to_${string}`]: number | null;
  /** The largest change in the curves from a change of step alone: how much the case amplifies noise. */
  scatter: number | null;
  advice: string[];
  /** Why the testbed cannot pose this case truly, however well it is solved. Nothing is then converged. */
  objection?: string;
  /** Present if every closure is exact in this case, so that to agree in it shows nothing. It then counts in no score. */
  tests_no_closure?: true;
  /** Why the start is not steady, as a clause. Linear theory is then that of a frozen start. */
  unsteady?: string;
  rungs: Rung[];
}

/** The solver that gave a reference, if it was not the multi-angle one. */
export function otherMethod({ method }: Certificate): string | undefined {
  return method === REFERENCE ? undefined : method;
}

/** One solve of the ladder, for display. A testbed adds its main results. */
export interface Rung {
  label: string;
  /** The largest difference in the curves from the rung that it is read against. */
  curve_difference: number | null;
}

export interface Certification<O = unknown> {
  certificate: Certificate;
  /** Absent if a solve failed or none was asked for. */
  ladder?: Ladder<O>;
  /** What holds on the case's own grid, whatever a finer one would give. */
  onGrid: Convergence;
}

/** What each check of a reference allows. One that was not made forbids nothing. */
export type Checks = Record<"rungs" | "opinion" | "steps" | "grid", Convergence> & {
  variations: Convergence[];
};

/** What a reference was held against besides its ladder, and what that allows. */
export interface Opinion {
  label: string;
  allows: Convergence;
  /** True if it is the reference's own solver again. It can then fail the reference, but is no cross-check. */
  isSameMethod?: boolean;
}

/** What is known of a reference that needs no ladder, since it carries its own error bar. */
export interface OwnChecks {
  /** What keeps it from being converged. An opinion that disagrees is explained here. */
  warnings: string[];
  opinion?: Opinion | "not needed";
}

/** What certifying a reference needs of a testbed. */
export interface Certifier<
  C extends Case = Case,
  O = unknown,
  R extends ReferenceResults<O> = ReferenceResults<O>,
> {
  distances: Distances<O>;
  /** The unit of a position along the curves. */
  curves: { unit: string };
  approachOf(method: string): Approach;
  judgeGrid(own: O, finer: O, accuracy: number): Convergence;
  /** Nothing if there is no opinion to be had. */
  secondOpinion(ladder: Ladder<O>, results: R, accuracy: number): Opinion | undefined;
  /** Nothing for a reference that should have had a ladder. */
  checksWithoutLadder?(results: R, accuracy: number): OwnChecks | undefined;
  /** Why no solve can stand for a case: a clause that many cases may share, and whole sentences on this one. */
  objectionTo?(item: C): { objection: string; advice: string } | undefined;
  /** What all the solves of a case leave out by design, as a share of any value's range. */
  leftOut?(results: R): number;
  /** The testbed's own entries in a certificate, and in one of its rungs. */
  describeReference(results: R): object;
  describeRung(own: O): object;
  /** What to change, where the checks leave something unconverged. */
  advise(found: Checks, ladder: Ladder<O>, results: R, settings: C["reference"]): string[];
}

/** No value is claimed to better than this many times the error allowed in one step. */
const STEP_FLOOR = 10;

function ladderOf<O>(results: ReferenceResults<O>, approach: Approach, floor: number): Ladder<O> | undefined {
  const { rungs, looserSteps, finerGrid, variations = [], opinions } = results;
  const [low, middle, high] = rungs.slice(-3);
  const opinion = opinions.at(-1);
  if ([low, middle, high, looserSteps, finerGrid, ...variations, opinion].some((solve) => solve?.failure))
    return undefined;
  if (!low.observables || !middle?.observables || !high?.observables || !looserSteps?.observables)
    return undefined;
  return {
    approach,
    floor,
    rungs: [low.observables, middle.observables, high.observables],
    looserSteps: looserSteps.observables,
    finerGrid: finerGrid?.observables,
    variations: variations.map(({ observables }) => observables as O),
    opinion: opinion?.observables,
  };
}

/** A cross-check that only agrees or disagrees. There is none if it could not tell. */
export function opinionOf(label: string, agrees: boolean | undefined): Opinion | undefined {
  return agrees === undefined
    ? undefined
    : { label, allows: uniformly(agrees ? "converged" : "unconverged") };
}

function recordOf(opinion: OwnChecks["opinion"]): Pick<Certificate, "cross_check" | "second_opinion"> {
  if (typeof opinion !== "object") return { cross_check: opinion ?? "none" };
  const agrees = overall(opinion.allows) !== "unconverged";
  return {
    cross_check: opinion.isSameMethod ? "none" : agrees ? "agrees" : "disagrees",
    second_opinion: { label: opinion.label, agrees },
  };
}

/** Nothing is converged or statistical unless the rungs, the check along every axis, and any cross-check all allow it. */
export function certify(
  certifier: Certifier,
  settings: Case["reference"],
  results: ReferenceResults,
): Certification {
  const { distances } = certifier;
  const { method, angles } = results;
  const solves = ladderSolves(results);
  const rungs = solves.flatMap(([{ label, observables: own }, against]): Rung[] => {
    if (!own) return [];
    const apart = against?.observables ? orNull(distances.distance(own, against.observables).curve) : null;
    return [{ label, ...certifier.describeRung(own), curve_difference: apart }];
  });
  const described = { method, angles, ...certifier.describeReference(results), rungs };
  const pointwise = (to: number): object => ({ [`pointwise_to_${certifier.curves.unit}`]: orNull(to) });
  const floor = STEP_FLOOR * settings.tolerance + (certifier.leftOut?.(results) ?? 0);
  const ladder = ladderOf(results, certifier.approachOf(method), floor);
  if (!ladder) {
    const advice = solves
      .filter(([solve]) => solve.failure)
      .map(([{ label }]) => `The solve with ${label} failed.`);
    const own = settings.certify ? certifier.checksWithoutLadder?.(results, settings.accuracy) : undefined;
    advice.push(...(own?.warnings ?? []));
    const status = advice.length ? "unconverged" : own ? "converged" : "unchecked";
    const facets = uniformly(status);
    return {
      certificate: {
        status,
        facets,
        ...described,
        ...recordOf(own?.opinion),
        ...pointwise(Number.NaN),
        scatter: null,
        advice,
      },
      onGrid: facets,
    };
  }

  const { accuracy } = settings;
  const { looserSteps, finerGrid, variations = [] } = ladder;
  const [, middle, high] = ladder.rungs;
  const opinion = certifier.secondOpinion(ladder, results, accuracy);
  const found: Checks = {
    rungs: judgeRungs(distances, ladder.approach, ladder.rungs, accuracy),
    opinion: opinion?.allows ?? uniformly("converged"),
    steps: judgePair(distances, middle, looserSteps, accuracy),
    grid: finerGrid ? certifier.judgeGrid(middle, finerGrid, accuracy) : uniformly("converged"),
    variations: variations.map((varied) => judgePair(distances, middle, varied, accuracy)),
  };
  const onGrid = combine(found.rungs, found.opinion, found.steps, ...found.variations);
  const facets = combine(onGrid, found.grid);
  const partings = [
    [middle, high],
    [high, ladder.opinion],
    ...[looserSteps, ...variations].map((check) => [middle, check]),
    [middle, found.grid.final === "converged" ? undefined : finerGrid],
  ].flatMap(([a, b]) => (b ? [distances.parting(a, b, accuracy)] : []));
  const certificate = {
    status: overall(facets),
    facets,
    ...described,
    ...recordOf(opinion),
    ...pointwise(Math.min(...partings.filter(Number.isFinite))),
    scatter: orNull(distances.distance(middle, looserSteps).curve),
    advice: certifier.advise(found, ladder, results, settings),
  };
  return { certificate, ladder, onGrid };
}
