import { cpSync } from "node:fs";
import { expect, test } from "vitest";
import { packagePath } from "../../src/package-root.ts";
import { BOX, fiducial } from "../box/cases.ts";
import { metricOf } from "../sandbox.ts";
import { workshop } from "./workshop.ts";

const PYTHON = process.env.PYTHON ?? "python3";

function example() {
  const box = workshop();
  cpSync(packagePath("suites", "examples", "own-code"), box.folder, { recursive: true });
  box.write("suite.yaml", box.read("suite.yaml").replaceAll("python3", PYTHON));
  return box;
}

test("first-order fluxes slow the example code's growth, and with fine cells it nears the same closure in our solver", async () => {
  const box = example();
  const closure = `import { scalarClosure } from "bulbcheck";\nexport default scalarClosure({ name: "third", eddingtonFactor: () => 1 / 3 });`;
  box.write("third.ts", closure);
  const { summary } = await box.json("run", "suite.yaml", "--closure", "third.ts");
  expect(summary.cases[0].solvers.find(({ name }) => name === "32-cells").findings[0]).toMatch(
    /^growth .* too slow/,
  );
  const [ours, fine] = ["third", "512-cells"].map((solver) => metricOf(summary, solver, "onset_time_ns"));
  expect(Math.abs(fine.value - ours.value)).toBeLessThan(fine.uncertainty);
  expect(fine.uncertainty).toBeLessThan(0.1 * fine.value);
});

test("an outside solver is held to a late state, and may write HDF5", async () => {
  const box = example();
  const save = 'with __import__("h5py").File(out_file, "w") as file:\n        file["table"] = table';
  box.write("moment_code.py", box.read("moment_code.py").replace(/np\.savetxt.*/, save));
  const columns = { t_ns: "table[:, 0]", number_ratio_nu: "table[:, 1]", number_ratio_nubar: "table[:, 2]" };
  const solvers = [
    { name: "mine", command: [PYTHON, "moment_code.py", "{problem}", "{out}", "300"], columns },
  ];
  box.suite({ id: "late", species: fiducial.species, box: { length_cm: 60 }, solvers }, BOX);
  const { summary } = await box.json("run", "suite.yaml");
  // Equal and opposite beams end near equipartition.
  expect(Math.abs(metricOf(summary, "mine", "mean_number_ratio_nu").value - 0.5)).toBeLessThan(0.1);
  expect(summary.cases[0].solvers[1].findings).toContain("not tested on late flux");
});
