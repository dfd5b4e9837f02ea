/** Why a solve stopped short. `not-applicable` is a finding about the closure, not a fault. */
export type FailureCause =
  | "not-finite"
  | "step-underflow"
  | "step-budget"
  | "closure"
  | "not-applicable"
  | "stalled"
  | "crashed"
  | "cancelled"
  | "timed-out"
  | "cluster";

export interface Failure {
  cause: FailureCause;
  /** What happened and what to try. */
  message: string;
  radius_km: number | null;
  energy_MeV: number | null;
  /** Of a solve that goes forward in time. */
  time_ns?: number | null;
}

/** The keys of a failure that say where it happened. */
export type PlaceKey = Exclude<keyof Failure, "cause" | "message">;

export class SolveError extends Error {
  readonly failure: Failure;

  constructor(cause: FailureCause, message: string, radiusKm?: number, energyMeV?: number) {
    super(message);
    this.name = "SolveError";
    this.failure = { cause, message, radius_km: radiusKm ?? null, energy_MeV: energyMeV ?? null };
  }
}

/** One line: the cause, the place and the remedy. */
export function describeFailure({ cause, message, radius_km, energy_MeV, time_ns }: Failure): string {
  const radius = radius_km === null ? "" : ` at r = ${Number(radius_km.toPrecision(6))} km`;
  const energy = energy_MeV === null ? "" : `, ${Number(energy_MeV.toPrecision(6))} MeV`;
  const time = time_ns == null ? "" : ` at t = ${Number(time_ns.toPrecision(6))} ns`;
  return `${cause}${time}${radius}${energy}: ${message}`;
}
