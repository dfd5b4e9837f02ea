import { existsSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { readBaseline, readHistory } from "../../src/index.ts";
import { packagePath } from "../../src/package-root.ts";
import { stepsIn } from "../../src/report/figures/trends.ts";
import { beamCase, bless, changes, check, closureOffBy, moved } from "../checking.ts";
import { metricOf, Sandbox, smallCase } from "../sandbox.ts";

test("a perturbation of 1e-13 raises no alarm, even in the chaotic splits case", async () => {
  const box = new Sandbox();
  const { defaults, cases } = parse(readFileSync(packagePath("suites/quick.yaml"), "utf8"));
  box.suite([
    smallCase(),
    {
      ...defaults,
      ...cases[3],
      radii: { start_km: 30, end_km: 250, samples: 601 },
      reference: { angles: 640 },
      species: Object.fromEntries(
        Object.entries(defaults.species).map(([name, own]) => [name, { ...own, ...cases[3].species[name] }]),
      ),
    },
  ]);
  expect((await bless(box)).code).toBe(0);
  box.mutate("physics/constants.js", "FLUX_COUPLING = ", "FLUX_COUPLING = (1 + 1e-13) * ");
  const { code, summary } = await check(box);
  expect([code, summary.timings.cached, summary.cases[1].certificate.status]).toEqual([0, 0, "statistical"]);
  expect(new Set(Object.values(changes(summary)))).toEqual(new Set(["unchanged"]));
  const finals = [readBaseline(box.path("baselines/test")), summary].map(
    ({ cases }) => cases[1].metrics.find(({ metric }) => metric === "final_lum_ratio_nu").value,
  );
  expect(Math.abs(finals[0] - finals[1])).toBeGreaterThan(1e-4);
  const { curves } = summary.regression.solvers.find((row) => row.case === "splits").guard;
  expect(curves.to).toBeGreaterThan(metricOf(summary, "multi-angle", "onset_radius_km", 1).value);
  expect(curves.share).toBeLessThan(1);
});

test("slow drift is caught against the baseline, and the history marks the commit at which a step began", async () => {
  const box = new Sandbox();
  const night = (commit, error) => {
    box.write("mine.ts", closureOffBy(error));
    box.env.BULBCHECK_COMMIT = commit;
    return commit === "blessed" ? bless(box) : check(box);
  };
  // The onset is 1.2 km from the start, so each 1% moves it by 0.012 km: no step, but two of them are too much.
  box.suite(beamCase({ tolerances: { onset_radius_km: 0.018 } }));
  await night("blessed", 0);
  const nights = [];
  for (const [i, error] of [0, 0.01, 0.02, 0.03, 0.2, 0.2].entries())
    nights.push(await night("abcdef"[i], error));
  expect(nights.slice(0, 4).map(({ summary }) => moved(summary, "mine").includes("onset_radius_km"))).toEqual(
    [false, false, true, true],
  );
  const rows = readHistory(box.path("out/history.arrow")).filter(
    ({ solver, metric }) => solver === "mine" && metric === "onset_radius_km",
  );
  expect(rows.map(({ commit }) => commit).join("")).toBe("abcdef");
  expect(stepsIn(rows).map(({ commit }) => commit)).toEqual(["e"]);

  await box.run("run", "suite.yaml", "--out", "out");
  expect(existsSync(box.path("out/history.arrow"))).toBe(true);
});
