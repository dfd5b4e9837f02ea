// The moment equations with groups, collisions, the vacuum term and matter.

import { deserialize, serialize } from "node:v8";
import { describe, expect, test } from "vitest";
import { averagedAway } from "../../src/testbeds/box/physics/matter-frame.ts";
import { buildBoxModel, CM_PER_NS } from "../../src/testbeds/box/physics/model.ts";
import { marchBox } from "../../src/testbeds/box/solving/march.ts";
import { AxisEquations } from "../../src/testbeds/box/solving/moment/axis-equations.ts";
import { multipoleScheme } from "../../src/testbeds/box/solving/moment/scheme.ts";
import { MomentEvolution, solveBoxMoments } from "../../src/testbeds/box/solving/moment/solve.ts";
import { TensorEquations } from "../../src/testbeds/box/solving/moment/tensor-equations.ts";
import { solveBoxMultiAngle } from "../../src/testbeds/box/solving/multi-angle/solve.ts";
import { plainMomentSlopes, plainTensorSlopes } from "../twins/box-moments.ts";
import { gap, grid, linear, mixed, until } from "./cases.ts";
import { emuBipolar, emuCollisional, seedOf } from "./group-cases.ts";
import { everything, inUnits, matterOf, minerbo, mixingOf, onSphere, unit } from "./moment-cases.ts";
import { tensorScheme } from "./tensor-cases.ts";

const one = (tolerance) => grid(1, tolerance);

function kernelGap(equations, plain) {
  const [state, out] = [equations.space.create(), equations.space.create()];
  state.set(state.map((_, i) => Math.sin(i * i)));
  equations.slope(0.7, state, out);
  return gap(out, plain(state));
}

describe("the kernel is its readable twin", () => {
  const groupsAlone = everything({ opacity: 0, mixing: undefined, matter: undefined });
  test.each([
    ["every term", everything(), minerbo, 11],
    [
      "every term and multipoles",
      everything({ equilibrium: "isotropic" }),
      multipoleScheme({ moments: 5 }),
      12,
    ],
    ["groups alone and multipoles", groupsAlone, multipoleScheme({ moments: 4 }), 11],
    [
      "a uniform box",
      everything({ box: { length_cm: 0, uniform: true } }),
      multipoleScheme({ moments: 3 }),
      1,
    ],
  ])("with %s", (_, problem, scheme, cells) => {
    const model = buildBoxModel(problem);
    const equations = new AxisEquations(model, scheme, grid(cells));
    expect(kernelGap(equations, (state) => plainMomentSlopes(model, scheme, state, 0.7))).toBeLessThan(1e-13);
  });

  test("on the sphere", () => {
    const model = buildBoxModel(onSphere(everything({ box: { length_cm: 20, direction: [0.6, 0, 0.8] } })));
    const scheme = tensorScheme(
      ({ E, F }, i, j, part, m) => E[part][m] / (1 + j) + F[i][part][m] * F[j].z[m],
    );
    const equations = new TensorEquations(model, scheme, grid(11));
    expect(kernelGap(equations, (state) => plainTensorSlopes(model, scheme, state))).toBeLessThan(1e-13);
  });
});

test("Emu's collisional test ends with the rays' number ratios", () => {
  const { series } = solveBoxMoments(emuCollisional, minerbo, one(1e-8));
  expect(series.numberRatioNu.at(-1)).toBeCloseTo(0.9888, 4);
  expect(series.numberRatioNubar.at(-1)).toBeCloseTo(0.6271, 4);
});

test("Emu's bipolar test swings as the rays do", () => {
  const { series } = solveBoxMoments(emuBipolar, multipoleScheme({ moments: 3 }), one(1e-8));
  expect(series.numberRatioNu[20]).toBeCloseTo(0.7694, 3);
  expect(series.numberRatioNu[40]).toBeCloseTo(0.0185, 4);
});

test.each([
  ["explicit", 1],
  ["exponential", 1e3],
])("an %s step relaxes numbers and fluxes by the exact exponentials", (_, rate) => {
  const [kappa, s, end] = [0.3 * rate, 0.1 * rate, 5 / rate];
  const faint = (share, angular, opacity) => unit(share * (rate > 1 ? 1e-6 : 1), angular, opacity);
  const species = { nue: faint(1, linear(0.3), kappa), nuebar: faint(0.5, linear(-0.2), 2 * kappa) };
  const relaxing = (seed) => {
    const more = { equilibrium: "isotropic", seed: seedOf(seed) };
    return inUnits([{ scattering_per_cm: s, species }], end, more);
  };
  const { series, timeNs } = solveBoxMoments(relaxing(0), minerbo, one(1e-9));
  const decayed = (amount, by) => timeNs.map((ns) => amount * Math.exp(-by * ns * CM_PER_NS));
  expect(gap(series.fluxNu, decayed(0.3, kappa + s))).toBeLessThan(1e-8);
  expect(gap(series.fluxNubar, decayed(-0.2, 2 * kappa + s))).toBeLessThan(1e-8);

  // Neutrinos alone, and isotropic, do not turn one another. A tilt with a sine of 0.6 takes a tenth of their ee.
  const alone = { nue: faint(1, undefined, kappa), nuebar: unit(0) };
  const tilted = inUnits([{ species: { ...alone, nux: faint(0, undefined, kappa) } }], end, {
    seed: seedOf(0.6),
  });
  const restored = solveBoxMoments(tilted, minerbo, one(1e-9)).series;
  expect(gap(restored.coherence, decayed(0.3, kappa))).toBeLessThan(1e-8);
  expect(
    gap(
      restored.numberRatioNu,
      decayed(-0.1, kappa).map((lack) => (1 + lack) / 0.9),
    ),
  ).toBeLessThan(1e-8);
});

test("scattering keeps each group's number, and with a mixing angle of 0 the lepton number", () => {
  const problem = everything({
    absorbs: false,
    mixing: mixingOf(0.2, 0),
    times: until(6, 4),
    seed: seedOf(0.5),
  });
  const { series, byGroup } = solveBoxMoments(problem, minerbo, grid(12, 1e-4));
  expect(Math.abs(series.numberRatioNu.at(-1) - 1)).toBeGreaterThan(1e-4);
  expect(Math.abs(series.leptonNumber.at(-1) - series.leptonNumber[0])).toBeLessThan(1e-13);
  for (const [p, ee] of byGroup.ee.entries())
    expect((ee.at(-1) + byGroup.xx[p].at(-1)) / (ee[0] + byGroup.xx[p][0])).toBeCloseTo(1, 12);
});

describe("groups", () => {
  const whole = { ...mixed, times: until(12, 7), onset_threshold: 1e-4 };
  const share = (by, byBar = by) => ({
    species: Object.fromEntries(
      Object.entries(mixed.species).map(([name, own]) => [
        name,
        { ...own, number_density_cm3: (name.endsWith("bar") ? byBar : by) * own.number_density_cm3 },
      ]),
    ),
  });
  const split = { ...whole, groups: [share(0.3, 0), share(0.5, 0.9), share(0.2, 0.1)] };

  test.each([
    ["minerbo", minerbo],
    ["multipole", multipoleScheme({ moments: 4, gamma: 0 })],
  ])("of one shape evolve as their sum under %s, even if one lacks a helicity", (_, scheme) => {
    const [a, b] = [whole, split].map((problem) => solveBoxMoments(problem, scheme, grid(16, 1e-4)));
    expect(b.steps).toBe(a.steps);
    for (const name of ["numberRatioNu", "fluxNubar", "coherence"])
      expect(gap(a.series[name], b.series[name])).toBeLessThan(1e-10);
    expect(b.onsetNs).toBeCloseTo(a.onsetNs, 8);
    for (const h of ["nu", "nubar"])
      expect(gap(a.survival[h].slice(20, 70), b.survival[h].slice(20))).toBeLessThan(1e-9);
  });

  test("leave their last state behind when the closure fails", () => {
    let calls = 0;
    const rule = (field, P) => {
      minerbo.rule(field, P);
      if (++calls === 60) P.x[3] = Number.NaN;
    };
    let last;
    try {
      solveBoxMoments(split, { kind: "pressure", rule }, grid(11, 1e-4));
    } catch (error) {
      last = error.partial.evolution.lastState;
    }
    expect(last.moments.E.trace).toHaveLength(6 * 11);
    expect(gap(last.moments.E.trace, Array(66).fill(1))).toBeLessThan(1e-12);
    expect(last.speeds.length).toBeGreaterThan(0);
    expect(last.speeds.some(({ complex }) => complex)).toBe(false);
  });
});

describe("the step does not collapse", () => {
  const steps = (opacity, more) => {
    const beams = { nue: unit(1, linear(1 / 3)), nuebar: unit(1, linear(-1 / 3)) };
    const opaque = { nue: unit(0.3, linear(0.1), opacity), nuebar: unit(0.2, undefined, opacity / 3) };
    const groups = [
      { energy_MeV: 10, species: beams },
      { energy_MeV: 20, scattering_per_cm: opacity, species: opaque },
    ];
    const run = { box: { length_cm: 20 }, seed: seedOf(1e-3), times: until(20, 5), ...more };
    const solution = solveBoxMoments(inUnits(groups, 20, run), minerbo, grid(16));
    expect(Math.min(...solution.series.numberRatioNu)).toBeLessThan(0.9);
    return solution.steps;
  };

  test("where an opaque group lies beside one that converts", () => {
    expect(steps(1e4)).toBeLessThan(2 * steps(0));
  });

  test("in dense matter", () => {
    expect(steps(0, { mixing: mixingOf(1e-3, 0.15), matter: matterOf(1e4) })).toBeLessThan(1.2 * steps(0));
  });
});

test("the average over matter's precession seeds the growth as the precession itself does", () => {
  const problem = {
    ...emuCollisional,
    mixing: { delta_m2_eV2: -2.4e-3, theta_rad: 0.15 },
    matter: matterOf(7 * buildBoxModel(emuCollisional).flavourRatePerCm),
    times: { end_ns: 1, samples: 2 },
  };
  // No matter is dense beside this flavour rate.
  const followed = { ...buildBoxModel(problem), flavourRatePerCm: 1e9 };
  expect(averagedAway(followed)).toBe(0);
  const settings = one(1e-7);
  const slow = marchBox(followed, new MomentEvolution(followed, minerbo, settings), settings, {});
  const quick = solveBoxMoments(problem, minerbo, settings);
  expect(quick.steps).toBeLessThan(slow.steps / 4);
  // The tilt that the average leaves out is the seed, which has grown 3e4 times.
  expect(quick.series.coherence[1] / slow.series.coherence[1]).toBeCloseTo(1, 3);
});

test("multipoles converge to the rays, though collisions change the shapes", () => {
  const problem = everything({ count: 2, opacity: 0.03, equilibrium: "isotropic", times: until(18, 7) });
  const settings = grid(12, 1e-5);
  const rays = solveBoxMultiAngle(problem, { ...settings, angles: 48, threads: 1 }).series;
  const [few, many] = [6, 20].map((moments) =>
    gap(
      solveBoxMoments(problem, multipoleScheme({ moments }), settings).series.numberRatioNu,
      rays.numberRatioNu,
    ),
  );
  expect(many).toBeLessThan(Math.min(few / 10, 1e-3));
});

test("a stiff solve resumes to the same bits", () => {
  const [problem, scheme] = [
    everything({ opacity: 100, times: until(1, 3) }),
    multipoleScheme({ moments: 3 }),
  ];
  const saved = [];
  const onLeg = (checkpoint) => saved.push(serialize(checkpoint()));
  const whole = solveBoxMoments(problem, scheme, grid(11, 1e-4), { onLeg });
  expect(solveBoxMoments(problem, scheme, grid(11, 1e-4), { resume: deserialize(saved[11]) })).toEqual(whole);
});
