import { expect, test } from "vitest";
import { readRun, solverTable } from "../../src/index.ts";
import { metricOf, Sandbox } from "../sandbox.ts";
import { BOX, boxCase, entropic, fiducial, species, twoThirds, until } from "./cases.ts";

const stable = { nue: species(1, entropic(0.3)), nuebar: species(0.4, entropic(0.35)) };
/** A box of a quarter the usual length, which certifies in a second. */
const short = { box: { length_cm: 250 } };

test("a case of species alone is run to its late state, and each contestant takes what tests it can", async () => {
  const box = new Sandbox();
  box.suite(
    [
      {
        id: "two-thirds",
        species: twoThirds.species,
        ...short,
        closures: ["box-like", "spillover", "minerbo"],
      },
      { id: "stable", flavours: 3, species: stable, closures: ["equipartition", "minerbo"] },
      {
        id: "early",
        species: fiducial.species,
        box: { length_cm: 60 },
        times: until(6, 2),
        closures: ["box-like"],
      },
      boxCase({ closures: ["box-like"], reference: { angles: 8, certify: false } }),
    ],
    BOX,
  );
  const { code, summary, stderr } = await box.json("run", "suite.yaml");
  expect([code, stderr]).toEqual([0, expect.stringContaining("times and seed: left out")]);
  const verdicts = summary.cases.map(({ solvers }) => solvers.slice(1).map(({ verdict }) => verdict));
  expect(verdicts).toEqual([
    ["differs", "differs", "inconclusive"],
    ["agrees", "not applicable"],
    ["inconclusive"],
    ["not applicable"],
  ]);
  // These shapes are not those of maximum entropy, so spillover misses the rate, though not the late state.
  expect(summary.cases[0].solvers[2].findings[0]).toMatch(/^rate /);
  expect(summary.cases[0].solvers[2].findings.join()).not.toMatch(/off by/);
  expect(summary.cases[0].solvers[3].brief).toMatch(/^false instability/);
  expect(summary.cases[1].solvers[2].findings[0]).toContain("two flavours");

  // An independent prototype's late means, which move by 0.01 with its seed and its box.
  for (const [helicity, known] of [
    ["nu", 0.766],
    ["nubar", 0.648],
  ]) {
    const { value, uncertainty, reference_status } = metricOf(
      summary,
      "multi-angle",
      `mean_number_ratio_${helicity}`,
    );
    expect([Math.abs(value - known) < uncertainty + 0.01, uncertainty < 0.03, reference_status]).toEqual([
      true,
      true,
      "converged",
    ]);
  }
  expect(metricOf(summary, "multi-angle", "mean_flux_nubar", 1)).toMatchObject({
    value: expect.closeTo(0.35, 12),
    uncertainty: 0,
  });
  // Nothing has grown yet, so all its solves agree.
  expect(summary.cases[2].certificate).toMatchObject({
    status: "unconverged",
    advice: [expect.stringContaining("has not settled")],
  });

  // The side of the crossing with the lesser lepton number, below v = -1/2, ends near equipartition.
  const { columns } = solverTable(readRun(box.path("reports/test")), "two-thirds", "multi-angle", "survival");
  for (const [j, v] of columns.v.entries())
    if (v < -0.6) expect(Math.abs(columns.survival_probability[j] - 0.5)).toBeLessThan(0.2);
});

test("three flavours need a seed towards both of the heavy ones", async () => {
  const box = new Sandbox();
  box.suite(boxCase({ flavours: 3 }), BOX);
  const { code, stderr } = await box.run("validate", "suite.yaml");
  expect([code, stderr]).toEqual([2, expect.stringMatching(/seed.kind is gaussian.*towards: mu/)]);
});
