import { expect, test } from "vitest";
import { BOX } from "../box/cases.ts";
import { merger, one } from "../box/merger.mjs";
import { metricOf, Sandbox } from "../sandbox.ts";

// An independent prototype's late N_ee / N_ee(0) along the fastest wave, each good to about 0.01.
const KNOWN = [
  ["right-angle", one(1, [0, 0, 1 / 3]), one(1, [1 / 3, 0, 0]), 0.517],
  ["slanted", one(1, [0.3, 0, 0.3]), one(1.25, [0, 0, 0.55]), 0.546],
  ["slowed", one(1, [-0.41, 0.13, -0.3]), one(0.81, [-0.52, 0.23, -0.29]), 0.721],
  ["hidden", one(1, [0.49, -0.05, -0.27]), one(0.76, [0.59, -0.14, -0.32]), 0.81],
];

test("late states on the sphere are those of a separate program, and a merger's is near Emu's", async () => {
  const box = new Sandbox();
  const cases = KNOWN.map(([id, nue, nuebar]) => ({ id, species: { nue, nuebar } }));
  box.suite(
    [...cases, { id: "nsm1", flavours: 3, species: merger }].map((own) => ({ ...own, closures: [] })),
    BOX,
  );
  const { summary } = await box.json("run", "suite.yaml");
  for (const [i, [id, , , known]] of KNOWN.entries()) {
    const row = metricOf(summary, "multi-angle", "mean_number_ratio_nu", i);
    expect(row.reference_status, id).toBe("converged");
    expect(Math.abs(row.value - known), id).toBeLessThan(0.01 + row.uncertainty);
  }
  // Emu's late densities, as the example of github.com/srichers/Rhea quotes them. They have no error bar. The
  // prototype's box of two dimensions differed from its box of one by up to 0.015, which stands in for that.
  for (const [helicity, known] of [
    ["nu", 0.99546 / 1.421954],
    ["nubar", 1.48813 / 1.914624],
  ]) {
    const row = metricOf(summary, "multi-angle", `mean_number_ratio_${helicity}`, KNOWN.length);
    expect(Math.abs(row.value - known), helicity).toBeLessThan(0.015 + row.uncertainty);
  }
});
