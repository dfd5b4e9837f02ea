// The reference's evolution on the sphere. kernel.test.ts holds its steps to the general path.

import { expect, test } from "vitest";
import { add3, cross3, dot3, unit3 } from "../../src/physics/space.ts";
import { fastestDirection } from "../../src/testbeds/box/judging/evolution/direction.ts";
import { buildBoxModel } from "../../src/testbeds/box/physics/model.ts";
import { onAxis } from "../../src/testbeds/box/physics/sphere.ts";
import { symmetryAbout } from "../../src/testbeds/box/physics/symmetry.ts";
import { estimateBoxMultiAngle } from "../../src/testbeds/box/solving/estimate.ts";
import { MultiAngleEvolution } from "../../src/testbeds/box/solving/multi-angle/evolution.ts";
import { solveBoxMultiAngle } from "../../src/testbeds/box/solving/multi-angle/solve.ts";
import { gap, grid, mixed, until } from "./cases.ts";
import { along, BY_SYMMETRY, lobe } from "./sphere-runs.ts";

const settings = { ...grid(40, 1e-5), angles: 10, azimuths: 6 };
const SERIES = ["numberRatioNu", "numberRatioNubar", "fluxNu", "fluxNubar", "coherence"];

function expectAlike(a, b, within) {
  expect(Math.min(...a.series.numberRatioNu)).toBeLessThan(0.9);
  for (const name of SERIES) expect(gap(a.series[name], b.series[name])).toBeLessThan(within);
  for (const name of ["v", "nu", "nubar", "probability"])
    expect(gap(a.survival[name], b.survival[name])).toBeLessThan(within);
}

test.each([
  [0, "axis", 1e-10],
  [1e-9, "mirror", 1e-7],
])("a state that is symmetric about z to %s gives the run of the axis", (off, kind, within) => {
  const problem = along([0, 0, 1], {
    nue: lobe(1, [off, 0, 0.3]),
    nuebar: lobe(0.9, [0, 0, -0.3], "linear"),
  });
  expect(symmetryAbout(buildBoxModel(problem), [0, 0, 1]).kind).toBe(kind);
  const onZ = solveBoxMultiAngle(onAxis(problem), { ...settings, azimuths: undefined });
  expectAlike(solveBoxMultiAngle(problem, settings), onZ, within);
});

/** By 2 radians about a skew axis. */
function turned(v) {
  const axis = unit3([1, -2, 0.5]);
  return add3(add3(v, cross3(axis, v), Math.sin(2)), cross3(axis, cross3(axis, v)), 1 - Math.cos(2));
}

test.each(Object.entries(BY_SYMMETRY))(
  "a state and its box may be turned together, with the symmetry %s",
  (_, problem) => {
    const species = Object.entries(problem.species).map(([name, own]) => [
      name,
      { ...own, sphere: { ...own.sphere, flux_factor: turned(own.sphere.flux_factor) } },
    ]);
    const other = along(turned(problem.box.direction), Object.fromEntries(species));
    expectAlike(solveBoxMultiAngle(other, settings), solveBoxMultiAngle(problem, settings), 1e-10);
  },
);

test("the lepton number and each flavour vector's length are conserved", () => {
  const problem = BY_SYMMETRY.none;
  const { leptonNumber } = solveBoxMultiAngle(problem, settings).series;
  expect(Math.max(...leptonNumber) - Math.min(...leptonNumber)).toBeLessThan(1e-13);
  const evolution = new MultiAngleEvolution(
    buildBoxModel(problem),
    { ...settings, cells: 128, threads: 1 },
    1,
  );
  for (let step = 0; step < 200; step++) {
    evolution.attempt(0, 0.1);
    evolution.accept();
  }
  expect(evolution.summary.tilt).toBeGreaterThan(0.9);
  const lengths = Array.from({ length: 128 * 60 }, (_, i) =>
    Math.hypot(...[0, 2, 4].map((k) => evolution.state[evolution.indexOf(i % 128, i >> 7) + k])),
  );
  expect(
    gap(
      lengths,
      lengths.map(() => 1),
    ),
  ).toBeLessThan(1e-4);
});

test("a merger's state grows at the 62.587/ns of two other programs", () => {
  const one = (n, flux_factor) => ({ number_density_cm3: n, sphere: { kind: "max-entropy", flux_factor } });
  const k = [0.142, 0.061, 4.48];
  const length_cm = (2 * Math.PI) / Math.hypot(...k);
  const problem = along(
    k,
    {
      nue: one(1.421954e33, [0.0974572, 0.0421763, -0.1343326]),
      nuebar: one(1.914624e33, [0.0723796, 0.0313235, -0.3446878]),
    },
    {
      ...mixed,
      box: { length_cm },
      times: { end_ns: 0.3, samples: 2 },
      seed: { kind: "gaussian", amplitude: 1e-8, width_cm: 0.15 },
    },
  );
  const { waves } = solveBoxMultiAngle(problem, { ...settings, cells: 24, angles: 16 });
  expect(waves.growthRatePerS[0] / 62.587e9).toBeCloseTo(1, 3);
});

test("an estimate counts the rays that are stepped, and too few azimuths are refused", () => {
  const large = { ...settings, cells: 4000, angles: 32, azimuths: 16 };
  const [none, mirror] = [BY_SYMMETRY.none, BY_SYMMETRY.mirror].map(
    (own) => estimateBoxMultiAngle({ ...own, times: until(30, 2) }, large).bytes,
  );
  const { team } = new MultiAngleEvolution(
    buildBoxModel(BY_SYMMETRY.mirror),
    { ...large, cells: 400, threads: 1 },
    1,
  );
  expect(mirror / team.memory.buffer.byteLength / 10).toBeCloseTo(1, 1);
  expect(none / mirror).toBeCloseTo(2, 1);
  expect(() => solveBoxMultiAngle(BY_SYMMETRY.none, { ...settings, azimuths: 2 })).toThrow(/azimuths is 2/);
});

test("the box lies along the fastest wave, and in the axis or the mirror of G that the wave all but has", () => {
  const directionFor = (kind, k) =>
    fastestDirection(buildBoxModel(BY_SYMMETRY[kind]), {
      sphere: { peaks: k ? [{ wavevectorPerCm: k }] : [] },
    });
  expect(gap(directionFor("none", [-1, 2, -3]), unit3([1, -2, 3]))).toBeLessThan(1e-3);
  expect(directionFor("none", [-1, 2, -3 + 1e-9])).toEqual(directionFor("none", [1, -2, 3]));
  expect(directionFor("mirror", [1, 0.004, 2])[1]).toBeCloseTo(0, 14);
  expect(directionFor("mirror", [1, 0.1, 2])[1]).toBeCloseTo(0.045, 3);
  for (const k of [[0.002, 1.001, -1], [0, 0, 0], undefined])
    expect(dot3(directionFor("axis", k), unit3([0, -1, 1]))).toBeCloseTo(1, 14);
});
