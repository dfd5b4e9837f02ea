import { describe, expect, test } from "vitest";
import { pressureClosure } from "../../src/closures/api.ts";
import { builtInClosures } from "../../src/closures/built-in/index.ts";
import { maxEntropy } from "../../src/closures/built-in/max-entropy.ts";
import { scale } from "../../src/physics/flavour.ts";
import { buildBoxModel } from "../../src/testbeds/box/physics/model.ts";
import { closureScheme, multipoleScheme } from "../../src/testbeds/box/solving/moment/scheme.ts";
import { solveBoxMoments } from "../../src/testbeds/box/solving/moment/solve.ts";
import { solveBoxMultiAngle } from "../../src/testbeds/box/solving/multi-angle/solve.ts";
import {
  closureGrowth,
  closureStability,
  shortWaveLimit,
} from "../../src/testbeds/box/solving/stability/closure.ts";
import { scanDispersion } from "../../src/testbeds/box/solving/stability/dispersion.ts";
import { checkGrowth, stabilityFinding } from "../../src/testbeds/box/solving/stability/findings.ts";
import {
  multiAngleGrowth,
  multiAngleStability,
} from "../../src/testbeds/box/solving/stability/multi-angle.ts";
import { spectrumOf } from "../../src/testbeds/box/solving/stability/spectrum.ts";
import { C, fiducial, grid, linear, mixed, species, twoThirds, until } from "./cases.ts";

const minerbo = closureScheme(builtInClosures.get("minerbo"));
const own = (pressure) => closureScheme(pressureClosure({ name: "own", pressure }));
const model = buildBoxModel(twoThirds);
const reference = multiAngleStability(twoThirds, 16);

test("the fiducial case at 4.89e32/cm3 grows at 6.49e10/s, with a wavelength of 2.20 cm", () => {
  const dense = (each) => ({ ...each, number_density_cm3: 4.89e32 });
  const { nue, nuebar } = fiducial.species;
  const { fastest } = multiAngleStability(
    { ...fiducial, species: { nue: dense(nue), nuebar: dense(nuebar) } },
    16,
  );
  expect(fastest.growthRatePerS / 1e10).toBeCloseTo(6.49, 2);
  expect(fastest.wavelengthCm).toBeCloseTo(2.2, 2);
});

test("Minerbo's fastest wave in the two-thirds case is 40 times too short, and is reported so", () => {
  const stability = closureStability(twoThirds, minerbo);
  expect(reference.fastest.growthRatePerS / C).toBeCloseTo(0.1436, 4);
  expect(stability.fastest.growthRatePerS / C).toBeCloseTo(0.3424, 4);
  expect(stability).toMatchObject({ shortWaves: "stable", hyperbolic: true, smooth: true });
  // The speeds of P = chi E are +-sqrt(chi), and the traces' are faster.
  expect(stability.topSpeed).toBeGreaterThan(Math.sqrt(1 / 3));
  expect(stability.topSpeed).toBeLessThan(1);
  expect(stabilityFinding(model, reference, stability)).toMatchObject({
    kind: "far-shorter",
    shortWave: { timesShorter: expect.closeTo(17.7 / 0.448, 0) },
  });
});

test("with no crossing the rays are stable, and Minerbo is not", () => {
  const uncrossed = { ...twoThirds, species: { nue: species(1), nuebar: species(0.4, linear(-1 / 3)) } };
  const rays = multiAngleStability(uncrossed, 16);
  expect(rays.fastest).toEqual({ growthRatePerS: 0, kPerCm: Number.NaN, wavelengthCm: Number.NaN });
  expect(stabilityFinding(buildBoxModel(uncrossed), rays, closureStability(uncrossed, minerbo)).kind).toBe(
    "spurious",
  );
});

test("a closure with complex speeds is ill-posed", () => {
  const stability = closureStability(
    twoThirds,
    own(({ E }) => scale(-0.1, E)),
  );
  expect(stability).toMatchObject({
    hyperbolic: false,
    fastest: { growthRatePerS: Infinity, wavelengthCm: 0 },
  });
  expect(stabilityFinding(model, reference, stability).kind).toBe("ill-posed");
});

test.each([
  ["dies away", (k) => 30 / (30 + Math.abs(k)), "stable", "far-shorter"],
  ["levels off", (k) => (k < 0 ? 0.1 - 1 / (10 - k) : 0), "persistent", "arbitrarily-short"],
  ["rises as sqrt k", (k) => Math.sqrt(Math.abs(k)), "unbounded", "ill-posed"],
])("growth that %s at short waves is told from the rest", (_, growthAt, limit, kind) => {
  const curve = scanDispersion(growthAt, { centre: 0, scale: 1, reach: 1e5, points: 101 });
  const shortWaves = shortWaveLimit(growthAt, 1e5);
  expect(shortWaves).toBe(limit);
  expect(stabilityFinding(model, reference, { ...curve, shortWaves }).kind).toBe(kind);
});

test("a closure that tells x from y is linearised in every variable, and one with a kink is marked", () => {
  const skewed = (extra) => own(({ E }) => ({ ...scale(1 / 3, E), x: (1 / 3 + extra) * E.x }));
  const [even, uneven] = [0, 1e-6].map((extra) => closureGrowth(model, skewed(extra)));
  expect(uneven(-0.5)).toBeCloseTo(Math.max(even(0.5), even(-0.5)), 5);
  expect(uneven(-0.5)).toBeGreaterThan(0.1);
  const kinked = own(({ E, F }) => {
    const chi = 1 / 3 + Math.min(1, Math.hypot(F.x, F.y) / (Math.hypot(E.x, E.y) || 1)) / 3;
    return { ...scale(1 / 3, E), x: chi * E.x, y: chi * E.y };
  });
  expect(closureStability(twoThirds, kinked).smooth).toBe(false);
});

test("eigenvalues are found where they come in close pairs, and never sought of NaN", () => {
  const growth = closureGrowth(model, multipoleScheme({ moments: 8 }));
  for (const k of [-28.002512964829343, -4.002526421857935])
    expect(growth(k)).toBeCloseTo(growth(k + 1e-9), 6);
  expect(() => spectrumOf(2, (i, j) => (i < j ? Number.NaN : 1))).toThrow(/not finite/);
});

describe("the simulated growth meets linear theory", () => {
  const tiny = { ...mixed, seed: { ...mixed.seed, amplitude: 1e-9 }, times: until(40, 2) };
  const tinyModel = buildBoxModel(tiny);
  const expectAgreement = (solution, theory) => {
    const check = checkGrowth(solution, theory);
    expect(check.verdict).toBe("agrees");
    expect(check.allowancePerS / check.theoryPerS).toBeLessThan(0.01);
    expect(checkGrowth(solution, (k) => 1.02 * theory(k)).verdict).toBe("disagrees");
    expect(checkGrowth(solution, (k) => theory(-k)).verdict).toBe("disagrees");
  };

  test("of the rays", () => {
    expectAgreement(
      solveBoxMultiAngle(tiny, { ...grid(32, 1e-5), angles: 16 }),
      multiAngleGrowth(tinyModel, 48),
    );
  });

  test.each([
    ["minerbo", minerbo],
    ["max-entropy", closureScheme(maxEntropy)],
    ["four multipoles", multipoleScheme({ moments: 4 })],
  ])("of %s", (_, scheme) => {
    expectAgreement(solveBoxMoments(tiny, scheme, grid(32, 1e-5)), closureGrowth(tinyModel, scheme));
  });
});
