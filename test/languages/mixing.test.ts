import { expect, test } from "vitest";
import { BOX, entropic, species } from "../box/cases.ts";
import { metricOf } from "../sandbox.ts";
import { workshop } from "./workshop.ts";

const unlike = {
  nue: species(1, entropic(0.1)),
  nuebar: species(0.9, entropic(0.4)),
  nux: species(0.3, entropic(-0.2)),
  nuxbar: species(0.25, entropic(-0.1)),
};
/** Only the predictions are wanted, so the reference is as small as can be. */
const cases = (closures) =>
  [2, 3].map((flavours) => ({
    id: `in-${flavours}`,
    flavours,
    species: unlike,
    box: { length_cm: 10, cells: 12 },
    reference: { angles: 4, certify: false },
    closures,
  }));

test("the example model is the same in every language, has every property, and is close to box-like", async () => {
  const box = workshop();
  const endings = { typescript: "ts", python: "py", c: "c", cpp: "cpp", fortran: "f90" };
  for (const language of Object.keys(endings))
    await box.run("init", language, "--mixing", "--language", language);
  const models = Object.entries(endings).map(([name, ending]) => ({
    name,
    use: `${name}/my-model.${ending}`,
  }));
  const halved = models.map(({ name, use }) => ({ name: `${name}-half`, use, params: { strength: 0.5 } }));
  box.suite(cases([...models, ...halved, "box-like"]), BOX);
  const { code, summary } = await box.json("run", "suite.yaml");
  expect(code).toBe(0);
  for (const i of [0, 1])
    for (const metric of [
      "mean_number_ratio_nu",
      "mean_number_ratio_nubar",
      "mean_flux_nu",
      "mean_flux_nubar",
    ]) {
      const of = (solver) => metricOf(summary, solver, metric, i).value;
      // The example's Z is approximate, to a few percent.
      expect(Math.abs(of("typescript") - of("box-like"))).toBeLessThan(0.01);
      expect(Math.abs(of("typescript") - of("typescript-half"))).toBeGreaterThan(0.002);
      for (const { name } of [...models, ...halved])
        expect(of(name), name).toBeCloseTo(of(name.replace(/^[a-z]+/, "typescript")), 12);
    }
  for (const { use } of models) {
    const { verification } = (await box.json("verify", use, "--suite", "suite.yaml")).summary;
    expect(verification.properties.filter(({ holds }) => holds)).toHaveLength(12);
  }
});

test.each([
  ["def mix(N, F):\n    return N\n", "must return two arrays"],
  ["def mix(N, F):\n    return N[:, 0], F[:, 0]\n", "returned an array of shape"],
  ["def mix(N, F):\n    return N, F - F.mean(axis=0)\n", "alone and among others"],
])("a Python model's mistake is named: %s", async (source, words) => {
  const box = workshop({ "mine.py": source });
  box.suite(cases(["mine.py"]), BOX);
  const { code, summary } = await box.json("run", "suite.yaml");
  expect([code, summary.cases[0].solvers[1].findings[0]]).toEqual([3, expect.stringContaining(words)]);
});

test("a model may be for three flavours alone, and a changed file that it reads is noticed", async () => {
  const box = workshop({
    "mine.py": `share = float(open("share.txt").read())\ndef mix(N, F):\n    if N.shape[2] == 3:\n        return N * share, F\n`,
    "mine.c": `void mix_flavours(const bulbcheck_state *start, bulbcheck_state *late) { if (start->flavours < 3) late->flavours = 0; }`,
  });
  box.suite(cases(["mine.py", { use: "mine.c", name: "sea" }]), BOX);
  for (const share of [1, 0.5]) {
    box.write("share.txt", String(share));
    const { summary } = await box.json("run", "suite.yaml");
    expect(summary.cases[0].solvers.slice(1).map(({ state }) => state)).toEqual([
      "not applicable",
      "not applicable",
    ]);
    expect(metricOf(summary, "mine", "mean_number_ratio_nu", 1).value).toBe(share);
  }
});

test("a closure's own helper may be called mix", async () => {
  const box = workshop({
    "mine.py":
      "def mix(a, b, t):\n    return a + t * (b - a)\ndef eddington_factor(f):\n    return mix(1 / 3, 1, f * f)\n",
    "sea.c":
      "static double mix(double a, double b, double t) { return a + t * (b - a); }\ndouble eddington_factor(double f) { return mix(1. / 3, 1, f * f); }",
  });
  box.suite({ id: "state", species: unlike, evolve: false, closures: ["mine.py", "sea.c"] }, BOX);
  const { summary } = await box.json("validate", "suite.yaml");
  expect(summary.cases[0].closures.map(({ form }) => form)).toEqual(["scalar", "scalar"]);
});
