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
  | "unreadable"
  | "cluster";

export interface Failure {
  cause: FailureCause;
  /** What happened and what to try. */
  message: string;
  radius_km: number | null;
  energy_MeV: number | null;
  /** Of a solve that goes forward in time. */
  time_ns?: number | null;
  /** The radius from which a closure that does not apply at the start would apply. */
  applies_from_km?: number;
  /** The run holds the solver's curves up to here, and its last sound state. */
  last_state?: true;
}

/** The keys of a failure that say where it happened. */
export type PlaceKey = Exclude<keyof Failure, "cause" | "message" | "applies_from_km" | "last_state">;

/** What a solver says of its end, with the place in its own coordinates. */
export interface Stop {
  cause: FailureCause;
  message: string;
  position?: number;
  detail?: number;
  appliesFromKm?: number;
}

/** A stop as it is stored. `keys` name its position and its detail. */
export function failureOf(
  { cause, message, position, detail, appliesFromKm }: Stop,
  keys: (PlaceKey | undefined)[] = [],
): Failure {
  const failure: Failure = { cause, message, radius_km: null, energy_MeV: null };
  for (const [i, key] of keys.entries()) if (key) failure[key] = [position, detail][i] ?? null;
  return appliesFromKm ? { ...failure, applies_from_km: appliesFromKm } : failure;
}

function placeOf({ radius_km, time_ns }: Failure, digits: number): string {
  const radius = radius_km === null ? "" : ` at r = ${Number(radius_km.toPrecision(digits))} km`;
  return (time_ns == null ? "" : ` at t = ${Number(time_ns.toPrecision(digits))} ns`) + radius;
}

/** One line: the cause, the place and the remedy. */
export function describeFailure(failure: Failure): string {
  const { cause, message, energy_MeV } = failure;
  const energy = energy_MeV === null ? "" : `, ${Number(energy_MeV.toPrecision(6))} MeV`;
  return `${cause}${placeOf(failure, 6)}${energy}: ${message}`;
}

const IN_BRIEF: Record<FailureCause, string> = {
  "not-finite": "became NaN",
  "step-underflow": "the step collapsed",
  "step-budget": "ran out of steps",
  closure: "the closure went wrong",
  "not-applicable": "has no solution",
  stalled: "did not return",
  crashed: "crashed",
  cancelled: "cancelled",
  "timed-out": "ran out of time",
  unreadable: "its result cannot be read",
  cluster: "lost on the cluster",
};

/** A few words, for a table. */
export function briefFailure(failure: Failure): string {
  // In a folder from before `applies_from_km` was stored, only the message has that radius.
  const from = failure.applies_from_km ?? /applies from (\S+) km/.exec(failure.message)?.[1];
  const place = placeOf(failure, 3);
  if (failure.cause === "not-applicable" && !place) return failure.message.split(/[.,] /)[0];
  return from ? `applies from ${from} km` : IN_BRIEF[failure.cause] + place;
}
