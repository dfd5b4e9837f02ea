// All groups of both helicities share one linear rule for the pressure, which is chosen for their lepton number. The
// traces steer the sum of the helicities, and both steer their difference. No part steers itself but by a choice between
// rules, so the signal speeds are the rules' own, and real. See docs/method/closures.md.

import { type MatrixField, PARTS } from "../../physics/flavour.ts";
import { type PressureClosure, pressureClosure } from "../api.ts";
import {
  addPressure,
  blankEllipsoid,
  blankMoments,
  blend,
  type Ellipsoid,
  type Moments,
  ramp,
  setLevermore,
} from "./ellipsoid.ts";
import { adjustmentsFor, setCrossed } from "./lepton-ellipsoid.ts";
import { outweighs, shapeOf, sidesOf } from "./lepton-sides.ts";
import { sumsOf } from "./sums.ts";

/** A share of the number below this is rounding. */
const ROUNDING = 1e-13;
/** The rule of a crossing gives way to Levermore's as its depth falls from this, where the fit ends, to 0. */
const SHALLOW = 1e-3;
/** Heavy flavours are told apart in full from this share of the number. */
const FEWEST_HEAVY = 1e-3;
/** They no longer are once the moments tilt apart in flavour, by about the root of this times that share. */
const ALIGNED = 0.02;
/** A state is taken for a stable one until its moments tilt apart by about the root of this. */
const UNDISTURBED = 1e-4;

/** Both helicities' sum and difference, each as its trace, x, y and z, over the whole number. */
const [sum, lepton] = [0, 1].map(() => PARTS.map(blankMoments));
const [alone, sumAlong, leptonAlong, ...species] = [0, 1, 2, 3, 4, 5, 6].map(blankMoments);
const [ofSum, ofLepton, other] = [0, 1, 2].map(blankEllipsoid);
const [axis, pressure] = [3, 9].map((size) => new Float64Array(size));

/** The rule for one species minus another. It is worked out again only if they have changed. */
class LeptonRule {
  private readonly rule = blankEllipsoid();
  private readonly known = new Float64Array(8).fill(Number.NaN);

  /** From the sum of the two, and their difference. */
  of(both: Moments, difference: Moments): Ellipsoid {
    const { rule, known } = this;
    let [change, opposite] = [0, 0];
    for (let k = 0; k < 4; k++) {
      const ofBoth = Math.abs(both[k] - known[k]);
      change += ofBoth + Math.abs(difference[k] - known[4 + k]);
      opposite += ofBoth + Math.abs(difference[k] + known[4 + k]);
    }
    if (Math.min(change, opposite) < ROUNDING) return rule;
    known.set(both);
    known.set(difference, 4);
    for (let k = 0; k < 4; k++) {
      species[0][k] = (both[k] + difference[k]) / 2;
      species[1][k] = (both[k] - difference[k]) / 2;
    }
    const isEmpty = difference.every((value) => Math.abs(value) < ROUNDING);
    setLevermore(rule, isEmpty ? both : difference);
    const sides = isEmpty ? undefined : sidesOf(shapeOf(species[0]), shapeOf(species[1]));
    const depth = sides ? Math.min(sides[0].number / sides[1].number, sides[1].number / sides[0].number) : 0;
    if (sides && depth > ROUNDING) {
      setCrossed(other, sides, adjustmentsFor(sides));
      blend(rule, ramp(depth / SHALLOW), other);
    }
    return rule;
  }
}

/** Sets `along` to the moments along `axis`, and returns the sum of the squares of what lies across it. */
function project([, x, y, z]: Moments[], along: Moments): number {
  let across = 0;
  for (let k = 0; k < 4; k++) {
    along[k] = x[k] * axis[0] + y[k] * axis[1] + z[k] * axis[2];
    across += x[k] * x[k] + y[k] * y[k] + z[k] * z[k] - along[k] * along[k];
  }
  return across;
}

/** Sets `axis` to the flavour direction of E, and returns E's length in flavour. */
function setAxis([, x, y, z]: Moments[]): number {
  const size = Math.sqrt(x[0] * x[0] + y[0] * y[0] + z[0] * z[0]);
  axis[0] = x[0] / size;
  axis[1] = y[0] / size;
  axis[2] = z[0] / size;
  return size;
}

/** Takes the heavy flavours out of the traces, as if nux and nuxbar were alike. Their sum then says how many there are. */
function allowForHeavy(ofFlavours: LeptonRule): void {
  const size = setAxis(sum);
  const tilt = project(sum, sumAlong) / (size * size);
  const heavy = 1 - size;
  // With one helicity alone, the sum is the difference, which would then steer itself.
  const paired = ramp((1 - Math.abs(lepton[0][0])) / FEWEST_HEAVY);
  const weight = paired * ramp(heavy / FEWEST_HEAVY) * ramp(1.1 - tilt / (ALIGNED * heavy * heavy));
  if (!(weight > 0)) return;
  // The electron flavour is the one that holds the lepton number of the traces.
  project(lepton, leptonAlong);
  let overlap = 0;
  for (let k = 0; k < 4; k++) overlap += leptonAlong[k] * lepton[0][k];
  for (let k = 0; k < 4; k++) sumAlong[k] = (sum[0][k] + (overlap < 0 ? -sumAlong[k] : sumAlong[k])) / 2;
  blend(ofLepton, weight, ofFlavours.of(sumAlong, lepton[0]));
}

/** Where nux and nuxbar differ, the traces may cross though G does not. Levermore's rule for G then lets no wave grow. */
function keepStable(): void {
  const size = setAxis(lepton);
  const tilt = project(lepton, leptonAlong) / (size * size) + project(sum, sumAlong);
  const weight = ramp(1.1 - tilt / UNDISTURBED);
  if (!(weight > 0 && leptonAlong[1] ** 2 + leptonAlong[2] ** 2 + leptonAlong[3] ** 2 <= size * size)) return;
  const [own, partner, ownOther, partnerOther] = species.map((moments, n) => {
    const [helicity, flavour] = [n & 1 ? -1 : 1, n & 2 ? -1 : 1];
    for (let k = 0; k < 4; k++)
      moments[k] = sum[0][k] + helicity * lepton[0][k] + flavour * (sumAlong[k] + helicity * leptonAlong[k]);
    return shapeOf(moments);
  });
  if (outweighs([partner, ownOther], [own, partnerOther])) return;
  setLevermore(other, leptonAlong);
  blend(ofLepton, weight, other);
}

export const sharedEllipsoid: PressureClosure = pressureClosure({
  name: "shared-ellipsoid",
  description: "Neutrinos and antineutrinos share an ellipsoid of speeds, which spans the crossing",
  totals: true,
  pressures3d(field, P) {
    const { modes, E, F } = field;
    const { totalE, totalF, partnerTotalE, partnerTotalF } = sumsOf(field);
    const byPart = (fields: MatrixField[]): Float64Array[][] =>
      PARTS.map((part) => fields.map((field) => field[part]));
    const [own, total, partner, out] = [
      [E, ...F],
      [totalE, ...totalF],
      [partnerTotalE, ...partnerTotalF],
      P.flat(),
    ].map(byPart);
    const [ofTraces, ofFlavours] = [new LeptonRule(), new LeptonRule()];
    for (let m = 0; m < modes; m++) {
      const number = totalE.trace[m] + partnerTotalE.trace[m] || 1;
      for (let part = 0; part < 4; part++)
        for (let k = 0; k < 4; k++) {
          sum[part][k] = (total[part][k][m] + partner[part][k][m]) / number;
          lepton[part][k] = (total[part][k][m] - partner[part][k][m]) / number;
        }
      ofSum.set(ofTraces.of(sum[0], lepton[0]));
      ofLepton.set(ofSum);
      allowForHeavy(ofFlavours);
      keepStable();
      for (let part = 0; part < 4; part++) {
        pressure.fill(0);
        for (let k = 0; k < 4; k++) alone[k] = own[part][k][m];
        if (part) {
          // Each group takes its share of what the difference's own rule adds, so their sum is closed as one group is.
          // Where the two rules are one these cancel exactly, so a faint helicity is not lost in its partner's rounding.
          addPressure(pressure, number / 2, ofLepton, lepton[part]);
          addPressure(pressure, -number / 2, ofSum, lepton[part]);
        } else setLevermore(other, alone);
        addPressure(pressure, 1, part ? ofSum : other, alone);
        for (let n = 0; n < 9; n++) out[part][n][m] = pressure[n];
      }
    }
  },
});
