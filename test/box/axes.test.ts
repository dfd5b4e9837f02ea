import { expect, onTestFinished, test } from "vitest";
import { AXES } from "../../src/testbeds/box/judging/evolution/axes.ts";
import { certified } from "./certified.ts";

function addAxis(vary) {
  AXES.push({ vary, label: () => "a further check", advice: () => "Refine the further axis." });
  onTestFinished(() => void AXES.pop());
}

test("one more entry among the axes is solved, listed, and added to the error bars", async () => {
  const before = await certified({});
  addAxis((own) => ({ ...own, cells: own.cells + 8 }));
  const { certificate, row } = await certified({});
  expect(certificate.status).toBe("converged");
  expect(certificate.rungs.map(({ label }) => label)).toEqual([
    ...before.certificate.rungs.map(({ label }) => label),
    expect.stringMatching(/^\d+ angles, a further check$/),
  ]);
  const [was, is] = [before.row, row].map((find) => find("onset_time_ns"));
  expect(is.value).toBe(was.value);
  expect(is.uncertainty).toBeGreaterThan(was.uncertainty);
});

test("if the result moves along that axis, the reference is unconverged and gives the axis's advice", async () => {
  addAxis((own) => ({ ...own, angles: 2 }));
  const { certificate } = await certified({});
  expect(certificate).toMatchObject({ status: "unconverged", advice: ["Refine the further axis."] });
});
