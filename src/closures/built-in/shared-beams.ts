// P = (v1 + v2) F - v1 v2 E makes each population two beams. With the same speeds for all groups and both
// helicities, no short wave can resonate. docs/method/closures.md gives the reasons for how the speeds are chosen.

import { type MatrixField, type PressureClosure, pressureClosure } from "../api.ts";
import { beamSpeeds, type Spread } from "./lepton-beams.ts";
import { sumsOf } from "./sums.ts";

/** E and F of one helicity, summed over the groups, and then of the other. */
type Moments = MatrixField[];

/** A share of the number below this is rounding. */
const ROUNDING = 1e-12;
/** Beams that are purer than this have no heavy flavours to tell apart. */
const FEWEST_HEAVY = 1e-5;
/** The flavours' own speeds give way to the traces' as the moments tilt apart, by an angle of about the root of this. */
const ALIGNED = 2e-3;
const NARROWEST = 1e-9;

/** The speeds of a set of shapes. They are worked out again only if the shapes have changed. */
class Beams {
  readonly numbers = new Float64Array(4);
  readonly fluxes = new Float64Array(4);
  private speeds = [0, 0];
  private readonly known = new Float64Array(8).fill(Number.NaN);

  update(spread: Spread): number[] {
    const { numbers, fluxes, known } = this;
    let change = 0;
    for (let i = 0; i < 4; i++)
      change += Math.abs(numbers[i] - known[i]) + Math.abs(fluxes[i] - known[4 + i]);
    if (change < ROUNDING / 100) return this.speeds;
    known.set(numbers);
    known.set(fluxes, 4);
    this.speeds = beamSpeeds(numbers, fluxes, spread);
    return this.speeds;
  }
}

/** How far the two beams at these speeds are from pure states. It stays 0 if there were no heavy flavours. */
function impurity(moments: Moments, m: number, speeds: number[]): number {
  let sum = 0;
  for (let k = 0; k < 4; k++) {
    const E = moments[k & 2];
    const F = moments[(k & 2) + 1];
    const v = speeds[k & 1];
    const x = F.x[m] - v * E.x[m];
    const y = F.y[m] - v * E.y[m];
    const z = F.z[m] - v * E.z[m];
    sum += Math.abs((F.trace[m] - v * E.trace[m]) ** 2 - x * x - y * y - z * z);
  }
  return sum;
}

/** Sets `axis` to the direction in flavour that the moments share, and returns the share of their squares that lies across it. */
function findAxis(moments: Moments, m: number, axis: Float64Array): number {
  let xx = 0;
  let yy = 0;
  let zz = 0;
  let xy = 0;
  let xz = 0;
  let yz = 0;
  for (let k = 0; k < 4; k++) {
    const x = moments[k].x[m];
    const y = moments[k].y[m];
    const z = moments[k].z[m];
    xx += x * x;
    yy += y * y;
    zz += z * z;
    xy += x * y;
    xz += x * z;
    yz += y * z;
  }
  // The axis counts only where the moments nearly share one. The longest column of their products then nearly
  // lies along it, and each multiplication gains three digits.
  const longest = zz >= xx && zz >= yy ? 2 : Number(yy > xx);
  axis.fill(0)[longest] = 1;
  const total = xx + yy + zz || 1;
  const across = (xx * yy + xx * zz + yy * zz - xy * xy - xz * xz - yz * yz) / (total * total);
  for (let i = 0; i < 5 && across < ALIGNED; i++) {
    const x = xx * axis[0] + xy * axis[1] + xz * axis[2];
    const y = xy * axis[0] + yy * axis[1] + yz * axis[2];
    const z = xz * axis[0] + yz * axis[1] + zz * axis[2];
    const size = Math.sqrt(x * x + y * y + z * z) || 1;
    axis[0] = x / size;
    axis[1] = y / size;
    axis[2] = z / size;
  }
  return across;
}

/** The four species, as the two flavours along an axis have them. */
function setFlavours(
  { numbers, fluxes }: Beams,
  moments: Moments,
  m: number,
  axis: Float64Array,
  by: number,
): void {
  for (let k = 0; k < 4; k++) {
    const E = moments[k & 2];
    const F = moments[(k & 2) + 1];
    const side = k & 1 ? -1 : 1;
    const sign = (k & 2 ? -side : side) * (by / 2);
    const number = sign * (E.trace[m] + side * (E.x[m] * axis[0] + E.y[m] * axis[1] + E.z[m] * axis[2]));
    const flux = sign * (F.trace[m] + side * (F.x[m] * axis[0] + F.y[m] * axis[1] + F.z[m] * axis[2]));
    numbers[k] = Math.abs(number) > ROUNDING ? number : 0;
    fluxes[k] = numbers[k] && flux;
  }
}

export const sharedBeams: PressureClosure = pressureClosure({
  name: "shared-beams",
  description: "Neutrinos and antineutrinos share two beams, one on each side of the crossing",
  totals: true,
  parameters: {
    own: {
      default: 2.36,
      min: 0,
      max: 8,
      description: "How far a beam moves outwards for the variance of its own side",
    },
    other: {
      default: 0.53,
      min: 0,
      max: 4,
      description: "How far a beam moves outwards for the variance of the other side",
    },
    shallow: {
      default: 0.041,
      min: 0,
      max: 0.2,
      description: "How much the small beam is weakened at a shallow crossing",
    },
  },
  pressures(field, P, params) {
    const { modes, E, F } = field;
    const { totalE, totalF, partnerTotalE, partnerTotalF } = sumsOf(field);
    const orders = [
      [totalE, totalF, partnerTotalE, partnerTotalF],
      [partnerTotalE, partnerTotalF, totalE, totalF],
    ];
    const [ofTraces, ofFlavours, axis] = [new Beams(), new Beams(), new Float64Array(3)];
    for (let m = 0; m < modes; m++) {
      // Any order will do that is the same for all the modes of a place, which then pose one question.
      const moments =
        orders[
          Number(
            totalE.trace[m] - partnerTotalE.trace[m] <
              Math.SQRT2 * (partnerTotalF.trace[m] - totalF.trace[m]),
          )
        ];
      const by = 1 / (totalE.trace[m] + partnerTotalE.trace[m]);
      for (let h = 0; h < 2; h++) {
        ofTraces.numbers[h] = (h ? -by : by) * moments[2 * h].trace[m];
        ofTraces.fluxes[h] = (h ? -by : by) * moments[2 * h + 1].trace[m];
      }
      const speeds = ofTraces.update(params);
      let sum = speeds[0] + speeds[1];
      let product = speeds[0] * speeds[1];
      P.trace[m] = sum * F.trace[m] - product * E.trace[m];
      const heavy = impurity(moments, m, speeds) * by * by;
      const window = ALIGNED * Math.min(1, heavy * heavy) + NARROWEST;
      // It is exactly 1 near the axis, or the two helicities' speeds would differ a little in linear theory.
      const weight = heavy > FEWEST_HEAVY ? Math.min(1, 1.1 * (1 - findAxis(moments, m, axis) / window)) : 0;
      if (weight > 0) {
        setFlavours(ofFlavours, moments, m, axis, by);
        const own = ofFlavours.update(params);
        sum += weight * (own[0] + own[1] - sum);
        product += weight * (own[0] * own[1] - product);
      }
      P.x[m] = sum * F.x[m] - product * E.x[m];
      P.y[m] = sum * F.y[m] - product * E.y[m];
      P.z[m] = sum * F.z[m] - product * E.z[m];
    }
  },
});
