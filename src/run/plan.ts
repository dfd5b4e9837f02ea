import type { CaseResults, Solved } from "../compare/assess.ts";
import { enoughAngles, type Ladder } from "../compare/certify.ts";
import { type Digest, digest } from "../compare/digest.ts";
import { plural } from "../format.ts";
import type { Problem } from "../physics/problem.ts";
import { analyticApplies } from "../solvers/analytic/solve.ts";
import { ANALYTIC, type Case, REFERENCE } from "../suite/case.ts";
import { type Job, makeJob, type Outcome, type Work } from "./job.ts";

export type Outcomes = Map<string, Outcome>;

/** Where `angles: auto` starts. */
const FIRST_AUTO_ANGLES = 100;
/** The reference's step check is looser, which is cheap and overstates the error. A closure's is tighter. */
const STEP_CHECK = 10;

interface Labelled {
  job: Job;
  label: string;
}

/** The solves of one case. With `angles: auto`, which ones are needed depends on those already done. */
export class CasePlan {
  private angles: number;
  /** With the energy spacing halved. */
  private readonly finerProblem?: Problem;
  private readonly rungs: Labelled[] = [];
  private checks?: { looserSteps: Labelled; finerEnergies?: Labelled };
  private readonly others = new Map<string, { main: Job; check?: Job; finer?: Job }>();
  private readonly digests = new Map<string, Digest>();

  constructor(
    readonly item: Case,
    private readonly outcomes: Outcomes,
  ) {
    const { id, problem, reference } = item;
    this.angles =
      reference.angles === "auto" ? Math.min(FIRST_AUTO_ANGLES, reference.max_angles) : reference.angles;
    for (const share of reference.certify ? [1 / 4, 1 / 2, 1] : [1])
      this.rungs.push(this.rung(Math.round(share * this.angles)));
    const points = 2 * problem.energies.points - 1;
    if (reference.certify && points > 1)
      this.finerProblem = { ...problem, energies: { ...problem.energies, points } };
    const onBothGrids = (name: string, work: Work): { main: Job; finer?: Job } => ({
      main: makeJob(`${id}: ${name}`, work),
      finer:
        this.finerProblem &&
        makeJob(`${id}: ${name}, ${points} energies`, { ...work, problem: this.finerProblem }),
    });
    if (analyticApplies(problem))
      this.others.set(ANALYTIC, onBothGrids(ANALYTIC, { solver: "analytic", problem }));
    const { stall_s: stallS, ...settings } = item.moments;
    const tighter = {
      ...settings,
      tolerance: settings.tolerance / STEP_CHECK,
      step_rad: settings.step_rad / 2,
      max_steps: 2 * settings.max_steps,
    };
    for (const closure of item.closures) {
      const work = { solver: "moments", problem, closure, stallS } as const;
      this.others.set(closure.name, {
        ...onBothGrids(closure.name, { ...work, settings }),
        check: reference.certify
          ? makeJob(`${id}: ${closure.name}, tighter steps`, { ...work, settings: tighter })
          : undefined,
      });
    }
  }

  /** The reference's jobs, as far as the outcomes so far show them to be needed. */
  referenceJobs(): Job[] {
    this.climb();
    return [...this.rungs, this.checks?.looserSteps, this.checks?.finerEnergies].flatMap((solve) =>
      solve ? [solve.job] : [],
    );
  }

  otherJobs(): Job[] {
    return [...this.others.values()].flatMap(({ main, check, finer }) =>
      [main, check, finer].filter((job) => job !== undefined),
    );
  }

  jobs(): Job[] {
    return [...this.referenceJobs(), ...this.otherJobs()];
  }

  /** Call once every job has an outcome. */
  results(): CaseResults {
    const solved = (solve?: Labelled): Solved | undefined => solve && this.solved(solve);
    return {
      angles: this.angles,
      rungs: this.rungs.map((rung) => this.solved(rung)),
      looserSteps: solved(this.checks?.looserSteps),
      finerEnergies: solved(this.checks?.finerEnergies),
      others: new Map(
        [...this.others].map(([label, { main, check, finer }]) => [
          label,
          {
            main: this.solved({ job: main, label }),
            check: solved(check && { job: check, label }),
            finer: solved(finer && { job: finer, label }),
          },
        ]),
      ),
    };
  }

  private climb(): void {
    const { reference } = this.item;
    if (this.checks || !reference.certify) return;
    while (reference.angles === "auto" && 2 * this.angles <= reference.max_angles) {
      const top = this.rungs.slice(-3);
      if (!top.every(({ job }) => this.outcomes.has(job.key))) return;
      const digests = top.map((rung) => this.solved(rung).digest);
      if (digests.includes(undefined) || enoughAngles(digests as Ladder["rungs"], reference.accuracy)) break;
      this.angles *= 2;
      this.rungs.push(this.rung(this.angles));
    }
    const half = Math.round(this.angles / 2);
    const finer = this.finerProblem;
    this.checks = {
      looserSteps: this.rung(half, ", looser steps", reference.tolerance * STEP_CHECK),
      finerEnergies:
        finer && this.rung(half, `, ${finer.energies.points} energies`, reference.tolerance, finer),
    };
  }

  private rung(
    angles: number,
    remark = "",
    tolerance = this.item.reference.tolerance,
    problem = this.item.problem,
  ): Labelled {
    const { id, reference } = this.item;
    const { start_km, parameterization, method, max_steps } = reference;
    const label = plural(angles, "angle") + remark;
    const job = makeJob(`${id}: ${REFERENCE}, ${label}`, {
      solver: "multi-angle",
      problem,
      settings: { angles, tolerance, start_km, parameterization, method, max_steps },
    });
    return { job, label };
  }

  private solved({ job, label }: Labelled): Solved {
    const outcome = this.outcomes.get(job.key) as Outcome;
    if ("failure" in outcome) return { label, ...outcome };
    const stride = job.problem.energies.points === this.item.problem.energies.points ? 1 : 2;
    const known =
      this.digests.get(job.key) ??
      digest(job.problem, outcome.solution, outcome.seconds, this.item.compare.spectral_band_MeV, stride);
    this.digests.set(job.key, known);
    return { label, digest: known, cached: outcome.cached };
  }
}
