import type { MomentClosure, Values } from "../../../closures/closure.ts";
import { largest, orNull, rms } from "../../../numerics/series.ts";
import { SolveError } from "../../../numerics/solve-error.ts";
import { add, matrixAt, matrixField, norm, phaseDifference, scale } from "../../../physics/flavour.ts";
import { MOMENT_FLOOR } from "../metrics/coherence.ts";
import { buildModel, initialPolarization } from "../physics/model.ts";
import type { Problem } from "../physics/problem.ts";
import { momentsAt, type Solution } from "../solution.ts";
import { AppliedClosure } from "./applied.ts";

/** A closure's E against the true E, for each snapshot and then each mode. NaN where there is none. */
export interface ClosureMap {
  /** |E| / |true E| - 1, of the flavour vectors. */
  size: Float64Array;
  /** arg E_ex - arg true E_ex, in rad. */
  phase: Float64Array;
  /** |E - true E| over what the geometry adds to F, since only E - F drives the self-interaction. */
  drive: Float64Array;
  /** The first radius at which a pressure closure that had an E for every mode has none for some. */
  unsolvedAtKm?: number;
}

export interface ClosureMapSummary {
  size_rms: number | null;
  phase_rms_rad: number | null;
  drive_rms: number | null;
  /** The first radius at which the drive error's RMS over energy passes 10%, or a pressure closure loses a mode. */
  breaks_at_km: number | null;
  worst: { drive: number; radius_km: number; energy_MeV: number; antineutrino: boolean } | null;
}

const BREAKS = 0.1;

/** Gives a closure the multi-angle solution's own F and P. Nothing evolves, so no error feeds on another. */
export function mapClosure(
  problem: Problem,
  reference: Solution,
  closure: MomentClosure,
  params: Values,
  watch?: Float64Array,
): ClosureMap {
  const model = buildModel(problem);
  const { modes } = model;
  const applied = new AppliedClosure(closure, params, model, watch);
  const obstacle = applied.inverted?.obstacle(problem.radii.end_km);
  if (obstacle && !reference.snapshotKm.some((radiusKm) => applied.applies(radiusKm)))
    throw new SolveError("not-applicable", `${obstacle}.`, problem.radii.end_km);
  const [size, phase, drive] = [0, 1, 2].map(() =>
    new Float64Array(reference.snapshotKm.length * modes).fill(Number.NaN),
  );
  const given = matrixField(new Float64Array(4 * modes), modes);
  let [hasSolved, unsolvedAtKm]: [boolean, number?] = [false];
  reference.snapshotKm.forEach((radiusKm, snapshot) => {
    // On the bulb's surface the binned E converges too slowly to be called true.
    if (radiusKm < reference.startKm || radiusKm === problem.bulb_radius_km) return;
    if (!applied.applies(radiusKm)) {
      if (applied.inverted && hasSolved) unsolvedAtKm ??= radiusKm;
      return;
    }
    const { E, F, P } = momentsAt(reference, snapshot);
    const matter = { x: 0, y: 0, z: model.matter.beyond(radiusKm)(radiusKm) };
    applied.energyDensity({ radiusKm, F, P, vacuumDirection: model.vacuumDirection, matter }, given);
    const fault = applied.inverted?.failure;
    if (fault?.cause === "closure") throw fault;
    if (fault && hasSolved) unsolvedAtKm ??= radiusKm;
    hasSolved ||= !fault;
    for (let m = 0; m < modes; m++) {
      const polarization = Math.abs(initialPolarization(model, m));
      const floor = MOMENT_FLOOR * polarization;
      if (polarization < 1e-3) continue;
      const [got, wanted] = [matrixAt(given, m), matrixAt(E, m)];
      const at = snapshot * modes + m;
      if (norm(wanted) > floor) size[at] = norm(got) / norm(wanted) - 1;
      if (Math.min(Math.hypot(got.x, got.y), Math.hypot(wanted.x, wanted.y)) > floor)
        phase[at] = (m < model.energies ? 1 : -1) * phaseDifference(got, wanted);
      drive[at] = norm(add(got, scale(-1, wanted))) / (polarization * (wanted.trace - 1));
    }
  });
  if (applied.inverted && !hasSolved && !drive.some(Number.isFinite)) {
    const why = "no E on the branch that leads to free streaming gives the reference's P, at any radius.";
    throw new SolveError("not-applicable", why);
  }
  return { size, phase, drive, unsolvedAtKm };
}

export function summarizeMap(
  problem: Problem,
  snapshotKm: Float64Array,
  { size, phase, drive, unsolvedAtKm }: ClosureMap,
): ClosureMapSummary {
  const { modes, energies, energyMeV } = buildModel(problem);
  const peak = drive.indexOf(largest(drive));
  return {
    size_rms: orNull(rms(size)),
    phase_rms_rad: orNull(rms(phase)),
    drive_rms: orNull(rms(drive)),
    breaks_at_km:
      snapshotKm.find(
        (km, i) => km === unsolvedAtKm || rms(drive.subarray(i * modes, (i + 1) * modes)) > BREAKS,
      ) ?? null,
    worst:
      peak < 0
        ? null
        : {
            drive: drive[peak],
            radius_km: snapshotKm[Math.floor(peak / modes)],
            energy_MeV: energyMeV[peak % modes],
            antineutrino: peak % modes >= energies,
          },
  };
}
