import { type Closure, cross, fieldClosure, type MatrixField } from "../api.ts";
import { damp, undampedEnergy } from "./phase-mixing.ts";

let scratch: MatrixField | undefined;

/** omega E of each mode. The arrays are reused from call to call. */
function timesOmega(omega: Float64Array, E: MatrixField): MatrixField {
  if (scratch?.x.length !== omega.length)
    scratch = { trace: omega.slice(), x: omega.slice(), y: omega.slice(), z: omega.slice() };
  for (let m = 0; m < omega.length; m++) {
    scratch.x[m] = omega[m] * E.x[m];
    scratch.y[m] = omega[m] * E.y[m];
    scratch.z[m] = omega[m] * E.z[m];
  }
  return scratch;
}

/**
 * Phase mixing that spares the part of delta which the mean field holds in place.
 *
 * Seen from the moving axis a = A/|A|, rays precess at rates spread over +-sigma, where sigma = |A| w / f^2
 * and w = (1 - mu) / 2, and a transverse field G = hF - a x da/dr tilts each by G over its detuning. With
 * g = G (a.F) / sigma and F_t the transverse part of F, the ratio L = F_t / g is sigma over that detuning.
 * While |L| is small no ray is resonant, and the steady tilts give delta = w L F_t / 3, which is not damped.
 * Beyond |L| = reach the rays dephase, and all of delta is damped, as in phase-mixing.
 */
export const lockedMixing: Closure = fieldClosure({
  name: "locked-mixing",
  description: "Phase mixing that does not damp rays while the mean field locks them together",
  parameters: {
    gamma: { default: 0.8, min: 0, max: 10, description: "The strength of the damping" },
    reach: {
      default: 0.85,
      min: 0,
      max: 3,
      description:
        "The ratio of the rays' spread to the detuning at which locking fails. 0 gives phase-mixing",
    },
  },
  energyDensity(field, E, { gamma, reach }) {
    const { F, omega, vacuumDirection: b, matter } = field;
    undampedEnergy(field, E);
    const hE = field.selfInteraction(E);
    const minusHF = field.selfInteraction(F);
    // dA/dr across A. The self-interaction's own torques cancel in the sum.
    const [byVacuum, byMatter] = [cross(b, field.selfInteraction(timesOmega(omega, E))), cross(matter, hE)];
    const [tx, ty, tz] = [byVacuum.x + byMatter.x, byVacuum.y + byMatter.y, byVacuum.z + byMatter.z];
    damp(field, E, hE, gamma);

    const w = (1 - field.cosThetaMax) / 2;
    const reach4 = reach ** 4;
    for (let m = 0; m < field.modes; m++) {
      let ax = omega[m] * b.x + matter.x + hE.x;
      let ay = omega[m] * b.y + matter.y + hE.y;
      let az = omega[m] * b.z + matter.z + hE.z;
      const inverse = 1 / Math.sqrt(ax * ax + ay * ay + az * az);
      ax *= inverse;
      ay *= inverse;
      az *= inverse;
      const f2 = field.bulbFluxFactor[m] ** 2;
      const along = ax * F.x[m] + ay * F.y[m] + az * F.z[m];
      const overSigma = (along * f2 * inverse) / w;
      const Gx = -minusHF.x - (ay * tz - az * ty) * inverse;
      const Gy = -minusHF.y - (az * tx - ax * tz) * inverse;
      const Gz = -minusHF.z - (ax * ty - ay * tx) * inverse;
      // a x g and a x F are g and F_t turned alike by a right angle, so they give the same L.
      const gx = (ay * Gz - az * Gy) * overSigma;
      const gy = (az * Gx - ax * Gz) * overSigma;
      const gz = (ax * Gy - ay * Gx) * overSigma;
      const x = ay * F.z[m] - az * F.y[m];
      const y = az * F.x[m] - ax * F.z[m];
      const z = ax * F.y[m] - ay * F.x[m];
      const g2 = gx * gx + gy * gy + gz * gz;
      const tilt2 = x * x + y * y + z * z;
      // The real part of L, over 1 + (|L| / reach)^4. With no axis, no field or no tilt, nothing is locked.
      const locked = ((x * gx + y * gy + z * gz) * reach4 * g2) / (reach4 * g2 * g2 + tilt2 * tilt2) || 0;
      if (locked === 0) continue;
      const spared = ((gamma * w) / (Math.sqrt(3) * f2)) * ((w * locked) / 3);
      E.x[m] += spared * x;
      E.y[m] += spared * y;
      E.z[m] += spared * z;
    }
  },
});
