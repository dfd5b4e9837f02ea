// What the reference must do with groups, collisions, the vacuum term and matter, from analysis.

import { describe, expect, test } from "vitest";
import { CM_PER_KM, matterPotential, vacuumFrequency } from "../../src/physics/constants.ts";
import { grouped } from "../../src/testbeds/box/physics/groups.ts";
import { averagedAway } from "../../src/testbeds/box/physics/matter-frame.ts";
import { buildBoxModel, CM_PER_NS } from "../../src/testbeds/box/physics/model.ts";
import { whyUnsteady } from "../../src/testbeds/box/physics/steady.ts";
import { marchBox } from "../../src/testbeds/box/solving/march.ts";
import { GroupEvolution } from "../../src/testbeds/box/solving/multi-angle/group-evolution.ts";
import { solveBoxMultiAngle } from "../../src/testbeds/box/solving/multi-angle/solve.ts";
import { C, entropic, gap, linear, species, until } from "./cases.ts";
import {
  emuBipolar,
  emuCollisional,
  problemWith,
  seedOf,
  twoThirdsAbsorbed,
  twoThirdsScattered,
} from "./group-cases.ts";

// Rates are in units of 1/cm.
const mixingOf = (omega, theta_rad) => ({
  delta_m2_eV2: (omega * CM_PER_KM) / vacuumFrequency(1, 10),
  theta_rad,
});
const matterOf = (lambda) => ({
  kind: "constant",
  density_g_cm3: (lambda * CM_PER_KM) / matterPotential(1, 0.5),
  ye: 0.5,
});
const opaque = (own, absorption_per_cm) => ({ ...own, absorption_per_cm });

const settingsOf = ({ box }, more) => ({
  cells: box.uniform ? 1 : 24,
  angles: 8,
  tolerance: 1e-6,
  max_steps: 1e6,
  ...more,
});
const solve = (problem, more, hooks) => solveBoxMultiAngle(problem, settingsOf(problem, more), hooks);

/** Two crossed groups, which convert within this short run. */
function crossed(ofSecond = {}, more = {}) {
  const { kappa = 0, ...rest } = ofSecond;
  const groups = [
    { energy_MeV: 10, species: { nue: species(0.7, linear(1 / 3)), nuebar: species(0.6, linear(-1 / 3)) } },
    {
      energy_MeV: 25,
      ...rest,
      species: {
        nue: opaque(species(0.3, entropic(0.1)), kappa),
        nuebar: species(0.3, entropic(-0.4)),
        nux: species(0.1),
      },
    },
  ];
  return problemWith(groups, 0, { box: { length_cm: 10 }, times: until(16, 5), seed: seedOf(1e-2), ...more });
}

describe("groups alone change nothing for the rays", () => {
  const parts = [
    [0.75, 1 / 3],
    [0.25, -1 / 15],
  ];
  const split = problemWith(
    parts.map(([n, f], g) => ({
      energy_MeV: 10 * (g + 1),
      species: { nue: species(n, linear(f)), nuebar: species(0.9 * n, linear(-f)) },
    })),
    0,
    { box: { length_cm: 10 }, times: until(20, 5), seed: seedOf(1e-2) },
  );
  const f = 0.25 - 1 / 60;
  const { groups: _, ...rest } = split;
  const whole = () =>
    solve(
      { ...rest, species: { nue: species(1, linear(f)), nuebar: species(0.9, linear(-f)) } },
      { tolerance: 1e-9 },
    );
  const ownRays = () => {
    const [model, settings] = [buildBoxModel(split), settingsOf(split)];
    return marchBox(model, new GroupEvolution(model, { ...settings, threads: 1 }, 1e-9), settings, {});
  };

  test.each([
    ["the fast kernel", () => solve(split, { tolerance: 1e-9 })],
    ["the kernel that keeps them apart", ownRays],
  ])("in %s", (_, run) => {
    const [own, one] = [run(), whole()];
    expect(one.series.numberRatioNu.at(-1)).toBeLessThan(0.9);
    for (const name of ["numberRatioNu", "numberRatioNubar", "fluxNu", "coherence"])
      expect(gap(own.series[name], one.series[name])).toBeLessThan(1e-7);
    expect(gap(own.survival.nubar, one.survival.nubar)).toBeLessThan(1e-7);
    const [first, , second] = own.byGroup.ee;
    expect((first[4] + second[4]) / (first[0] + second[0])).toBeCloseTo(own.series.numberRatioNu[4], 12);
  });
});

describe("conservation", () => {
  const driftOf = (values) =>
    gap(
      values,
      values.map(() => values[0]),
    ) / Math.abs(values[0]);
  const numbersOf = ({ byGroup: { ee, xx } }) => ee.map((own, p) => own.map((n, i) => n + xx[p][i]));

  test("scattering and the vacuum term's z keep each population's number, and the lepton number", () => {
    const found = solve(crossed({ scattering_per_cm: 0.3 }, { mixing: mixingOf(0.1, 0) }));
    expect(found.onsetNs).toBeGreaterThan(0);
    for (const number of numbersOf(found)) expect(driftOf(number)).toBeLessThan(1e-11);
    // It starts at 0.
    expect(Math.max(...found.series.leptonNumber.map(Math.abs))).toBeLessThan(1e-11);
  });

  test("absorption changes the number of what it acts on, and of nothing else", () => {
    const drifts = numbersOf(solve(crossed({ kappa: 0.3 }))).map(driftOf);
    expect(drifts.map((drift) => drift > 1e-11)).toEqual([false, false, true, false]);
  });
});

describe("relaxation", () => {
  const [KAPPA, S] = [0.4, 0.25];
  const beam = (more) =>
    problemWith(
      [
        {
          scattering_per_cm: S,
          species: { nue: opaque(species(1, linear(0.3)), KAPPA), nuebar: species(0.5, linear(-0.2)) },
        },
      ],
      0,
      { times: until(6, 7), ...more },
    );

  test.each([
    ["start", {}, KAPPA / (KAPPA + S)],
    ["isotropic", { equilibrium: "isotropic" }, 0],
  ])("towards the equilibrium %s, a flux decays as an exponential", (_, more, kept) => {
    const { series } = solve(beam(more));
    const times = [0, 1, 2, 3, 4, 5, 6];
    expect(
      gap(
        series.fluxNu,
        times.map((t) => 0.3 * (kept + (1 - kept) * Math.exp(-(KAPPA + S) * t))),
      ),
    ).toBeLessThan(1e-6);
    expect(
      gap(
        series.fluxNubar,
        times.map((t) => -0.2 * Math.exp(-S * t)),
      ),
    ).toBeLessThan(1e-6);
  });

  test("emission restores what a seed has converted, and the coherence dies at the mean opacity", () => {
    const groups = [
      { species: { nue: opaque(species(1), 0.5), nuebar: species(0), nux: opaque(species(0), 0.1) } },
    ];
    const { series } = solve(problemWith(groups, 0, { times: until(4, 3), seed: seedOf(0.6) }), {
      tolerance: 1e-8,
    });
    // The seed leaves 0.9 of the neutrinos in e.
    expect(
      gap(
        series.numberRatioNu,
        [0, 2, 4].map((t) => (1 - 0.1 * Math.exp(-0.5 * t)) / 0.9),
      ),
    ).toBeLessThan(1e-7);
    expect(
      gap(
        series.coherence,
        [0, 2, 4].map((t) => 0.3 * Math.exp(-0.3 * t)),
      ),
    ).toBeLessThan(1e-7);
  });
});

test("thin neutrinos and antineutrinos oscillate as in matter alone, each with its own sign", () => {
  const [omega, theta, lambda] = [1, 0.3, 0.7];
  const groups = [{ energy_MeV: 10, species: { nue: species(1e-12), nuebar: species(1e-12) } }];
  const { series } = solve(
    problemWith(groups, 0, { times: until(3, 2), mixing: mixingOf(omega, theta), matter: matterOf(lambda) }),
  );
  const [nu, nubar] = [omega, -omega].map((w) => {
    const [x, z] = [w * Math.sin(2 * theta), lambda - w * Math.cos(2 * theta)];
    return 1 - ((x * Math.sin(1.5 * Math.hypot(x, z))) / Math.hypot(x, z)) ** 2;
  });
  expect([series.numberRatioNu[1], series.numberRatioNubar[1]]).toEqual(
    [nu, nubar].map((p) => expect.closeTo(p, 5)),
  );
});

describe("the step does not collapse", () => {
  const usual = () => solve(crossed({ kappa: 0.1 }), { tolerance: 1e-5 }).steps;

  test.each([
    ["absorption", { kappa: 1e6 }, {}],
    ["scattering", { scattering_per_cm: 1e6 }, {}],
    ["matter", { kappa: 1e4 }, { matter: matterOf(1e7), mixing: mixingOf(0.01, 0.5) }],
  ])("under %s that is far above the flavour rates", (_, opacities, more) => {
    const found = solve(crossed(opacities, more), { tolerance: 1e-5 });
    expect(found.onsetNs).toBeGreaterThan(0);
    expect(found.steps).toBeLessThan(3 * usual());
  });

  test("an opaque group takes no part, but for its fixed potential", () => {
    // Its neutrinos and antineutrinos cancel, so it has none.
    const { groups, ...rest } = crossed();
    const frozen = {
      energy_MeV: 25,
      species: { nue: opaque(species(0.3), 1e7), nuebar: opaque(species(0.3), 1e6) },
    };
    const [both, alone] = [[groups[0], frozen], [groups[0]]].map((own) =>
      solve({ ...rest, ...grouped(own) }),
    );
    expect(alone.series.numberRatioNu.at(-1)).toBeLessThan(0.9);
    const ratios = both.byGroup.ee[0].map((n, _, all) => n / all[0]);
    expect(gap(ratios, alone.series.numberRatioNu)).toBeLessThan(1e-4);
  });
});

test("the average over dense matter gives what a run that follows the precession does", () => {
  const inMatter = (more) =>
    crossed(
      { kappa: 0.2, scattering_per_cm: 0.1 },
      { box: { length_cm: 0, uniform: true }, times: until(60, 7), seed: seedOf(0), ...more },
    );
  const groups = inMatter().groups.map((group) => ({
    ...group,
    species: { ...group.species, nuebar: species(0.4) },
  }));
  const problem = inMatter({ ...grouped(groups), matter: matterOf(30), mixing: mixingOf(-0.1, 0.05) });
  const model = buildBoxModel(problem);
  // No matter is dense against this flavour rate, so the same equations are solved in the laboratory's frame.
  const followed = { ...model, flavourRatePerCm: Number.POSITIVE_INFINITY };
  const settings = settingsOf(problem, { angles: 4, threads: 1 });
  const [own, exact] = [model, followed].map((each) =>
    marchBox(each, new GroupEvolution(each, settings, 1e-6), settings, {}),
  );
  expect(exact.steps).toBeGreaterThan(10 * own.steps);
  expect(own.onsetNs / exact.onsetNs).toBeCloseTo(1, 2);
  expect(gap(own.series.numberRatioNubar, exact.series.numberRatioNubar)).toBeLessThan(averagedAway(model));
});

test("a solve goes on from a checkpoint to the same bits", () => {
  const problem = crossed({ kappa: 0.3, scattering_per_cm: 0.2 });
  const saved = [];
  const whole = solve(
    problem,
    {},
    {
      onLeg: (checkpoint) =>
        saved.push(structuredClone({ ...checkpoint(), state: checkpoint().state.slice() })),
    },
  );
  expect(solve(problem, {}, { resume: saved[20] }).series).toEqual(whole.series);
});

test("a start is not steady if collisions change its shapes, or if the mixing angle is large", () => {
  const why = (problem, perNs) => whyUnsteady(buildBoxModel(problem), (perNs * C) / CM_PER_NS);
  expect(why(twoThirdsScattered, 13)).toMatch(/more isotropic, at up to 1\.50?\/ns/);
  expect(why({ ...twoThirdsAbsorbed, equilibrium: "isotropic" }, 14)).toMatch(
    /more isotropic, at up to 3(\.00)?\/ns/,
  );
  expect(why(emuBipolar, 1e-5)).toMatch(/mixing angle is large/);
  expect([why(twoThirdsAbsorbed, 14), why(emuCollisional, 9)]).toEqual([undefined, undefined]);
});
