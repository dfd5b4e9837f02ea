import { existsSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import {
  builtInClosures,
  type Closure,
  loadSuite,
  readHistory,
  readRun,
  surveysOf,
} from "../../src/index.ts";
import { crossingsOf } from "../../src/testbeds/box/physics/lepton-number.ts";
import { buildBoxModel, wavenumberScale } from "../../src/testbeds/box/physics/model.ts";
import { closureScheme } from "../../src/testbeds/box/solving/moment/scheme.ts";
import { closureGrowth } from "../../src/testbeds/box/solving/stability/closure.ts";
import { BOX, C, twoThirds } from "../box/cases.ts";
import { closureSource, metricOf, Sandbox } from "../sandbox.ts";

const box = new Sandbox();
// Isotropic nue, and nuebar with f = 0.3, whose shape runs from 0.33 to 2.2 times its mean. So G crosses zero if
// the ratio of their numbers is from 0.45 to 3.
const RATIOS = [...Array(24).keys()].map((i) => (i < 8 ? 0.1 + 0.03 * i : 0.2 + 0.05 * i));
const table = (ratios) =>
  ["id,n_nue,f_nue,n_nuebar,f_nuebar", ...ratios.map((ratio, i) => `<b>${i},1e33,0,${ratio}e33,0.3`)].join(
    "\n",
  );
const suite = (closures) =>
  box.suite({ id: "s", states: { file: "states.csv" }, evolve: false, closures }, BOX);
// P = E is two beams at the speed of light, which grow only if |F - Fbar| > |E - Ebar|: at ratios from 0.77 to 1.43.
const light = (more = "") =>
  closureSource(`pressure: ({ E, F }) => { ${more}; return E; }`, "light", "pressureClosure");

let ran;
beforeAll(async () => {
  box.write("states.csv", `${table(RATIOS)}\nbad,1e33,0,1e33,1.5`);
  box.write("light.ts", light());
  ran = await box.run("run", suite(["shared-beams", "minerbo", "light.ts"]), "--out", "out");
});

test("many states get one screen, which counts what each closure found, missed and made up", () => {
  expect(ran.code, ran.stderr).toBe(0);
  expect(ran.stdout.split("\n").length).toBeLessThanOrEqual(30);
  expect(ran.stdout).toMatch(/24 states: 16 unstable, 8 stable[\s\S]*Left out: 1 row/);
  expect(ran.stderr).toMatch(/states.csv:26 {2}the state "bad" is left out/);
  const { summary } = readRun(box.path("out"));
  const [beams, chi, none] = surveysOf(summary)[0].closures.map(({ numbers }) => numbers);
  expect(beams).toMatchObject({ found_instabilities: 16, false_instabilities: 0, false_short_waves: 0 });
  expect(chi).toMatchObject({ false_instabilities: 8 });
  expect(none).toMatchObject({ found_instabilities: 12, missed_instabilities: 4, false_instabilities: 0 });
  expect(summary.timings.jobs).toBe(4);
  expect(summary.leaderboard[0]).toMatchObject({ closure: "shared-beams", division: "linear theory" });
});

test("the report has a summary in place of sections, keeps names as text, and is redrawn alike", async () => {
  const html = box.read("out/index.html");
  expect(html).toMatch(/id="survey"[\s\S]*s@&lt;b&gt;/);
  expect(html).not.toMatch(/id="case-\d|s@<b>/);
  expect(existsSync(box.path("out", "cases"))).toBe(false);
  await box.run("report", "out", "--out", "again");
  expect(box.read("again/index.html")).toBe(html);
  await box.run("run", "suite.yaml", "--case", "<b>12", "--out", "one");
  expect(box.read("one/index.html")).toMatch(/id="case-0"/);
});

test("check passes what was blessed, catches an edit of one closure, and keeps a summary in the history", async () => {
  expect((await box.run("bless", "suite.yaml", "--reason", "first")).code).toBe(0);
  const same = await box.json("check", "suite.yaml", "--out", "checked");
  expect([same.code, same.summary.timings.cached]).toEqual([0, 4]);
  expect(readHistory(box.path("checked", "history.arrow")).length).toBe(3 * 8);

  box.write("light.ts", light("return { ...E, x: 1.2 * E.x, y: 1.2 * E.y, z: 1.2 * E.z }"));
  const edited = await box.json("check", "suite.yaml", "--out", "checked");
  const moved = edited.summary.regression.solvers.filter(({ change }) => change !== "unchanged");
  expect([edited.code, [...new Set(moved.map(({ solver }) => solver))]]).toEqual([1, ["light"]]);
});

test("a closure that fails in one state keeps its results in the rest", async () => {
  box.write("states.csv", `${table([0.8, 0.9])}\nodd,1e33,0.77,1e33,0`);
  box.write("light.ts", light('if (F.trace > 0.7) throw new Error("no fit")'));
  const { code, summary } = await box.json("run", suite(["light.ts"]));
  expect([code, ...summary.cases.map(({ solvers }) => solvers[1].failure?.message)]).toEqual([
    3,
    undefined,
    undefined,
    expect.stringContaining("no fit"),
  ]);
});

test("long and short waves are reported and scored apart, as a fine scan of the closure's growth has them", async () => {
  const item = { id: "a", species: twoThirds.species, evolve: false, closures: ["minerbo"] };
  const { summary } = await box.json("run", box.suite(item, BOX));
  const value = (solver, metric) => metricOf(summary, solver, metric).value;
  const model = buildBoxModel(twoThirds);
  const edge = 3 * wavenumberScale(model, (2 * Math.PI) / value("multi-angle", "fastest_wavelength_cm"));
  const growth = closureGrowth(model, closureScheme(builtInClosures.get("minerbo") as Closure));
  const long = C * Math.max(...Array.from({ length: 4001 }, (_, i) => growth(edge * (i / 2000 - 1))));
  const { value: found, uncertainty } = metricOf(summary, "minerbo", "long_wave_growth_rate_per_s");
  expect(Math.abs(found - long)).toBeLessThan(uncertainty);
  expect(uncertainty).toBeLessThan(0.01 * long);
  // Richers's code gives 32.24/ns where mu is 94.16/ns.
  expect(value("minerbo", "short_wave_growth_rate_per_s") / C).toBeCloseTo(32.24 / 94.16, 3);
  // G = (1 + 2 v) / 6 has -1/24 below v = -1/2, and 9/24 above.
  expect(value("multi-angle", "crossing_depth")).toBeCloseTo(1 / 9, 5);
  expect(Object.keys(summary.leaderboard[0].errors)).toEqual([
    "long-wave growth",
    "long-wave k",
    "short waves",
  ]);
  expect(summary.cases[0].certificate.status).toBe("converged");
});

test("the merger's points grow as published, and the survey is a third stable and half heavy", async () => {
  const { code, summary } = await box.json("run", "merger");
  expect([code, summary.cases.flatMap(({ expectations }) => expectations).length]).toEqual([0, 3]);
  const { cases } = await loadSuite("survey");
  expect([
    cases.length,
    cases.filter(({ problem }) => problem.species.nux.number_density_cm3).length,
  ]).toEqual([198, 99]);
  expect(cases.filter(({ problem }) => !crossingsOf(buildBoxModel(problem)).length).length).toBe(66);
});
