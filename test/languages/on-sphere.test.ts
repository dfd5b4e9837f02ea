import { expect, test } from "vitest";
import { metricOf } from "../sandbox.ts";
import { twin, workshop } from "./workshop.ts";

const beam = (number_density_cm3, flux_factor) => ({
  number_density_cm3,
  angular: { kind: "linear", flux_factor },
});
/** The neutrinos have no flux, where a tensor has no direction. */
const species = { nue: beam(4.89e32, [0, 0, 0]), nuebar: beam(3.26e32, [0.16, -0.2, 0.2]) };
const linear = { id: "oblique", evolve: false, species };
/** Flavour turns at once, and it is too short for rounding to grow. */
const evolved = {
  id: "oblique",
  species,
  box: { length_cm: 10, cells: 16, direction: [1, 2, 2] },
  times: { end_ns: 0.1, samples: 11 },
  seed: { kind: "gaussian", amplitude: 0.3, width_cm: 1 },
  reference: { angles: 4, azimuths: 8, certify: false },
};
const BOX = { testbed: "box" };
const named = (uses) => uses.map((use, i) => ({ use, name: `twin-${i}` }));

test("a chi(f) in any language is its built-in twin on the sphere, and so is its tensor written out", async () => {
  const box = workshop();
  for (const language of ["python", "fortran"])
    await box.run("init", language, "--tensor", "--language", language);
  const tensors = ["python/my-tensor.py", "fortran/my-tensor.f90"].map((use, i) => ({
    use,
    name: `tensor-${i}`,
    params: { response: 0 },
  }));
  const factors = named(["py", "c", "f90"].map((end) => twin(`minerbo.${end}`)));
  box.suite({ ...evolved, closures: ["minerbo", "kershaw", ...factors, ...tensors] }, BOX);
  const { summary } = await box.json("run", "suite.yaml", "--threads", "1");
  for (const [wanted, twins] of [
    ["minerbo", factors],
    ["kershaw", tensors],
  ])
    for (const { name } of twins)
      for (const metric of ["growth_rate_per_s", "final_number_ratio_nu"]) {
        const [a, b] = [name, wanted].map((solver) => metricOf(summary, solver, metric).value);
        expect(a / b, `${name}: ${metric}`).toBeCloseTo(1, 6);
      }
});

test("a solve lapses when data change P_xy alone, and only at the case's own flux", async () => {
  const box = workshop({
    "shear.txt": "0",
    "a.py": `import os\nimport numpy as np
SHEAR = float(open(os.path.join(os.path.dirname(__file__), "shear.txt")).read())
def pressure_3d(E, F):
    f = np.einsum("niaa->ni", F).real / np.einsum("naa->n", E).real[:, None]
    shape = f[:, :, None] * f[:, None, :] + (1 - (f * f).sum(1))[:, None, None] * np.eye(3) / 3
    shape[:, [0, 1], [1, 0]] += SHEAR * (abs(f - [0.16, -0.2, 0.2]).max(1) < 1e-4)[:, None]
    return shape[..., None, None] * E[:, None, None]`,
  });
  box.suite({ ...linear, closures: ["a.py"] }, BOX);
  const solve = async () => {
    const { summary } = await box.json("run", "suite.yaml", "--threads", "1");
    return {
      cached: summary.cases[0].solvers[1].cached,
      rate: metricOf(summary, "a", "growth_rate_per_s").value,
    };
  };
  const first = await solve();
  expect(await solve()).toEqual({ cached: true, rate: first.rate });
  box.write("shear.txt", "0.02");
  const edited = await solve();
  expect([edited.cached, edited.rate === first.rate]).toEqual([false, false]);
});
