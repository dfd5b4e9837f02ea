// With `keep: summary` a run must say what it says without the key, and a check must still see every state.
import { existsSync, readdirSync, readFileSync, truncateSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import {
  answerOf,
  blessSuite,
  checkSuite,
  describeMethods,
  exportSuite,
  forecastSuite,
  loadSuite,
  readBaseline,
  readHistory,
  readRun,
  repeatRun,
  reportRuns,
  runSuite,
  shownChanges,
  solveShard,
  surveysOf,
  verifyClosure,
} from "../../src/index.ts";
import { BOX } from "../box/cases.ts";
import { Sandbox } from "../sandbox.ts";

const box = new Sandbox();
const options = { threads: 1, cache: box.path("cache") };
const HEADER = "id,n_nue,f_nue,n_nuebar,f_nuebar";
const stable = (i) => `c${i},2e33,${(i % 50) / 100},1e33,${(i % 50) / 100 + 0.01}`;
const crossed = (i) => `c${i},2e33,0.1,2e33,${0.2 + i / 100}`;
const rowsOf = (count, row) => Array.from({ length: count }, (_, i) => row(i + 1));
const MIXED = rowsOf(24, (i) => (i % 6 ? stable(i) : crossed(i)));
const KEEP = { keep: "summary" };

function load(rows, keys = KEEP, { others = [], cases = [] } = {}) {
  box.write("states.csv", [HEADER, ...rows].join("\n"));
  const table = { id: "s", states: { file: "states.csv" }, evolve: false, closures: ["minerbo"], ...keys };
  return loadSuite(box.suite([table, ...others], BOX), { cases });
}
const run = async (name, suite) => runSuite(await suite, { ...options, out: box.path(name) });

/** All that a run tells its reader, from its folder. */
function toldBy({ folder }) {
  const { summary, table } = readRun(folder);
  const { columns } = table("metrics.arrow");
  const html = readFileSync(join(folder, "index.html"), "utf8");
  return {
    surveys: surveysOf(summary).map(({ cases: _, figures: __, ...survey }) => survey),
    leaderboard: summary.leaderboard,
    answer: answerOf(summary),
    methods: describeMethods(summary),
    cards: html.match(/<div class="cards">.*?<nav/s)[0],
    figures: html.match(/id="data">(.*?)</)[1],
    exit: summary.exit_code,
    metrics: { ...columns, value: columns.value.filter((_, i) => columns.metric[i] !== "time_s") },
  };
}

const LONE = {
  id: "lone",
  evolve: false,
  closures: ["kershaw"],
  species: { nue: { number_density_cm3: 2e33 }, nuebar: { number_density_cm3: 1e33 } },
};
const EXPECT = { minerbo: { growth_rate_per_s: { max: 1 } } };

test.each([
  [
    "linear theory, a bad row, a broken expectation and another case",
    [...MIXED, "bad,-1,0,1,0"],
    { expect: EXPECT },
    [LONE],
  ],
  [
    "more states than one chunk",
    rowsOf(520, (i) => (i === 510 ? crossed(10) : stable(i)).replace(/^c\d+/, `c${i}`)),
    { closures: [] },
    [],
  ],
  ["late states", rowsOf(22, stable), { evolve: undefined, closures: ["box-like", "equipartition"] }, []],
])("with %s, a run tells the same as without the key", async (_, rows, keys, others) => {
  const whole = await run("whole", load(rows, keys, { others }));
  const brief = await run("brief", load(rows, { ...keys, ...KEEP }, { others }));
  expect(toldBy(brief)).toEqual(toldBy(whole));
  expect(brief.summary.cases.map(({ id }) => id)).toEqual(others.map(({ id }) => id));
  const { columns } = readRun(brief.folder).table("states/s.arrow");
  const states = whole.summary.cases.filter(({ sweep }) => sweep);
  expect(columns.case).toEqual(states.map(({ id }) => id));
  expect(columns.reference_status).toEqual(states.map(({ certificate }) => certificate.status));
  const page = readFileSync(brief.report, "utf8");
  expect(readFileSync(reportRuns([brief.folder]).report, "utf8")).toBe(page);
});

const baseline = box.path("baseline");
const bless = async (suite, more = {}) =>
  blessSuite(await suite, { ...options, baseline, reason: "test", ...more });
const check = async (suite) => checkSuite(await suite, { ...options, baseline, out: box.path("check") });
const changesIn = ({ summary }) =>
  shownChanges(summary.regression)
    .solvers.filter(({ solver }) => solver === "minerbo")
    .map((row) => `${row.case} ${row.change}`);

test("a check counts what it does without the key, and refuses a baseline that was kept the other way", async () => {
  await bless(load(MIXED, {}));
  const whole = await check(load(MIXED, {}));
  await expect(check(load(MIXED))).rejects.toThrow(/blessed without keep: summary in s, which now has it/);
  await bless(load(MIXED));
  await expect(check(load(MIXED, {}))).rejects.toThrow(/blessed with keep: summary in s, which now lacks it/);
  const brief = await check(load(MIXED));
  expect(answerOf(brief.summary).statements).toEqual(answerOf(whole.summary).statements);
  expect(brief.summary.exit_code).toBe(0);
  const history = readHistory(box.path("check", "history.arrow"));
  const [before, after] = [whole, brief].map(({ summary }) =>
    history.filter((row) => row.run === summary.id).map(({ metric, value }) => [metric, value]),
  );
  expect(after).toEqual(before);
});

test("a check names a changed, an added, a removed and a moved state, and no other", async () => {
  await bless(load(MIXED));
  const rows = [MIXED[20], ...MIXED.slice(0, 20), stable(99), ...MIXED.slice(21, 23)].with(
    4,
    "c4,2e33,0.04,1.1e33,0.05",
  );
  const found = await check(load(rows));
  expect(changesIn(found)).toEqual([
    "s@c21 inputs changed",
    "s@c4 inputs changed",
    "s@c24 missing",
    "s@c99 new",
  ]);
  expect(found.summary.exit_code).toBe(1);
  expect(box.read("check/junit.xml")).toMatch(
    /classname="test.s@c4".*nuebar.number_density_cm3: 1e\+33 -&gt; 1.1e\+33/,
  );
  expect(box.read("check/summary.md")).toContain("moved from place 21 to place 1");
  expect(changesIn(await check(load(rows, KEEP, { cases: ["c4"] })))).toEqual(["s@c4 inputs changed"]);
  expect(changesIn(await check(load(rows, KEEP, { cases: ["s@c6"] })))).toEqual(["s@c6 unchanged"]);
});

test("a check finds the same changed results as without the key", async () => {
  const found = [];
  for (const keys of [{}, KEEP]) {
    await bless(load(MIXED, keys));
    const { summary } = await check(
      load(MIXED, { ...keys, closures: [{ use: "kershaw", name: "minerbo" }] }),
    );
    found.push(summary.regression.solvers.filter(({ change }) => change !== "unchanged"));
  }
  expect(found[0].length).toBeGreaterThan(3);
  expect(found[1]).toEqual(found[0]);
});

test("a run can be blessed and repeated from its folder, and a replaced baseline stays whole", async () => {
  const { folder } = await run("first", load(MIXED));
  const edited = MIXED.with(22, "c23,2e33,0.1,1e33,0.1");
  await expect(bless(load(edited), { from: folder })).rejects.toThrow(/in s@c23, species.nue.angular/);
  await bless(load(MIXED), { from: folder });
  const { file, previous } = await bless(load(MIXED), { from: folder });
  for (const own of [file, previous])
    expect(existsSync(join(dirname(own), readBaseline(own).summarised.tables[0].path))).toBe(true);
  expect(readdirSync(baseline).sort()).toEqual(["baseline.json", "previous", "states"]);
  const repeated = await repeatRun(folder, { ...options, out: box.path("again") });
  expect(repeated.outcome).toBe("identical");
  expect(repeated.compared).toBeGreaterThan(10 * MIXED.length);

  truncateSync(join(baseline, readBaseline(file).summarised.tables[0].path), 5000);
  await expect(check(load(MIXED))).rejects.toThrow(/states.s-\w+\.arrow: it is damaged/);
});

test("shards share out the states, and leave a run nothing to solve", async () => {
  const suite = await load(rowsOf(510, stable), { ...KEEP, closures: [], reference: { certify: false } });
  const jobs = [];
  for (const index of [1, 2]) jobs.push((await solveShard(suite, { index, count: 2 }, options)).jobs);
  const { timings } = (await run("sharded", suite)).summary;
  expect(jobs.every(Boolean)).toBe(true);
  expect(timings).toMatchObject({ jobs: jobs[0] + jobs[1], cached: jobs[0] + jobs[1] });
});

test("the forecast is for all the states", async () => {
  const rows = rowsOf(1500, (i) => `c${i},2e33,0.1,${1e33 + i * 1e28},0.1`);
  const [whole, brief] = [forecastSuite(await load(rows, {})), forecastSuite(await load(rows))];
  expect(brief.seconds / whole.seconds).toBeCloseTo(1, 6);
});

test.each([
  [{ keep: "brief" }, /cases\[0\]\.keep .*summary/],
  [{ ...KEEP, states: undefined, species: LONE.species }, /keep is summary, which is for a table of states/],
  [
    {
      ...KEEP,
      evolve: true,
      box: { length_cm: 9 },
      times: { end_ns: 1, samples: 3 },
      seed: { kind: "gaussian", amplitude: 0.1, width_cm: 1 },
    },
    /keep is summary, which keeps no curves/,
  ],
])("the key is refused in %j", (keys, message) => expect(load(MIXED, keys)).rejects.toThrow(message));

test("what needs every state in full says so, and what to do", async () => {
  const suite = await load(MIXED);
  expect(() => exportSuite(suite, box.path("problems"))).toThrow(/s has keep: summary.*--case/);
  await expect(verifyClosure("minerbo", { suite: suite.file })).rejects.toThrow(
    /s has keep: summary.*bulbcheck run/,
  );
  await expect(runSuite(suite, { ...options, out: box.path("no"), slurm: {} })).rejects.toThrow(/--shard/);
  const { folder } = await run("first", suite);
  expect(() => reportRuns([folder, folder], box.path("both"))).toThrow(/keep: summary.*bless --from/);
});

test("without the key, states that would not fit are refused before any is solved", async () => {
  const { file } = await load(rowsOf(10_000, stable), {});
  const { code, stderr } = await box.spawn(process.execPath, [
    "--max-old-space-size=80",
    box.main,
    "run",
    file,
  ]).done;
  expect(code).toBe(2);
  expect(stderr).toMatch(/10000 states of s need at least \d+ MB of heap.*Add keep: summary/s);
  await expect(load(rowsOf(101_000, stable), {})).rejects.toThrow(/about 101000 rows.*GB.*add keep: summary/);
});
