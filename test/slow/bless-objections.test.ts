import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { BOX, boxCase, twoThirds, until } from "../box/cases.ts";
import { bless, changes, check } from "../checking.ts";
import { Sandbox } from "../sandbox.ts";

/** An outside solver's table over a share of the case. */
function tableOf(share, ratio) {
  const times = Array.from({ length: 41 }, (_, i) => (share * until(24).end_ns * i) / 40);
  return `t_ns number_ratio_nu number_ratio_nubar\n${times.map((t, i) => `${t} ${ratio(i)} ${ratio(i)}\n`).join("")}`;
}

function withOutside(table) {
  const box = new Sandbox();
  const solvers = [{ name: "mine", file: "mine.dat" }];
  box.suite(boxCase({ closures: [], reference: { angles: 16, certify: false }, solvers }), BOX);
  box.write("mine.dat", table);
  return box;
}

test("bless objects to a table that ends before anything can be measured, and by force guards its curves", async () => {
  const box = withOutside(tableOf(0.2, () => 1));
  const { code, stdout } = await bless(box);
  expect([code, existsSync(box.path("baselines"))]).toEqual([1, false]);
  expect(stdout).toMatch(/no metric of mine could be checked.*it ends at.*Run it over the whole case/s);

  await bless(box, "--force");
  const same = await box.run("check", "suite.yaml");
  expect([same.code, same.stdout]).toEqual([
    0,
    expect.stringMatching(/0 of [1-9]\d* metrics.*1 of 2 solves in full/s),
  ]);
  box.write(
    "mine.dat",
    tableOf(0.19, () => 1),
  );
  const moved = await check(box);
  expect([moved.code, changes(moved.summary)["beams mine"]]).toEqual([1, "regressed"]);
});

test("bless objects to a result that has blown up", async () => {
  const { code, stdout } = await bless(withOutside(tableOf(1, (i) => (i === 30 ? -40 : 1))));
  expect([code, stdout]).toEqual([1, expect.stringContaining("-40, outside its physical range of 0 to 1")]);
});

test("a closure needs a result in one case of the suite, and not in each", async () => {
  const box = new Sandbox();
  const state = { species: twoThirds.species, closures: ["minerbo"] };
  // Minerbo's closure has a false instability here, so it is not run to a late state.
  const late = { ...state, id: "late", box: { length_cm: 130 }, reference: { certify: false } };
  box.suite(late, BOX);
  expect(await bless(box)).toMatchObject({
    code: 1,
    stdout: expect.stringContaining("minerbo has no result in any case"),
  });
  box.suite([late, { ...state, id: "theory", evolve: false }], BOX);
  expect([(await bless(box)).code, (await check(box)).code]).toEqual([0, 0]);
  expect(box.read("out/junit.xml")).toMatch(/late" name="minerbo" [^>]*><skipped/);
});
