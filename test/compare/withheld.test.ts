// Claims that every solve of a ladder can share, and that a finer solve can still overturn.
import { describe, expect, test } from "vitest";
import { DOUBLING, uniformly } from "../../src/compare/convergence.ts";
import { measure } from "../../src/compare/measure.ts";
import { METRICS } from "../../src/testbeds/bulb/metrics/metrics.ts";
import { swapEdges } from "../../src/testbeds/bulb/metrics/swap-edges.ts";
import { buildModel, initialPolarization } from "../../src/testbeds/bulb/physics/model.ts";
import { emptySolution } from "../../src/testbeds/bulb/solution.ts";
import { digested, small, vary } from "../cases.ts";

const problem = vary(small, { radii: { start_km: 100, end_km: 200 } });
const model = buildModel(problem);

function madeUp(fill) {
  const solution = emptySolution(model, 100);
  fill(solution);
  return digested(problem, solution);
}

/** The metric of a closure that is exact, where all solves are `own` but those on the finer grid. */
function measured(name, own, finer = own) {
  const item = { compare: { parting_threshold: 0.05 }, reference: { certify: true, accuracy: 0.02 } };
  const ladder = { approach: DOUBLING, floor: 0, rungs: [own, own, own], looserSteps: own, finerGrid: finer };
  const converged = { convergence: uniformly("converged"), onGrid: uniformly("converged") };
  return measure(METRICS.get(name), 1, item, { own, ownFiner: finer, reference: own, ladder, ...converged });
}
const statusOf = (...args) => measured(...args).reference_status;

describe.each(["onset_radius_km", "onset_error_km"])("%s", (name) => {
  const at = (radiusKm) => madeUp(({ onsets }) => Object.assign(onsets.flavour, { radiusKm }));
  const risingTo = (peak) =>
    madeUp(({ track, trackKm }) => track.lumNu.set(trackKm.map((r) => 1 + peak * Math.exp(r - 200))));

  test("is withheld where the onset's bar reaches past the end of the case", () => {
    expect(statusOf(name, at(199), at(199.1))).toBe("converged");
    expect(statusOf(name, at(199.85), at(199.95))).toBe("unconverged");
  });

  test("is not said to be absent where the departure is within its error of the threshold", () => {
    expect(statusOf(name, risingTo(0.008), risingTo(0.0081))).toBe("converged");
    expect(statusOf(name, risingTo(0.008), risingTo(0.009))).toBe("unconverged");
  });
});

describe("swap edges", () => {
  function grid(p) {
    const energyMeV = Float64Array.from(p, (_, i) => 2 + (10 * i) / (p.length - 1));
    const edges = swapEdges(energyMeV, p);
    const probability = [p, p].map((each) => Float64Array.from(each));
    return { energyMeV, probability, swapEdgesMeV: [edges, edges], model: { widthMeV: p.map(() => 2) } };
  }
  const statuses = (fine) =>
    ["swap_edges_nu", "first_swap_edge_nu_MeV", "last_swap_edge_nu_MeV"].map((name) =>
      statusOf(name, grid(fine.filter((_, i) => i % 2 === 0)), grid(fine)),
    );

  test("that are sharper than the grid are certified", () => {
    expect(statuses([1, 1, 1, 1, 1, 1, 1, 1, 0, 0, 0])).toEqual(Array(3).fill("converged"));
  });

  test("are withheld up to the energy at which P zigzags on the finer grid, and no higher", () => {
    expect(statuses([1, 0.7, 0.95, 0.7, 1, 1, 1, 1, 0, 0, 0])).toEqual([
      "unconverged",
      "unconverged",
      "converged",
    ]);
  });
});

test("the bar of a ratio covers a sample near its pole that lies just below the floor", () => {
  const dippingTo = (share) =>
    madeUp(({ track }) => {
      for (const channel of [track.Fy, track.Py]) channel.fill(0);
      for (const channel of [track.Fx, track.Px, track.Ptrace]) channel.fill(0.5);
      track.Fx[500] = share * Math.abs(initialPolarization(model, model.probe));
    });
  const onFinerGrid = (own) => ({ ...own, energyMeV: [...own.energyMeV, 100] });
  const [below, above] = [0.0098, 0.0102]
    .map(dippingTo)
    .map((own) => measured("ratio_off_diagonal_rms", own, onFinerGrid(own)));
  expect(above.value).toBeGreaterThan(10 * below.value);
  expect(below.value + below.uncertainty).toBeGreaterThan(above.value);
  // Two runs share their grid, so a check's tolerance does not grow.
  expect(below.numerical).toBe(0);
});

describe.each(["moment_phase_rms_rad", "ratio_off_diagonal_rms", "field_phase_rms_rad"])("%s", (name) => {
  const ofMoment = name.startsWith("field") ? 0 : 1;
  const gross = model.strength.reduce((sum, s, m) => sum + Math.abs(s * initialPolarization(model, m)), 0);
  /** The amplitude grows to this many times its floor at the last radius. */
  const risingTo = (peak) =>
    madeUp(({ track, trackKm }) => {
      const rise = trackKm.map((r) => peak * Math.exp((r - 200) / 5));
      for (const channel of [track.Fy, track.Py, track.hEy, track.hFy]) channel.fill(0);
      track.Ptrace.fill(1);
      for (const channel of [track.Fx, track.Px])
        channel.set(rise.map((x) => ofMoment * x * 0.01 * Math.abs(initialPolarization(model, model.probe))));
      for (const channel of [track.hEx, track.hFx])
        channel.set(rise.map((x, i) => ((1 - ofMoment) * x * 1e-5 * gross) / trackKm[i] ** 2));
    });
  const status = (coarse, fine) =>
    statusOf(name, risingTo(coarse), { ...risingTo(fine), energyMeV: [...model.energyMeV, 100] });

  test("is withheld where a still finer grid may mask all of it", () => {
    expect(status(3, 2.5)).toBe("converged");
    expect(status(7, 2.5)).toBe("unconverged");
  });

  test("is not said to be absent where a still finer grid may unmask some of it", () => {
    expect(status(0.4, 0.5)).toBe("converged");
    expect(status(0.2, 0.5)).toBe("unconverged");
  });
});
