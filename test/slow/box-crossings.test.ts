import { expect, test } from "vitest";
import { crossingsOf, leptonDistribution } from "../../src/testbeds/box/physics/lepton-number.ts";
import { buildBoxModel } from "../../src/testbeds/box/physics/model.ts";
import { scanDispersion } from "../../src/testbeds/box/solving/stability/dispersion.ts";
import {
  multiAngleGrowth,
  multiAngleStability,
} from "../../src/testbeds/box/solving/stability/multi-angle.ts";
import { drawFrom, shallowStates } from "../box/random-states.mjs";

const leptonOf = (state) => leptonDistribution(buildBoxModel(state), 2001).leptonPerCm;

test.each([0.003, 0.03, 0.3])(
  "at a depth of %s, a scan of all k on 384 angles finds the same fastest growth",
  (depth) => {
    for (const state of shallowStates(drawFrom(1000 * depth), depth < 0.01 ? 20 : 6, depth, leptonOf)) {
      const model = buildBoxModel(state);
      const { fastest, kPerCm, uncertaintyPerS } = multiAngleStability(state);
      const [first, last] = [kPerCm[0], kPerCm[kPerCm.length - 1]];
      const scan = {
        centre: (first + last) / 2,
        reach: (last - first) / 2,
        scale: model.leptonPotentialPerCm,
      };
      const plain = scanDispersion(multiAngleGrowth(model, 384), { ...scan, points: 301 }).fastest;
      // A rate counts as converged within 1%.
      const rate = fastest.growthRatePerS;
      expect(Math.abs(plain.growthRatePerS - rate)).toBeLessThanOrEqual(0.01 * rate);
      // With two crossings no axisymmetric wave need grow. Such a state, and no other, is left in doubt.
      expect(uncertaintyPerS > 0.01 * rate).toBe(rate === 0);
      if (rate === 0) expect(crossingsOf(model).length).toBeGreaterThan(1);
    }
  },
);
