import { largest } from "../../../numerics/series.ts";
import { offDiagonalPhase, phaseDifference, type Vector } from "../../../physics/flavour.ts";
import { BulbMoments } from "../physics/bulb-moments.ts";
import { initialPolarization, type Model } from "../physics/model.ts";
import type { Solution } from "../solution.ts";

/** Series along the track. Phases are in rad, and NaN where the amplitude is noise. */
export interface Coherence {
  phaseE: Float64Array;
  /** Of -H_F, so that coherent fields have equal phases. */
  phaseF: Float64Array;
  phaseFMinusE: Float64Array;
  /** The rest are for the neutrinos at the probe energy. */
  phasePMinusF: Float64Array;
  ratioEe: Float64Array;
  ratioXx: Float64Array;
  ratioEx: Float64Array;
  /** D(r), the unoscillated bulb's P/F. */
  ratioBulb: Float64Array;
}

/** A moment's phase counts once its off-diagonal is this share of its starting polarization. */
export const MOMENT_FLOOR: number = 1e-2;
/** A field's counts from this share of what it would be if no two modes cancelled. */
const FIELD_FLOOR = 1e-5;

/** Which off-diagonal must be above its floor for a phase or a ratio to count. */
export type Amplitude = "field" | "moment";

/** The least amplitudes that count. The field's floor is still to be divided by r². */
function floorsOf(model: Model): Record<Amplitude, number> {
  const gross = model.strength.reduce(
    (sum, strength, m) => sum + Math.abs(strength * initialPolarization(model, m)),
    0,
  );
  return {
    field: FIELD_FLOOR * gross,
    moment: MOMENT_FLOOR * Math.abs(initialPolarization(model, model.probe)),
  };
}

/** The largest amplitude along the track, in units of its floor. */
export function peakOverFloor(model: Model, { track, trackKm }: Solution, amplitude: Amplitude): number {
  const sizes = trackKm.map((r, i) =>
    amplitude === "moment"
      ? Math.hypot(track.Fx[i], track.Fy[i])
      : r * r * Math.min(Math.hypot(track.hEx[i], track.hEy[i]), Math.hypot(track.hFx[i], track.hFy[i])),
  );
  return largest(sizes) / floorsOf(model)[amplitude];
}

/** `floorScale` multiplies both floors. */
export function coherenceOf(model: Model, { track, trackKm }: Solution, floorScale = 1): Coherence {
  const bulb = new BulbMoments(model);
  const floors = floorsOf(model);
  const above = (x: number, y: number, floor: number): Vector =>
    floor > 0 && x * x + y * y > (floorScale * floor) ** 2
      ? { x, y, z: 0 }
      : { x: Number.NaN, y: Number.NaN, z: 0 };
  const hE = (i: number): Vector => above(track.hEx[i], track.hEy[i], floors.field / trackKm[i] ** 2);
  const hF = (i: number): Vector => above(-track.hFx[i], -track.hFy[i], floors.field / trackKm[i] ** 2);
  const F = (i: number): Vector => above(track.Fx[i], track.Fy[i], floors.moment);
  const P = (i: number): Vector => above(track.Px[i], track.Py[i], floors.moment * track.Ptrace[i]);
  const along = (value: (i: number) => number): Float64Array => trackKm.map((_, i) => value(i));
  const diagonal = (sign: number): Float64Array =>
    along((i) =>
      1 + sign * track.Fz[i] > 1e-6
        ? (track.Ptrace[i] + sign * track.Pz[i]) / (1 + sign * track.Fz[i])
        : Number.NaN,
    );
  return {
    phaseE: along((i) => offDiagonalPhase(hE(i))),
    phaseF: along((i) => offDiagonalPhase(hF(i))),
    phaseFMinusE: along((i) => phaseDifference(hF(i), hE(i))),
    phasePMinusF: along((i) => phaseDifference(P(i), F(i))),
    ratioEe: diagonal(1),
    ratioXx: diagonal(-1),
    ratioEx: along((i) => Math.hypot(track.Px[i], track.Py[i]) / Math.hypot(F(i).x, F(i).y)),
    ratioBulb: trackKm.map((r) => {
      bulb.moveTo(r);
      return bulb.eddingtonFactor(model.probe) / bulb.fluxFactor(model.probe);
    }),
  };
}
