import { expect, test } from "vitest";
import { BOX, entropic, species } from "../box/cases.ts";
import { metricOf, Sandbox } from "../sandbox.ts";

// An independent prototype's late N_ee / N_ee(0), for neutrinos and antineutrinos. They move by 0.01 with its seed and box.
const KNOWN = {
  fiducial: [0.52, 0.52, 0.36, 0.36],
  "two-thirds": [0.766, 0.648, 0.7, 0.55],
  cosenu: [0.66, 0.622, 0.555, 0.505],
  nsm1: [0.746, 0.811, 0.684, 0.766],
  nsm2: [0.959, 0.967, 0.947, 0.957],
  nsm3: [0.843, 0.879, 0.796, 0.843],
};
const RANKING = ["spillover", "power-half", "box-like", "equipartition"];

test("the mixing suite has the known late states, and a new model is verified and tuned on them", async () => {
  const box = new Sandbox();
  box.env.BULBCHECK_CACHE = process.env.BULBCHECK_TEST_CACHE ?? box.env.BULBCHECK_CACHE;
  const { code, summary } = await box.json("run", "mixing");
  expect(code).toBe(0);
  for (const [i, known] of Object.values(KNOWN).flat().entries()) {
    const row = metricOf(summary, "multi-angle", `mean_number_ratio_${i & 1 ? "nubar" : "nu"}`, i >> 1);
    expect(row.reference_status).toBe("converged");
    expect(Math.abs(row.value - known), summary.cases[i >> 1].id).toBeLessThan(
      Math.hypot(0.01, row.uncertainty),
    );
  }
  for (const count of ["two", "three"])
    expect(
      summary.leaderboard.filter(({ division }) => division.includes(count)).map(({ closure }) => closure),
    ).toEqual(RANKING);

  await box.run("init", "--mixing");
  const verified = await box.run("verify", "./my-model.ts");
  expect([verified.code, verified.stdout]).toEqual([
    0,
    expect.stringContaining("my-model has all 12 properties. Of 12 cases"),
  ]);
  expect(verified.stdout.split("\n").length).toBeLessThanOrEqual(31);
  // A model for three flavours alone loses nothing by the others.
  box.write(
    "three.ts",
    `import { mixingModel } from "bulbcheck";
     import both from "./my-model.ts";
     export default mixingModel({ name: "three", mix: (s) => (s.N[0].length === 3 ? both.rule([s], { strength: 1 })[0] : undefined) });`,
  );
  const scoresIn = ({ stdout }) => stdout.match(/^Score.*?: \S+/gm);
  expect(scoresIn(verified).length).toBe(2);
  expect(scoresIn(await box.run("verify", "./three.ts"))).toEqual(scoresIn(verified).slice(1));
  // The box-like rule converts too little.
  const tuning = (await box.json("tune", "./my-model.ts", "--max-trials", "12")).summary;
  expect(tuning.best.strength).toBeGreaterThan(1.1);
});

test("in mixing-3d the models see a crossing that the projection hides, and invent none", async () => {
  const box = new Sandbox();
  box.env.BULBCHECK_CACHE = process.env.BULBCHECK_TEST_CACHE ?? box.env.BULBCHECK_CACHE;
  const cases = ["hidden", "near-miss", "filled", "calm"].flatMap((id) => ["--case", id]);
  const { code, summary } = await box.json("run", "mixing-3d", ...cases);
  expect(code).toBe(0);
  expect(
    summary.cases.map((_, i) => metricOf(summary, "multi-angle", "growth_rate_per_s", i).value > 0),
  ).toEqual([true, false, false, false]);
  expect(summary.leaderboard.map(({ closure }) => closure)).toEqual(RANKING);
  for (const model of RANKING)
    for (const i of summary.cases.keys()) expect(metricOf(summary, model, "crossing_error", i).value).toBe(0);
  for (const metric of ["mean_number_ratio_error", "relaxed_number_ratio_error"])
    expect(metricOf(summary, "spillover", metric).value).toBeLessThan(0.012);
});

test("many late states get a summary, and check catches a model that got worse but not another draw of the chaos", async () => {
  const box = new Sandbox();
  await box.run("init", "--mixing");
  const rows = Array.from(
    { length: 22 },
    (_, i) => `1e33,0.1,${i < 2 ? 0.9 + i / 10 : i / 100}e33,${i < 2 ? 0.4 : 0.1}`,
  );
  const write = (scale) =>
    box.write(
      "states.csv",
      `n_nue,f_nue,n_nuebar,f_nuebar\n${rows.join("\n").replaceAll("1e33,0.1,", `${scale}e33,0.1,`)}\n`,
    );
  write(1);
  box.suite({ id: "cell", states: { file: "states.csv" }, closures: ["./my-model.ts"] }, BOX);
  const { stdout } = await box.run("run", "suite.yaml");
  expect(stdout).toContain("22 late states in two flavours: 2 unstable, 20 stable");
  expect((await box.run("bless", "suite.yaml", "--reason", "first")).code).toBe(0);
  write(1 + 1e-12);
  expect((await box.run("check", "suite.yaml")).code).toBe(0);
  box.write("my-model.ts", box.read("my-model.ts").replace("strength *", "0.9 * strength *"));
  const { code, summary } = await box.json("check", "suite.yaml");
  const regressed = summary.regression.solvers.filter(({ change }) => change === "regressed");
  expect([code, regressed.map((row) => `${row.case} ${row.solver}`)]).toEqual([
    1,
    ["cell@1 my-model", "cell@2 my-model"],
  ]);
});

test("a closure without false waves is run to its late state too", async () => {
  const box = new Sandbox();
  const beams = { nue: species(1, entropic(0.3)), nuebar: species(1, entropic(-0.3)) };
  box.suite({ id: "beams", species: beams, box: { length_cm: 100 }, closures: ["shared-beams"] }, BOX);
  const { summary } = await box.json("run", "suite.yaml");
  // A closure need not reach the true late state. But it must convert, and keep the lepton number of equal beams at 0.
  const [nu, nubar] = ["nu", "nubar"].map((h) => metricOf(summary, "shared-beams", `mean_number_ratio_${h}`));
  expect(nu.uncertainty).toBeGreaterThan(0);
  expect(nu.value + nu.uncertainty).toBeLessThan(1);
  expect(nu.value).toBeCloseTo(nubar.value, 8);
});
