import { type Closure, type FieldInput, fieldClosure, type MatrixField, type Vector } from "../api.ts";

/**
 * Writes E0 = F/f - delta/f^2, where delta = P - (chi/f) F is what the bulb's geometry does not explain.
 * Both characteristic speeds then lie inside the emission cone, so the system is not stiff.
 */
export function undampedEnergy(field: FieldInput, E: MatrixField): void {
  const { F, P, bulbFluxFactor, bulbEddingtonFactor } = field;
  for (let m = 0; m < field.modes; m++) {
    const overF = 1 / bulbFluxFactor[m];
    const ofP = overF * overF;
    const ofF = overF * (1 + bulbEddingtonFactor[m] * ofP);
    E.trace[m] = ofF * F.trace[m] - ofP * P.trace[m];
    E.x[m] = ofF * F.x[m] - ofP * P.x[m];
    E.y[m] = ofF * F.y[m] - ofP * P.y[m];
    E.z[m] = ofF * F.z[m] - ofP * P.z[m];
  }
}

/**
 * Subtracts gamma (1 - mu) / (sqrt12 f^2) (A/|A|) x delta, with A = h0 + hE. This damps delta at the
 * rate at which rays dephase, as Landau-fluid closures do in plasma physics.
 */
export function damp(field: FieldInput, E: MatrixField, hE: Vector, gamma: number): void {
  const { F, P, omega, vacuumDirection: b, matter, bulbFluxFactor, bulbEddingtonFactor } = field;
  const spread = (gamma * (1 - field.cosThetaMax)) / Math.sqrt(12);
  for (let m = 0; m < field.modes; m++) {
    const ax = omega[m] * b.x + matter.x + hE.x;
    const ay = omega[m] * b.y + matter.y + hE.y;
    const az = omega[m] * b.z + matter.z + hE.z;
    const size = Math.sqrt(ax * ax + ay * ay + az * az);
    if (size === 0) continue;
    const f = bulbFluxFactor[m];
    const D = bulbEddingtonFactor[m] / f;
    const dx = P.x[m] - D * F.x[m];
    const dy = P.y[m] - D * F.y[m];
    const dz = P.z[m] - D * F.z[m];
    const k = spread / (f * f * size);
    E.x[m] -= k * (ay * dz - az * dy);
    E.y[m] -= k * (az * dx - ax * dz);
    E.z[m] -= k * (ax * dy - ay * dx);
  }
}

export const phaseMixing: Closure = fieldClosure({
  name: "phase-mixing",
  description: "Lets the moments' phases differ, and damps the difference as rays dephase",
  parameters: { gamma: { default: 0.7, min: 0, max: 10, description: "The strength of the damping" } },
  energyDensity(field, E, { gamma }) {
    undampedEnergy(field, E);
    damp(field, E, field.selfInteraction(E), gamma);
  },
});
