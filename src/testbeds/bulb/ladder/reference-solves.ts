import { layerFor } from "../../../closures/built-in/multipole.ts";
import { STEP_CHECK } from "../../../compare/convergence.ts";
import { plural } from "../../../format.ts";
import type { Requests, SolveRequest } from "../../../run/requests.ts";
import { REFERENCE } from "../../../suite/case.ts";
import type { BulbCase } from "../case.ts";
import type { Observables } from "../metrics/observables.ts";
import { energyCount, finerGrid } from "../physics/energy-grid.ts";
import { buildModel } from "../physics/model.ts";
import type { Problem } from "../physics/problem.ts";
import { accumulatedPhase, ratesAlong } from "../physics/rates.ts";
import type { BulbWork } from "../work.ts";
import { estimateOf } from "../work.ts";
import type { Method } from "./agreement.ts";

export type BulbRequests = Requests<BulbCase, BulbWork, Observables>;

/** How a check differs from the rung that it is read against. */
export type Variation = "steps" | "energies" | "layer";

/** Bins hand dephasing back as a false instability once neighbours are about this many radians apart. */
const RADIANS_PER_BIN = 8;
/** A multi-angle solve is too costly once it is estimated to take this long, and this many times a solve of 32 moments. */
const TOO_COSTLY = { seconds: 8, ratio: 5 };

/** The solves that may stand behind a case's reference, on one energy grid. */
export class ReferenceSolves {
  constructor(
    readonly requests: BulbRequests,
    readonly problem: Problem,
  ) {}

  /** `count` is of angles or of moments. */
  ask(method: Method, count: number, variation?: Variation): SolveRequest<BulbWork> {
    const work = this.work(method, count, variation);
    const energies = `${energyCount(work.problem.energies)} energies`;
    const remark = { steps: "looser steps", energies, layer: "stronger damping" };
    const label =
      plural(count, method === "multipole" ? "moment" : "angle") +
      (variation ? `, ${remark[variation]}` : "");
    const refined = variation !== "energies" && this.problem !== this.requests.item.problem;
    const title = `${method === "multipole" ? method : REFERENCE}, ${label}${refined ? `, ${energies}` : ""}`;
    return this.requests.ask(this.requests.ofReference, title, label, work);
  }

  /** Roughly the fewest bins that have no false instability. */
  anglesNeeded(): number {
    const rates = ratesAlong(buildModel(this.problem), this.requests.item.reference.start_km);
    return accumulatedPhase(rates, (at) => at.collective + at.matterSpread) / RADIANS_PER_BIN;
  }

  /** By estimates and never by a clock, so that every machine makes the same choice. */
  isTooCostly(angles: number): boolean {
    const [bins, moments] = [this.work("multi-angle", angles), this.work("multipole", 32)].map(
      (work) => estimateOf(work).seconds,
    );
    return bins > Math.max(TOO_COSTLY.seconds, TOO_COSTLY.ratio * moments);
  }

  private work(method: Method, count: number, variation?: Variation): BulbWork {
    const { reference } = this.requests.item;
    const { start_km, parameterization, max_steps } = reference;
    const tolerance = reference.tolerance * (variation === "steps" ? STEP_CHECK : 1);
    const problem =
      variation === "energies"
        ? { ...this.problem, energies: finerGrid(this.problem.energies) }
        : this.problem;
    const shared = { tolerance, start_km, max_steps };
    if (method === "multi-angle") {
      const stepping = reference.method === "multipole" ? "windowed" : reference.method;
      return {
        solver: method,
        problem,
        settings: { ...shared, angles: count, parameterization, method: stepping },
      };
    }
    const { gamma, order } = layerFor(count);
    const layer = variation === "layer" ? { gamma: 1.5 * gamma, order: order - 0.5 } : { gamma, order };
    return { solver: method, problem, settings: { ...shared, moments: count, ...layer } };
  }
}
