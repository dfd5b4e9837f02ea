import { cpSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { loadSuite, readRun, reportRuns, runSuite, solverTable } from "../../src/index.ts";
import { packagePath } from "../../src/package-root.ts";
import { runLabels } from "../../src/report/several/labels.ts";
import { beamCase } from "../checking.ts";
import { bannerTone, figuresOf, textOf } from "../report/page-data.ts";
import { closureSource, Sandbox } from "../sandbox.ts";

const box = new Sandbox();
const mixing = (delta_m2_eV2) => ({ delta_m2_eV2, theta_rad: 0.6 });

/** In a beam, every error grows with the error in the flux factor, and with the phase that the case gathers. */
async function run(out, closures, more = {}) {
  const cases = [
    beamCase({ id: "slow", closures, mixing: mixing(5e-5) }),
    beamCase({ id: "quick", closures, ...more }),
  ];
  const suite = await loadSuite(box.suite(cases));
  await runSuite(suite, { out: box.path(out), cache: box.path("cache"), threads: 1 });
}

function compare(...folders) {
  const { together, comparisons } = reportRuns(
    folders.map((folder) => box.path(folder)),
    box.path("page"),
  );
  const said = together.statements.map(({ text }) => text).join("\n");
  const changes = together.changes.flatMap(({ solvers }) =>
    solvers.filter(({ solver }) => solver === "mine"),
  );
  return { ...together, comparisons, said, html: box.read("page/index.html"), mine: changes };
}

const scoresOf = ({ leaderboard }) =>
  Object.fromEntries(leaderboard.map(({ closure, score }) => [closure, score]));

beforeAll(async () => {
  const source = (name, error) =>
    closureSource(
      `parameters: { off: { default: 0 } }, fluxFactor: (at, { off }) => at.bulbFluxFactor * (${1 - error} - off)`,
      name,
    );
  box.write("first.ts", source("mine", 0.02));
  box.write("edited.ts", source("mine", 0.2));
  box.write("theirs.ts", source("<b>theirs", 0.1));
  await run("good", ["first.ts", "one-moment"]);
  await run("bad", ["edited.ts", "one-moment"]);
  await run("other", ["theirs.ts", "one-moment"]);
  await run("detuned", [{ use: "first.ts", params: { off: 0.1 } }]);
  await run("nudged", [{ use: "first.ts", params: { off: 1e-9 } }]);
  await run("moved", ["theirs.ts"], { mixing: mixing(3e-4) });
  await run("late", ["theirs.ts"], { reference: { angles: 8, start_km: 12 } });
});

test("the closures of three runs stand in one leaderboard, with the scores that they had alone", () => {
  const { summary, html, said } = compare("good", "other", "bad");
  const [good, other, bad] = ["good", "other", "bad"].map((run) => scoresOf(readRun(box.path(run)).summary));
  expect(Object.entries(scoresOf(summary))).toEqual([
    ["one-moment [all runs]", good["one-moment"]],
    ["mine [good]", good.mine],
    ["<b>theirs [other]", other["<b>theirs"]],
    ["mine [bad]", bad.mine],
  ]);
  expect(said).toMatch(/the best first: mine \[good\] .*, <b>theirs \[other\] .*, mine \[bad\]/);
  expect(html).not.toContain("<b>");
  const { series } = figuresOf(html).find(({ title, zoom }) => zoom === "quick" && /^Luminosity/.test(title))
    .views[0].panels[0];
  for (const [label, folder, solver] of [
    ["mine [good]", "good", "mine"],
    ["mine [bad]", "bad", "mine"],
    ["<b>theirs [other]", "other", "<b>theirs"],
  ]) {
    const stored = solverTable(readRun(box.path(folder)), "quick", solver, "radial").columns.lum_ratio_nu;
    expect(series.find((line) => line.label === label).y.at(-1)).toBeCloseTo(stored.at(-1), 5);
  }
});

test("runs with different closures are not missing or new, and nothing is to be blessed", async () => {
  const { stdout, code } = await box.run("report", "good", "other", "--out", "both");
  expect(code).toBe(0);
  for (const text of [stdout, textOf(box.read("both/index.html"))]) {
    expect(text).not.toMatch(/\b(missing|bless|baseline)\b/i);
    expect(text).toMatch(/mine \[good\].*<b>theirs \[other\]/s);
  }
  // Programs that read the older comparison still find its rows.
  const [{ solvers }] = compare("good", "other").comparisons;
  expect(solvers.map(({ change }) => change)).toEqual(expect.arrayContaining(["missing", "new"]));
});

test("a closure that got worse is in the heading, and one that got better is not", () => {
  const worse = compare("good", "bad");
  expect([worse.title, worse.tone]).toEqual(["good and bad compared: mine regressed", "bad"]);
  expect([/<h1>(.*?)</.exec(worse.html)[1], bannerTone(worse.html)]).toEqual([worse.title, "bad"]);
  expect(worse.said).toMatch(/^mine REGRESSED from good to bad in 2 of 2 cases .* Its score fell/);
  const { series } = figuresOf(worse.html).find(({ title }) => title === "quick: before and after").views[0]
    .panels[0];
  expect(series.map(({ label }) => label)).toEqual(["multi-angle", "mine [good]", "mine [bad]"]);

  const better = compare("bad", "good");
  expect(better.title).toBe("bad and good compared");
  expect(better.mine.map(({ change }) => change)).toEqual(["improved", "improved"]);
});

test("a regression is found between any two of the runs, and when only a parameter changed", () => {
  expect(compare("good", "bad", "other").title).toMatch(/: mine regressed$/);
  const { title, mine } = compare("good", "detuned");
  expect(title).toMatch(/: mine regressed$/);
  expect(mine[0].remarks).toContain("params.off: 0 -> 0.1");
  const nudged = compare("good", "nudged");
  expect([nudged.tone, nudged.said]).toEqual([
    "warn",
    expect.stringMatching(/^The parameters of mine changed/),
  ]);
});

test("a closure that no longer applies has regressed, also if a parameter is the cause", () => {
  const stored = JSON.parse(box.read("nudged/summary.json"));
  Object.assign(
    stored.cases[0].solvers.find(({ name }) => name === "mine"),
    { state: "not applicable", verdict: "not applicable" },
  );
  stored.cases[0].metrics = stored.cases[0].metrics.filter(({ solver }) => solver !== "mine");
  cpSync(box.path("nudged"), box.path("stopped"), { recursive: true });
  box.write("stopped/summary.json", JSON.stringify(stored));
  const { title, mine } = compare("good", "stopped");
  expect([title, mine[0].remarks[0]]).toEqual([
    "good and stopped compared: mine regressed",
    "It was solved, and is not applicable.",
  ]);
});

test("different problems of one name stand apart, and the leaderboard has only the shared case", () => {
  const { summary, said, tone, differences } = compare("good", "moved");
  expect(summary.cases.map(({ id }) => id)).toEqual(["slow", "quick [moved]", "quick [good]"]);
  expect(differences).toEqual([
    {
      case: "quick",
      runs: ["good", "moved"],
      apart: true,
      changes: ["mixing.delta_m2_eV2: 0.0001 -> 0.0003"],
    },
  ]);
  expect([tone, said]).toEqual([
    "warn",
    expect.stringMatching(/INPUTS DIFFER in quick[\s\S]*rests on 1 of 3 cases/),
  ]);
  for (const row of summary.leaderboard) expect([row.not_entered, row.errors.luminosity.of]).toEqual([0, 1]);
});

test("where the references differ, each solver's difference is from its own", () => {
  const { said, html } = compare("late", "good");
  expect(said).toMatch(/settings differ in quick \(reference.start_km: 12 -> 11\)/);
  const { series } = figuresOf(html).find(({ title, zoom }) => zoom === "quick" && /^Luminosity/.test(title))
    .views[0].panels[2];
  const end = (folder, solver) =>
    solverTable(readRun(box.path(folder)), "quick", solver, "radial").columns.lum_ratio_nu.at(-1);
  expect(Math.abs(end("late", "multi-angle") - end("good", "multi-angle"))).toBeGreaterThan(0.01);
  expect(series.find(({ label }) => label === "<b>theirs [late]").y.at(-1)).toBeCloseTo(
    end("late", "<b>theirs") - end("late", "multi-angle"),
    5,
  );
  expect(series.map(({ label }) => label)).toContain("multi-angle [late]");
});

test("a run of the first release is compared with one of today", () => {
  cpSync(packagePath("test/fixtures/v1/run"), box.path("first"), { recursive: true });
  const { summary, said } = compare("first", "good");
  expect(summary.cases.flatMap(({ solvers }) => solvers.map(({ name }) => name))).toContain(
    "two-moment [first]",
  );
  expect([summary.leaderboard, said]).toEqual([[], expect.stringContaining("the runs share no problem")]);
});

test("the leaderboard names the case of each worst error, also for a run that did not store it", () => {
  const stored = JSON.parse(box.read("bad/summary.json"));
  const errorIn = (id) =>
    stored.cases
      .find((item) => item.id === id)
      .metrics.find((row) => row.solver === "mine" && row.metric === "lum_rms_error").value;
  expect(errorIn("quick")).toBeGreaterThan(errorIn("slow"));
  expect(stored.leaderboard.find(({ closure }) => closure === "mine").errors.luminosity.worst_case).toBe(
    "quick",
  );
  cpSync(box.path("bad"), box.path("older"), { recursive: true });
  box.write(
    "older/summary.json",
    JSON.stringify(stored, (key, value) => (key === "worst_case" ? undefined : value)),
  );
  reportRuns([box.path("older")]);
  expect(box.read("older/index.html")).toContain('worst in <a href="#case-quick">');
});

test("folders of one name are told apart by the path above them", () => {
  expect(runLabels(["/x/a/run", "/x/b/run/", "/x/b/other", "/x/b/other"])).toEqual([
    "a/run",
    "b/run",
    "other",
    "other (2)",
  ]);
});
