import { describe, expect, test } from "vitest";
import { inverseLangevin } from "../../src/numerics/langevin.ts";
import { numberPotentialPerCm } from "../../src/physics/constants.ts";
import { anglesOf, crossingsOf, leptonDistribution } from "../../src/testbeds/box/physics/lepton-number.ts";
import { buildBoxModel } from "../../src/testbeds/box/physics/model.ts";
import { seedOnGrid } from "../../src/testbeds/box/physics/seed.ts";
import { distributionOf, legendreMoments, shapeProblem } from "../../src/testbeds/box/physics/shapes.ts";
import { fourierTransform, offDiagonalPower, wavenumberAt } from "../../src/testbeds/box/solving/fourier.ts";
import { plainTransport } from "../../src/testbeds/box/solving/operator.ts";
import { entropic, fiducial, gap, gaussian, linear, mixed, species, twoThirds } from "./cases.ts";

const momentsOf = (shape) => legendreMoments(distributionOf(shape), 3);

test("mu is 3.1408/cm at 4.89e32/cm3", () => {
  expect(numberPotentialPerCm(4.89e32)).toBeCloseTo(3.1408, 4);
});

describe("angular shapes", () => {
  test("linear is 1 + 3 f v, and a table of its two ends is the same", () => {
    expect(gap(momentsOf(linear(0.2)), [1, 0.2, 0])).toBeLessThan(1e-14);
    expect(gap(momentsOf({ kind: "table", v: [-1, 1], values: [4, 16] }), [1, 0.2, 0])).toBeLessThan(1e-14);
  });

  test("a table is level beyond its ends", () => {
    // 0 up to v = 0, a ramp to 1 at v = 1/2, then 1: the number is 3/4 and the flux 1/12 + 3/8.
    const shape = { kind: "table", v: [0, 0.5], values: [0, 1] };
    expect(momentsOf(shape)[1]).toBeCloseTo(11 / 18, 13);
  });

  test.each([-0.999, -0.5, 0, 1e-9, 0.019, 0.021, 0.3, 0.9])("max-entropy has the flux factor %f", (f) => {
    expect(momentsOf(entropic(f))[1]).toBeCloseTo(f, 9);
  });

  test("coth 2 - 1/2 is the flux factor of Z = 2", () => {
    expect(inverseLangevin(1 / Math.tanh(2) - 0.5)).toBeCloseTo(2, 9);
  });

  test("a narrow gaussian is half a normal distribution", () => {
    expect(momentsOf(gaussian(0.01))[1]).toBeCloseTo(1 - 0.01 * Math.sqrt(2 / Math.PI), 12);
  });

  test.each([
    [linear(0.5), /negative/],
    [entropic(1), /strictly between/],
    [gaussian(0), /above 0/],
    [{ kind: "table", v: [0], values: [1] }, /two or more/],
    [{ kind: "table", v: [0, 0], values: [1, 1] }, /row 2 has v = 0/],
    [{ kind: "table", v: [0, 1], values: [1, -1] }, /row 2 has the value -1/],
    [{ kind: "table", v: [0, 1], values: [0, 0] }, /zero everywhere/],
  ])("%j is refused", (shape, reason) => {
    expect(shapeProblem(shape)).toMatch(reason);
    const problem = { ...fiducial, species: { ...fiducial.species, nux: species(1, shape) } };
    expect(() => buildBoxModel(problem)).toThrow(/species.nux.angular/);
  });
});

describe("the lepton number", () => {
  test("of the two-thirds case is 1/6 + v/3, which crosses at v = -1/2", () => {
    const model = buildBoxModel(twoThirds);
    const [{ v, leptonPerCm }, crossings] = [leptonDistribution(model), crossingsOf(model)];
    expect(
      gap(
        leptonPerCm,
        v.map((x) => 1 / 6 + x / 3),
      ),
    ).toBeLessThan(1e-13);
    expect(crossings).toEqual([expect.closeTo(-0.5, 10)]);
    expect(model.leptonPotentialPerCm).toBeCloseTo(5 / 12, 5);
  });

  test("is e minus x, neutrinos minus antineutrinos, on any count of rays", () => {
    const { leptonPerCm } = anglesOf(buildBoxModel(mixed), 3);
    expect(leptonPerCm.reduce((sum, g) => sum + g)).toBeCloseTo(1 - 0.3 - (0.9 - 0.2), 13);
  });
});

describe("noise", () => {
  test("is the same at any resolution, and another with another random seed", () => {
    const [coarse, fine] = [40, 120].map((cells) => seedOnGrid(mixed, cells));
    coarse.forEach(({ x }, j) => {
      expect(fine[3 * j + 1].x).toBeCloseTo(x, 15);
    });
    const other = seedOnGrid({ ...mixed, seed: { ...mixed.seed, random_seed: 2 } }, 40);
    expect(
      gap(
        other.map(({ x }) => x),
        coarse.map(({ x }) => x),
      ),
    ).toBeGreaterThan(1e-4);
  });

  test("shares its amplitude evenly among the waves down to the shortest", () => {
    const seed = seedOnGrid(mixed, 30);
    const [x, y] = ["x", "y"].map((axis) => Float64Array.from(seed, (s) => s[axis]));
    offDiagonalPower(x, y).forEach((power, i) => {
      const held = Math.abs(wavenumberAt(i, 30, 20)) < (1.001 * 2 * Math.PI) / 4;
      expect(power / (1e-3 / 2) ** 2).toBeCloseTo(held ? 1 / 11 : 0, 5);
    });
  });
});

test.each([11, 16, 45, 60])("the Fourier transform of %i points is the plain sum", (count) => {
  const [re, im] = [1, 2].map((a) => Float64Array.from({ length: count }, (_, j) => Math.sin(a + j * j)));
  const angle = (n, j) => (2 * Math.PI * n * j) / count;
  const sum = (term) =>
    re.map((_, n) => re.reduce((s, _, j) => s + term(Math.cos(angle(n, j)), Math.sin(angle(n, j)), j), 0));
  const found = fourierTransform({ re, im });
  expect(
    gap(
      found.re,
      sum((cos, sin, j) => re[j] * cos + im[j] * sin),
    ),
  ).toBeLessThan(1e-11);
  expect(
    gap(
      found.im,
      sum((cos, sin, j) => im[j] * cos - re[j] * sin),
    ),
  ).toBeLessThan(1e-11);
});

test("the difference is of eighth order, and the dissipation of ninth and never a gain", () => {
  const difference = (dz) =>
    plainTransport(
      dz,
      () => 0,
      (k) => Math.sin(k * dz),
    ) + 1;
  const dissipation = (dz) =>
    plainTransport(
      dz,
      (k) => Math.cos(k * dz),
      () => 0,
    );
  expect(Math.log2(difference(0.3) / difference(0.15))).toBeCloseTo(8, 1);
  expect(Math.log2(dissipation(0.3) / dissipation(0.15))).toBeCloseTo(9, 1);
  for (const dz of [0.3, 1, 2, Math.PI]) expect(dissipation(dz)).toBeLessThan(0);
});
