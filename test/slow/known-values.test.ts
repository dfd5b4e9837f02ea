// The paper's collective cases. The expected values are from an independent Bloch-vector code, and from XFLAT.
import { expect, test } from "vitest";
import { largest, last, mean } from "../../src/numerics/series.ts";
import { apart, far, moments, multiAngle, near, splits, vary, xflat, xflatColumns } from "../cases.ts";

const fine = vary(far, { energies: { points: 591 } });
const single = vary(near, { energies: { min_MeV: 5, max_MeV: 5, points: 1 }, probe_energy_MeV: 5 });

test.each([
  ["far, multi-angle", () => multiAngle(far, 400), 118.95, 0.3, [0.2653, 0.1075], 5.5],
  ["far, multi-angle, 591 energies", () => multiAngle(fine, 400), 119.19, 0.3, [0.2644, 0.1076], 5.5],
  ["far, one-moment", () => moments(far, "one-moment"), 127.05, 0.3, [0.2611, 0.1058], 5.6],
  ["far, one-moment, 591 energies", () => moments(fine, "one-moment"), 127.24, 0.3, [0.2722, 0.1099], 5.6],
  ["far, two-moment", () => moments(far, "two-moment"), 127.04, 0.3, [0.2611, 0.1057], 5.6],
  ["near, multi-angle", () => multiAngle(near, 200, { start_km: 11 }), 13.78, 0.1, [0.9006, 0.6805], 4.1],
  ["near, one-moment", () => moments(near, "one-moment"), 14.49, 0.1, [0.8994, 0.6783], 4.2],
  ["near, two-moment", () => moments(near, "two-moment"), 14.49, 0.1, [0.899, 0.6813], 4.1],
  ["near at 5 MeV, two-moment", () => moments(single, "two-moment"), 13.64, 0.1, [0.6005, 0.5528], undefined],
])("%s has its known onset, final ratios and swap edge", (_, solve, onset, allowed, finals, edge) => {
  const { solution, luminosity, swapEdgesMeV } = solve();
  expect(Math.abs(solution.onsetKm - onset)).toBeLessThan(allowed);
  expect(apart(luminosity.map(last), finals)).toBeLessThan(0.003);
  if (edge) expect(swapEdgesMeV).toEqual([[expect.toSatisfy((found) => Math.abs(found - edge) < 0.1)], []]);
});

test.each(["auto", "cash-karp", "imex"])(
  "the two-moment overshoot of the near case is 0.5% under the %s integrator",
  (integrator) => {
    const { solution, luminosity } = moments(vary(near, { radii: { end_km: 15 } }), "two-moment", {
      integrator,
    });
    expect(largest(luminosity[1].filter((_, i) => solution.trackKm[i] < solution.onsetKm))).toBeCloseTo(
      1.005,
      3,
    );
  },
);

test("with one energy the two-moment probability goes below zero, and the one-moment's does not", () => {
  expect(Math.min(...moments(single, "two-moment").probeProbability[0])).toBeLessThan(-1e-3);
  expect(Math.min(...moments(single, "one-moment").probeProbability[0])).toBeGreaterThan(-1e-6);
});

test.each(["one-moment", "two-moment"])("splits, %s, has its known onset and three swap edges", (closure) => {
  const { solution, swapEdgesMeV } = moments(splits, closure);
  expect(Math.abs(solution.onsetKm - 39)).toBeLessThan(0.1);
  expect(swapEdgesMeV.map((edges) => edges.length)).toEqual([2, 1]);
  expect(apart(swapEdgesMeV.flat(), [3.1, 29, 23.5])).toBeLessThan(0.1);
});

test("splits, multi-angle, ends as a mixture with no swap edge", () => {
  const runs = [200, 201, 202].map((angles) =>
    multiAngle(vary(splits, { radii: { end_km: 250 } }), angles, { start_km: 30 }),
  );
  // The case is chaotic, so one run is one sample. The other code's span 1.36 to 1.37 and 1.11 to 1.13. Allow that span again.
  const finals = [0, 1].map((h) => mean(runs.map(({ luminosity }) => last(luminosity[h]))));
  expect(apart(finals, [1.365, 1.12])).toBeLessThan(0.03);
  const [{ solution, probability, swapEdgesMeV }] = runs;
  expect(Math.abs(solution.onsetKm - 36.6)).toBeLessThan(0.1);
  expect(
    apart(
      probability.map((own) => mean(own)),
      [0.5, 0.5],
    ),
  ).toBeLessThan(0.1);
  expect(swapEdgesMeV).toEqual([[], []]);
});

test("multi-angle meets XFLAT to a mean |dP| of 1e-4", () => {
  const { probability, luminosity, solution } = multiAngle(vary(xflat, { radii: { samples: 4001 } }), 400);
  const [, ...spectra] = xflatColumns("spectra.csv");
  expect(
    mean(spectra.flatMap((column, h) => column.map((p, i) => Math.abs(p - probability[h][i])))),
  ).toBeLessThan(1e-4);
  const [radii, ...ratios] = xflatColumns("radial.csv");
  const between = (curve, r) => {
    const i = Math.min(3999, Math.floor((r - 50) / 0.05));
    return curve[i] + ((curve[i + 1] - curve[i]) * (r - solution.trackKm[i])) / 0.05;
  };
  expect(
    mean(
      ratios.flatMap((column, h) =>
        column.map((ratio, i) => Math.abs(ratio - between(luminosity[h], radii[i]))),
      ),
    ),
  ).toBeLessThan(1e-4);
});

test.each([
  ["far", far, 118.95, -1.7],
  ["near", vary(near, { radii: { start_km: 11 } }), 13.78, 0.1],
  ["splits", vary(splits, { radii: { start_km: 30, end_km: 50 } }), 36.6, -0.6],
])("phase-mixing has its known onset error on %s", (_, problem, reference, error) => {
  expect(Math.abs(moments(problem, "phase-mixing").solution.onsetKm - reference - error)).toBeLessThan(0.1);
});
