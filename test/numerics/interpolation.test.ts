import fc from "fast-check";
import { expect, test } from "vitest";
import { chebyshevNodes, interpolationReach, lagrangeWeights } from "../../src/numerics/chebyshev.ts";
import { monotoneCubic } from "../../src/numerics/monotone-cubic.ts";
import { gaussLegendre } from "../../src/numerics/quadrature.ts";

test.each([4, 12, 48])(
  "%i Chebyshev nodes interpolate a wave at their reach within the stated bound",
  (count) => {
    const nodes = chebyshevNodes(count);
    const z = interpolationReach(count, 1e-8);
    for (let x = -1; x <= 1; x += 0.01) {
      const value = lagrangeWeights(nodes, x).reduce(
        (sum, weight, j) => sum + weight * Math.cos(z * nodes[j] + 1),
        0,
      );
      expect(Math.abs(value - Math.cos(z * x + 1))).toBeLessThan(1e-8);
    }
  },
);

test("n Gauss-Legendre nodes integrate x^(2n - 1) exactly", () => {
  const { nodes, weights } = gaussLegendre(12);
  expect(nodes.reduce((sum, x, i) => sum + weights[i] * x ** 23, 0)).toBeCloseTo(1 / 24, 14);
});

test("the monotone cubic passes through its points and never leaves the range of two neighbours", () => {
  const point = fc.tuple(fc.integer({ min: 1, max: 1000 }), fc.integer({ min: -1000, max: 1000 }));
  const property = fc.property(fc.array(point, { minLength: 2, maxLength: 12 }), (points) => {
    const xs = points.map((_, i) => points.slice(0, i + 1).reduce((sum, [gap]) => sum + gap, 0));
    const ys = points.map(([, y]) => y);
    const curve = monotoneCubic(xs, ys);
    for (let i = 1; i < xs.length; i++) {
      expect(curve(xs[i])).toBeCloseTo(ys[i], 9);
      for (const t of [0.1, 0.3, 0.5, 0.7, 0.9]) {
        const value = curve(xs[i - 1] + t * (xs[i] - xs[i - 1]));
        expect((value - ys[i - 1]) * (value - ys[i])).toBeLessThan(1e-9);
      }
    }
  });
  fc.assert(property, { seed: 1 });
});
