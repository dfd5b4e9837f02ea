import { expect, test } from "vitest";
import { THEORY_CRITERIA } from "../../src/testbeds/box/judging/metrics/theory-criteria.ts";
import { bandsOf, thinned } from "../../src/testbeds/box/solving/stability/bands.ts";
import { entropic, species } from "./cases.ts";
import { certified } from "./certified.ts";

const bump = (k, at, height, width) => height * Math.exp(-(((k - at) / width) ** 2));

/** Cut at 3, against a reference that grows at 1. */
function parted(rateAt, more = {}) {
  const kPerCm = Float64Array.from({ length: 801 }, (_, i) => i / 20 - 20);
  const curve = { kPerCm, growthRatePerS: kPerCm.map(rateAt), fastest: {}, ...more };
  const { long, short } = bandsOf(thinned(curve), 3, 0.1);
  return [long, short].flatMap(({ ratePerS, kPerCm: k }) => [ratePerS, k].map((x) => +x.toFixed(2)));
}

test("only a peak is a wave, on either side of the cut", () => {
  const none = Number.NaN;
  expect(parted((k) => bump(k, 2.5, 1, 2))).toEqual([1, 2.5, 0, none]);
  expect(parted((k) => bump(k, -4, 2, 2))).toEqual([none, none, 2, -4]);
  // A true peak stands for the long waves even if the flank at the cut is higher, but a ripple does not.
  expect(parted((k) => bump(k, -1, 0.9, 0.3) + bump(k, 4, 5, 1))).toEqual([0.9, -1, 5, 4]);
  expect(parted((k) => bump(k, -1, 0.02, 0.3) + bump(k, 4, 5, 1))).toEqual([none, none, 5, 4]);
  // Growth that levels off above 0 has no peak, and is a short wave all the same.
  expect(parted((k) => 0.5 + bump(k, 1, 1, 6), { shortWaves: "persistent" })).toEqual([1.5, 1, 0.5, 20]);
});

test("no test is passed for want of a peak", () => {
  const compare = { agreement: { growth_fraction: 0.05, wavenumber_fraction: 0.2 } };
  const failures = (own, referenceRate) => {
    const reference = { long_wave_growth_rate_per_s: referenceRate };
    const find = (solver, metric) => ({
      value: {
        [metric]: metric === "fastest_wavelength_cm" ? 1 : 0,
        ...(solver === "own" ? own : reference),
      }[metric],
      reference_status: "converged",
    });
    return THEORY_CRITERIA.map(({ read }) => read(find, "own", { compare }).atLeast === true);
  };
  for (const rate of [0, 1])
    expect(failures({ long_wave_growth_rate_per_s: null }, rate)).toEqual([true, true, false]);
  expect(failures({ long_wave_growth_rate_per_s: 1, short_wave_ratio: 10 }, 1)).toEqual([false, false, true]);
});

test("Minerbo's closure has no long peak at the second merger point, and no theory in three flavours", async () => {
  const nux = species(1.50268, entropic(-0.26795));
  const [nue, nuebar] = [species(2.32936, entropic(-0.16354)), species(2.85279, entropic(-0.23385))];
  const state = { evolve: false, species: { nue, nuebar, nux, nuxbar: nux }, closures: ["minerbo"] };
  const { row, solvers, summary } = await certified(state);
  for (const metric of ["growth_rate_per_s", "growth_rate_error_per_s", "wavenumber_error"])
    expect(row(`long_wave_${metric}`, "minerbo").value).toBeNull();
  expect(solvers[1].findings[0]).toBe("its growth has no peak among the long waves");
  expect(summary.leaderboard[0]).toMatchObject({ losses: 3, score: expect.closeTo(-1, 1) });

  const three = await certified({ ...state, flavours: 3, seed: undefined });
  expect([three.certificate.status, three.solvers[1].verdict]).toEqual(["converged", "not applicable"]);
});
