// How mixing models are run and judged. The states here are stable, so that no reference is evolved.
import { expect, test } from "vitest";
import { mixingModel } from "../../src/closures/forms/mixing-model.ts";
import { loadSuite, runSuite, surveysOf } from "../../src/index.ts";
import { askerOf, predict } from "../../src/testbeds/box/solving/predict.ts";
import { closureSource, metricOf, Sandbox } from "../sandbox.ts";
import { BOX, entropic, species } from "./cases.ts";

const box = new Sandbox();
const run = async (cases) =>
  (await runSuite(await loadSuite(box.suite(cases, BOX)), { threads: 1, cache: false, out: box.path("out") }))
    .summary;
const write = (name, body) => {
  box.write(`${name}.ts`, closureSource(body, name, "mixingModel"));
  return `./${name}.ts`;
};
const solverIn = (summary, name, index = 0) => summary.cases[index].solvers.find((own) => own.name === name);

/** Its lepton flux is (0.06, 0.08, 0), and both species also have 0.1 along z. */
const TILTED = { nue: species(1, entropic([0.06, 0.08, 0.1])), nuebar: species(0.5, entropic([0, 0, 0.2])) };
const ON_AXIS = { nue: species(1, entropic(0.1)), nuebar: species(0.5, entropic(0.2)) };
const EVEN = "const even = (row) => row.map(() => row.reduce((a, b) => a + b) / row.length);";
const alongZ = write("z", `mix({ N, F }) { ${EVEN} return { N: N.map(even), F: F.map(even) }; }`);
const evenVectors = (rest) => `mix3d({ N, F }) { ${EVEN}
  const parts = (row) => row.map(() => [0, 1, 2].map((i) => even(row.map((flux) => flux[i]))[0]));
  return { N: N.map(even), F: F.map(parts), ${rest} }; }`;

test("one batch has both geometries and counts of flavours, and a model that knows only z gets the projection", async () => {
  const closures = [alongZ, write("vectors", evenVectors(""))];
  const summary = await run([
    { id: "sphere", species: TILTED, closures },
    { id: "axis", species: ON_AXIS, closures },
    { id: "three", species: TILTED, flavours: 3, closures },
  ]);
  const expectFlux = (name, index, truth) => {
    for (const [i, axis] of ["x", "y", "z"].entries())
      expect(metricOf(summary, name, `mean_flux_${axis}_nu`, index).value).toBeCloseTo(truth[i], 12);
  };
  expectFlux("multi-angle", 0, [0.06, 0.08, 0.1]);
  expectFlux("vectors", 0, [0.03, 0.04, 0.05]);
  expectFlux("vectors", 2, [0.02, 0.08 / 3, 0.1 / 3]);
  expectFlux("z", 0, [0.03, 0.04, 0.1]);
  const errorOf = (name) => metricOf(summary, name, "mean_flux_error_nu").value;
  expect(errorOf("z")).toBeCloseTo(0.05, 12);
  expect(errorOf("vectors")).toBeCloseTo(Math.hypot(0.05, 0.05), 12);
  expect(metricOf(summary, "vectors", "mean_flux_nu", 1).value).toBeCloseTo(0.05, 12);
  expect(metricOf(summary, "vectors", "mean_flux_x_nu", 1)).toBeUndefined();
  expect([0, 1].map((i) => solverIn(summary, "z", i).projected)).toEqual([true, undefined]);
  expect(solverIn(summary, "vectors").projected).toBeUndefined();
  expect(new Set(summary.leaderboard.map(({ division }) => division)).size).toBe(3);
  const { value, uncertainty } = metricOf(summary, "z", "relaxed_number_ratio_nu", 2);
  expect(Math.abs(value - 1 / 3)).toBeLessThan(Math.min(uncertainty, 1e-3));
});

test("a rate says whether a crossing is invented, and bears on the verdict but not on the score", async () => {
  const closures = [
    write("quiet", "mix3d: (start) => start"),
    write("restless", "mix3d: (start) => ({ ...start, rate: 1e9 })"),
    write("gated", evenVectors("rate: 0")),
    write("declared", `everywhere: true, ${evenVectors("rate: 1e9")}`),
    alongZ,
  ];
  const summary = await run({ id: "sphere", species: TILTED, closures });
  const [, ...solvers] = summary.cases[0].solvers;
  expect(solvers.map(({ verdict, crossing }) => [verdict, crossing])).toEqual([
    ["agrees", undefined],
    ["differs", "invented"],
    ["differs", undefined],
    ["differs", "mixed by design"],
    ["differs", "invented"],
  ]);
  expect(solverIn(summary, "declared").findings.join()).not.toMatch(/rate|invent/);
  expect(metricOf(summary, "quiet", "growth_rate_per_s")).toBeUndefined();
  expect(metricOf(summary, "gated", "relaxed_number_ratio_nu").value).toBe(1);
  const [quiet, restless] = summary.leaderboard;
  expect([quiet.score, restless.score, restless.crossings]).toEqual([1, 1, { invented: 1 }]);
});

test("a model that fails on the way to its relaxed end keeps its one-shot answer", async () => {
  // Only this case has twice as many neutrinos as antineutrinos, and it starts with no heavy ones.
  const failing = (name, fault) =>
    write(
      name,
      `mix({ N, F }) { ${EVEN} if (Math.abs(N[0][1] - 2 * N[1][1]) < 1e-9 * N[0][1] && N[0][1] > 0.2 * N[0][0]) ${fault}; return { N: N.map(even), F }; }`,
    );
  const closures = [failing("nan", "F[0][0] = NaN"), failing("quits", "process.exit(1)")];
  const summary = await run({ id: "axis", species: ON_AXIS, closures });
  for (const name of ["nan", "quits"]) {
    expect(metricOf(summary, name, "mean_number_ratio_nu").value).toBe(0.5);
    expect(metricOf(summary, name, "relaxed_number_ratio_nu").value).toBeNull();
    expect(solverIn(summary, name).brief).toContain("no relaxed end");
  }
  expect(solverIn(summary, "nan").findings).toContain("relaxed, it has no end: it returned NaN on the way");
  expect(summary.exit_code).toBe(0);
});

test("a survey counts invented crossings alike with keep: summary", async () => {
  const rows = Array.from({ length: 24 }, (_, i) => `1e33,0.1,${i + 1}e31,0.1`);
  box.write("states.csv", ["n_nue,f_nue,n_nuebar,f_nuebar", ...rows].join("\n"));
  const closures = [write("some", "mix: (start) => ({ ...start, rate: start.N[1][0] > 19.5e31 ? 1e9 : 0 })")];
  for (const keep of [{}, { keep: "summary" }]) {
    const summary = await run({ id: "cell", states: { file: "states.csv" }, closures, ...keep });
    expect(surveysOf(summary)[0].closures[0].numbers).toMatchObject({
      crossings_invented: 5,
      crossings_missed: 0,
    });
    expect(summary.leaderboard[0].crossings).toEqual({ invented: 5 });
  }
});

test("a model's fault in one state costs no other, and an empty flavour is named as its cause", () => {
  const stateOf = (flavours, e, x) => {
    const N = [0, 1].map(() => [e, ...Array(flavours - 1).fill(x)]);
    return { N, F: N.map((row) => row.map(() => 0)) };
  };
  const model = mixingModel({
    name: "mine",
    mix({ N, F }) {
      if (N[0][0] === 3) throw new Error("no");
      return N[0].length === 3
        ? { N, F: F.map((row, h) => row.map((flux, k) => flux / N[h][k])) }
        : undefined;
    },
  });
  const states = [stateOf(2, 1, 1), stateOf(3, 2, 1), stateOf(3, 3, 0), stateOf(3, 4, 0), stateOf(3, 5, 1)];
  const answers = predict(
    states,
    "mine",
    askerOf(model, {}, () => {}),
  );
  expect(answers.map(({ prediction, stop }) => prediction ?? stop.message)).toEqual([
    "it gives no answer for 2 flavours.",
    states[1],
    'mine threw "no".',
    expect.stringMatching(/^mine returned NaN. It cannot take an empty flavour/),
    states[4],
  ]);
});
