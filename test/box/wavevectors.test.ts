// The metrics and the verdicts that rest on peaks over the wavevectors.

import { expect, test } from "vitest";
import { comparator } from "../../src/testbeds/box/judging/comparator.ts";
import { METRICS } from "../../src/testbeds/box/judging/metrics/metrics.ts";
import {
  assignBands,
  findingOf,
  observablesFrom,
} from "../../src/testbeds/box/judging/metrics/observables.ts";
import { judgeShortWaves } from "../../src/testbeds/box/judging/wave-wording.ts";
import { onAxis } from "../../src/testbeds/box/physics/sphere.ts";
import { closureTheory } from "../../src/testbeds/box/solving/stability/closure-theory.ts";
import { referenceTheory } from "../../src/testbeds/box/solving/stability/theories.ts";
import { builtIn, STANDARD } from "./closure-waves.ts";

const FLATS = [
  [0.01, 0, 0],
  [0, 0.01, 0],
  [0, 0, 0.01],
];
const waveAt = (k, rate = 1e10) => ({ growthRatePerS: rate, wavevectorPerCm: k, flatPerCm: FLATS });

function theoryOf(peaks, more) {
  const [{ growthRatePerS, wavevectorPerCm }] = peaks;
  const kPerCm = Math.hypot(...wavevectorPerCm);
  return {
    kPerCm: new Float64Array(2),
    growthRatePerS: new Float64Array(2),
    fastest: { growthRatePerS, kPerCm, wavelengthCm: (2 * Math.PI) / kPerCm },
    sphere: { line: [0, 0, 1], peaks },
    ...more,
  };
}
const ofRays = (...peaks) => theoryOf(peaks, { uncertaintyPerS: 0 });
const ofClosure = (peaks, octaves = []) => theoryOf(peaks, { shortWaves: "stable", smooth: true, octaves });

function subjectOf(problem, ...theories) {
  const solves = theories.map((theory) => ({ observables: observablesFrom(problem, { theory }, 0) }));
  assignBands(solves);
  return { reference: solves[0].observables, own: solves.at(-1).observables };
}
const read = (name, subject) => ({
  value: METRICS.get(name).of(subject),
  ...METRICS.get(name).ownBar(subject),
});

test.each([
  ["a turn about the axis of", "twoThirds", [3, 0, 4], [0, -3, 4], 0],
  ["a move along the axis of", "twoThirds", [3, 0, 4], [0, -3, 3], 0.2],
  ["the opposite wavevector in", "twoThirds", [0, 0, 5], [0, 0, -5], 2],
  ["a turn about the lepton flux of", "ninety", [5, 0, 0], [0, 5 * Math.SQRT1_2, 5 * Math.SQRT1_2], 0],
])("the error in k of %s %s", (_, name, truth, own, size) => {
  const subject = subjectOf(STANDARD[name], ofRays(waveAt(truth)), ofClosure([waveAt(own)]));
  for (const metric of ["wavenumber_error", "long_wave_wavenumber_error"])
    expect(read(metric, subject).value).toBeCloseTo(size, 9);
});

test("a wavevector's error bar covers the images that its solver has", () => {
  const bars = (subject) =>
    ["x", "y", "z"].map((axis) => read(`wavevector_${axis}_per_cm`, subject).uncertainty);
  const near = (sizes) => sizes.map((size) => expect.closeTo(size, 6));
  // G is symmetric about (0, -1, 1), but the species only across x = 0.
  const wave = waveAt([3, 0, 0]);
  expect(bars(subjectOf(STANDARD.ninety, ofRays(wave)))).toEqual(
    near([6, 3 * Math.SQRT1_2, 3 * Math.SQRT1_2]),
  );
  expect(bars(subjectOf(STANDARD.ninety, ofRays(wave), ofClosure([wave])))).toEqual(near([6, 0.01, 0.01]));
});

test("the flank of a short wave is no long wave, and is put down to that wave beyond ten times the true k", () => {
  const flank = [waveAt([0, 14, 0], 5e9), waveAt([0, 60, 0], 2e9)];
  const subject = subjectOf(
    STANDARD.twoThirds,
    ofRays(waveAt([0, 0, 5])),
    ofClosure([waveAt([0, 30, 0])], flank),
  );
  expect(read("long_wave_growth_rate_per_s", subject).value).toBeNaN();
  expect(findingOf(subject.own, subject.reference)).toMatchObject({
    kind: "far-shorter",
    shortWave: { timesShorter: 6 },
  });
});

test("false waves off a box's line count in the verdict, and leave its evolution sound", () => {
  const problem = { ...STANDARD.ninety, box: { length_cm: 10 } };
  const along = [0, -Math.SQRT1_2, Math.SQRT1_2];
  const theories = (line) => [
    referenceTheory(problem, 48, line),
    closureTheory(problem, builtIn("minerbo"), undefined, line),
  ];
  const subject = subjectOf(problem, ...theories());
  [subject.reference.alongBox, subject.own.alongBox] = theories(along);
  expect(read("short_wave_ratio", subject).value).toBeGreaterThan(10);
  expect(read("long_wave_wavenumber_error", subject).value).toBeCloseTo(2.01 / 1.425 - 1, 2);
  expect(judgeShortWaves(subject.own, subject.reference, 128)).toMatchObject({
    hidden: false,
    text: expect.stringContaining(
      "arbitrarily short waves, growing at up to 44/ns; they lie off the box's line",
    ),
  });
});

test("a case on the axis has no wavevector", () => {
  const has = (problem) => comparator.metricsOf({ problem }).has("wavevector_z_per_cm");
  expect([STANDARD.fiducial, onAxis(STANDARD.fiducial)].map(has)).toEqual([true, false]);
});

test("the verdict of a closure that knows only z says that it got the projection", () => {
  const problem = STANDARD.fiducial;
  const review = (name) => {
    const { own, reference } = subjectOf(
      problem,
      referenceTheory(problem, 48),
      closureTheory(problem, builtIn(name)),
    );
    const results = {
      rungs: [{ observables: reference }],
      others: new Map([[name, { main: { observables: own } }]]),
    };
    return comparator.reviewSolver({ problem }, results, name);
  };
  expect(review("shared-beams")).toMatchObject({
    entries: { projected: true },
    caveat: "projected on one axis",
    remarks: [expect.stringContaining("projection on the lepton flux")],
  });
  expect(review("minerbo").caveat).toBeUndefined();
});
