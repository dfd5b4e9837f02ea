import { expect, test } from "vitest";
import { builtInMixingModels } from "../../src/closures/built-in/index.ts";
import { crossingOf } from "../../src/closures/built-in/mixing/rays.ts";
import { usualRate } from "../../src/closures/built-in/mixing/spillover.ts";
import { withDefaults } from "../../src/closures/closure.ts";
import { entriesOf } from "../../src/closures/mix-states.ts";
import { inverseLangevin } from "../../src/numerics/langevin.ts";
import { LIGHT_SPEED_CM_S, numberPotentialPerCm } from "../../src/physics/constants.ts";
import { negativeDirection, termsOf } from "../../src/testbeds/box/physics/beam-signs.ts";
import { relax } from "../../src/testbeds/box/solving/relax.ts";

const UNIT = 1e33;
const EMPTY = [0, 0, 0, 0];

/** Each species is its density in 1e33/cm3, and then its flux factor. */
function stateOf(flavours, [nue, nuebar, nux = EMPTY, nuxbar = nux]) {
  const rows = [
    [nue, ...Array(flavours - 1).fill(nux)],
    [nuebar, ...Array(flavours - 1).fill(nuxbar)],
  ];
  return {
    N: rows.map((row) => row.map(([n]) => UNIT * n)),
    F: rows.map((row) => row.map(([n, ...f]) => f.map((part) => UNIT * n * part))),
  };
}

function mix(name, start, given = {}) {
  const model = builtInMixingModels.get(name);
  return model.vectors([start], withDefaults(model.parameters, given))[0];
}

// biome-ignore format: a table
const STATES = {
  opposed: [[1, 0, 0, 1 / 3], [1, 0, 0, -1 / 3]],
  rightAngle: [[1, 0, 0, 1 / 3], [1, 1 / 3, 0, 0]],
  tilted: [[1, 0.3, 0, 0.3], [1.25, 0, 0, 0.55]],
  slowed: [[1, -0.41, 0.13, -0.3], [0.81, -0.52, 0.23, -0.29]],
  hidden: [[1, 0.49, -0.05, -0.27], [0.76, 0.59, -0.14, -0.32]],
  nsm1: [[1.421954, 0.0974572, 0.0421763, -0.1343326], [1.914624, 0.0723796, 0.0313235, -0.3446878], [0.4911352, -0.0216583, 0.0743161, -0.5354595]],
  nsm2: [[2.329361, 0.008632, -0.0173681, -0.1635356], [2.852792, 0.0070482, -0.0141814, -0.2338453], [1.502679, -0.0475909, -0.023143, -0.267947]],
  nsm3: [[2.880057, 0.0004458, -0.0032902, 0.0043812], [3.742165, 0.0003431, -0.0025322, -0.1305663], [0.4831622, -0.0008288, -0.0051364, -0.1291853]],
};
const ratioOf = (late, key) => late.N[0][0] / UNIT / STATES[key][0][0];
const lateRatio = (name, key, given = {}, flavours = 2) =>
  ratioOf(mix(name, stateOf(flavours, STATES[key]), given), key);

// A separate program's sums, on a fixed grid of over 100,000 directions.
test.each([
  ["box-like", { rightAngle: 0.5, tilted: 0.6189, slowed: 0.7994, hidden: 0.8598 }],
  ["power-half", { rightAngle: 0.5, tilted: 0.5819, slowed: 0.7485, hidden: 0.8197 }],
])("%s has the known late numbers on the sphere", (name, known) => {
  for (const [key, ratio] of Object.entries(known))
    expect(Math.abs(lateRatio(name, key) - ratio), key).toBeLessThan(1e-4);
});

test.each([...builtInMixingModels.keys()])("%s on the sphere meets its rule for parallel fluxes", (name) => {
  for (const key of ["nsm1", "nsm2", "nsm3"]) {
    const [parallel, nearly] = [0, 1e-5].map((share) => {
      const species = STATES[key].map(([n, x, y, z]) => [n, share * x, share * y, z]);
      return mix(name, stateOf(3, species));
    });
    for (const [i, value] of entriesOf(nearly).entries())
      expect(Math.abs(value - entriesOf(parallel)[i]) / UNIT, key).toBeLessThan(1e-3);
    if (name === "spillover") expect(nearly.rate / parallel.rate).toBeCloseTo(1, 3);
  }
});

test("a crossing is seen as soon as there is one, whatever the heavy flavours hold", () => {
  const [nue, [, ...f]] = STATES.hidden;
  for (const nuxbar of [
    [0.5, 0.2, 0.3, -0.4],
    [0.6, 0.25, 0.35, -0.3],
  ]) {
    const species = (n) => [nue, [n, ...f], [0.5, 0.2, 0.3, -0.4], nuxbar];
    const beams = (n) =>
      species(n).map(([number, ...fluxFactor], k) => ({ number: number * [1, -1, -1, 1][k], fluxFactor }));
    // The reference's proof finds the fewest antineutrinos that make a crossing.
    let [stable, crossed] = [0.1, 1];
    while (crossed - stable > 1e-4) {
      const middle = (stable + crossed) / 2;
      if (negativeDirection(termsOf(beams(middle)))) crossed = middle;
      else stable = middle;
    }
    expect(mix("spillover", stateOf(2, species(stable))).rate).toBe(0);
    expect(mix("spillover", stateOf(2, species(crossed + 1e-4))).rate).toBeGreaterThan(0);
  }
});

test("the usual rate of opposed beams is their potential times tanh(Z / 2)", () => {
  const exact = LIGHT_SPEED_CM_S * numberPotentialPerCm(UNIT) * Math.tanh(inverseLangevin(1 / 3) / 2);
  expect(usualRate(crossingOf(stateOf(2, STATES.opposed))) / exact).toBeCloseTo(1, 8);
});

// Two separate programs give these rates, in 1/ns. The model was not fitted to them.
test.each(Object.entries({ nsm1: 62.587, nsm2: 12.479, nsm3: 45.275 }))(
  "in %s spillover's rate is within a twentieth of linear theory",
  (key, rate) => {
    expect(Math.abs(mix("spillover", stateOf(3, STATES[key])).rate / 1e9 / rate - 1)).toBeLessThan(0.05);
  },
);

test("spillover has another code's late numbers on the sphere, to that code's 0.01 and its own 0.012", () => {
  for (const [key, ratio] of Object.entries({
    rightAngle: 0.517,
    tilted: 0.546,
    slowed: 0.721,
    hidden: 0.81,
  }))
    expect(Math.abs(lateRatio("spillover", key) - ratio), key).toBeLessThan(Math.hypot(0.01, 0.012));
});

test("relaxed, spillover ends at its own numbers, which it misses without steering", () => {
  const gapOf = (key, given = {}) => {
    const [{ end }] = relax([stateOf(2, STATES[key])], (states) =>
      states.map((state) => mix("spillover", state, given)),
    );
    return Math.abs(ratioOf(end, key) - lateRatio("spillover", key));
  };
  for (const key of ["opposed", "nsm1"]) expect(gapOf(key), key).toBeLessThan(0.005);
  expect(gapOf("nsm1", { steering: 0 })).toBeGreaterThan(0.005);
});

test("spillover converts more with more overshoot, and less with more power or shortfall", () => {
  const usual = lateRatio("spillover", "nsm1");
  expect(lateRatio("spillover", "nsm1", { overshoot: 1.5 })).toBeLessThan(usual);
  expect(lateRatio("spillover", "nsm1", { power: 1 })).toBeGreaterThan(usual);
  expect(lateRatio("spillover", "opposed", { shortfall: 0.2 })).toBeCloseTo(0.6, 6);
});

test("with its additions turned off, spillover is box-like", () => {
  const plain = { overshoot: 0, shortfall: 0, spread: 1, steering: 0 };
  expect(lateRatio("spillover", "slowed", plain, 3)).toBeCloseTo(lateRatio("box-like", "slowed", {}, 3), 6);
});
