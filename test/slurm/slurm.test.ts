import { existsSync, readdirSync } from "node:fs";
import { afterAll, beforeAll, expect, test } from "vitest";
import { BOX, boxCase } from "../box/cases.ts";
import { leftovers, SCATTER, script, tinyCase, WRITE_TABLE, writeLinger } from "../programs.ts";
import { closureSource, numbersOf, Sandbox, smallCase, uncertified, until } from "../sandbox.ts";
import { MAX_ARRAY_SIZE, startCluster } from "./cluster.ts";

let cluster;
beforeAll(async () => {
  cluster = await startCluster();
});
afterAll(() => cluster?.stop());

/** Its folder, and so the cache, has every character that a shell or sbatch might misread. */
function sandbox() {
  const box = new Sandbox(`bulbcheck it's "a" $(touch x) %j `);
  Object.assign(box.env, cluster.env, { BULBCHECK_CHECKPOINT_S: "0.2" });
  return box;
}

const SLURM = ["--executor", "slurm"];
const submitted = (stderr) =>
  [...stderr.matchAll(/Submitted array (\d+) of (\d+) task/g)].map(([, id, size]) => ({
    id,
    size: Number(size),
  }));
const queued = () => cluster.command("squeue", "--noheader", "--array", "--format=%i");
const states = ({ cases }) =>
  cases.flatMap(({ solvers }) => solvers.map(({ failure }) => failure?.cause ?? "solved"));
const endless = smallCase({
  frame: "lab",
  closures: [],
  matter: { kind: "constant", density_g_cm3: 1e11, ye: 0.5 },
  reference: { angles: 8, certify: false, max_steps: 1e12 },
});

test("arrays within the cluster's size limit give the bits of a local run, with the options passed through", async () => {
  const box = sandbox();
  box.suite(smallCase());
  const options = [
    "--partition",
    "other",
    "--account",
    "nu",
    "--time",
    "7",
    "--mem",
    "300M",
    "--cpus-per-task",
    "2",
    "--sbatch-arg=--comment=hello",
  ];
  const { code, summary, stderr } = await box.json("run", "suite.yaml", ...SLURM, ...options);
  const { jobs } = summary.timings;
  expect([code, submitted(stderr).map(({ size }) => size)]).toEqual([
    0,
    Array.from({ length: Math.ceil(jobs / MAX_ARRAY_SIZE) }, (_, k) =>
      Math.min(MAX_ARRAY_SIZE, jobs - k * MAX_ARRAY_SIZE),
    ),
  ]);
  const asked = await cluster.command(
    "squeue",
    "--noheader",
    "--states=all",
    `--jobs=${submitted(stderr)[0].id}_0`,
    "--format=%P %a %l %m %c %k",
  );
  expect(asked).toBe("other nu 7:00 300M 2 hello");
  expect(numbersOf(summary)).toEqual(numbersOf((await box.json("run", "suite.yaml", "--no-cache")).summary));
  expect(existsSync(box.path("x"))).toBe(false);
  expect(submitted((await box.json("run", "suite.yaml", ...SLURM)).stderr)).toEqual([]);
  await box.run("cache", "prune");
  expect(readdirSync(box.path("cache/slurm"))).toEqual([]);
});

test("a box case climbs its ladder on the cluster, round by round", async () => {
  const box = sandbox();
  box.suite(boxCase({ reference: { angles: 16 } }), BOX);
  const { code, summary, stderr } = await box.json("run", "suite.yaml", ...SLURM);
  expect([code, summary.cases[0].certificate.second_opinion.agrees]).toEqual([0, true]);
  expect(submitted(stderr).reduce((sum, { size }) => sum + size, 0)).toBe(summary.timings.jobs);
  // Eigenvalues may differ by rounding between runs, so only what is evolved is held to the bit.
  const evolved = (of) => numbersOf(of)[0].filter(({ metric }) => /ratio_n|onset/.test(metric));
  expect(evolved(summary)).toEqual(evolved((await box.json("run", "suite.yaml", "--no-cache")).summary));
});

test("verify and check run on the cluster, and a failed task alone is submitted again", async () => {
  const box = sandbox();
  box.suite(smallCase({ ...uncertified, closures: ["mine.ts"] }));
  const write = (limit) =>
    box.write(
      "mine.ts",
      closureSource(`fluxFactor: (at) => (at.radiusKm > ${limit} ? NaN : at.bulbFluxFactor)`),
    );
  write(13);
  const first = await box.json("verify", "mine.ts", "--suite", "suite.yaml", ...SLURM);
  expect([first.code, ...states(first.summary)]).toEqual([3, "solved", "closure", "solved", "solved"]);
  const again = await box.json("verify", "mine.ts", "--suite", "suite.yaml", ...SLURM);
  expect(submitted(again.stderr).map(({ size }) => size)).toEqual([1]);
  write(1e9);
  await box.run("bless", "suite.yaml", "--reason", "local", "--no-cache");
  const checked = await box.json("check", "suite.yaml", ...SLURM);
  expect([checked.code, submitted(checked.stderr).map(({ size }) => size)]).toEqual([0, [1]]);
});

test("a detached run is collected later; a task cancelled meanwhile is reported, and then submitted again", async () => {
  const box = sandbox();
  box.suite(smallCase(uncertified));
  const detached = await box.run("run", "suite.yaml", ...SLURM, "--detach", "--sbatch-arg=--hold");
  const [{ id }] = submitted(detached.stderr);
  expect([detached.code, existsSync(box.path("reports"))]).toEqual([4, false]);
  const waiting = await box.run("run", "suite.yaml", ...SLURM, "--detach");
  expect([waiting.code, submitted(waiting.stderr)]).toEqual([4, []]);

  await cluster.command("scancel", `${id}_1`);
  await cluster.command("scontrol", "release", `${id}_0`);
  const collected = await box.json("run", "suite.yaml", ...SLURM);
  expect([collected.code, submitted(collected.stderr), states(collected.summary).sort()]).toEqual([
    3,
    [],
    ["cancelled", "solved"],
  ]);
  const rerun = await box.json("run", "suite.yaml", ...SLURM);
  expect([rerun.code, submitted(rerun.stderr).map(({ size }) => size)]).toEqual([0, [1]]);
});

test("a task that runs out of time is reported, the next goes on from its checkpoint, and Ctrl-C cancels it", async () => {
  const box = sandbox();
  box.suite(endless);
  const first = box.start(["run", "suite.yaml", ...SLURM, "--time", "10", "--json"]);
  await until(
    () =>
      existsSync(box.path("cache")) &&
      readdirSync(box.path("cache")).some((file) => file.endsWith(".checkpoint")) &&
      submitted(first.seen.stderr).length,
    "a checkpoint",
  );
  // Slurm's shortest limit is a minute. Bringing the end forward has the same effect sooner.
  await cluster.command("scontrol", "update", `JobId=${submitted(first.seen.stderr)[0].id}`, "EndTime=now+2");
  const { code, stdout } = await first.done;
  expect([code, ...states(JSON.parse(stdout))]).toEqual([3, "timed-out"]);

  const second = box.start(["run", "suite.yaml", ...SLURM]);
  const logs = () =>
    readdirSync(box.path("cache/slurm"), { recursive: true })
      .filter((file) => file.endsWith(".log"))
      .map((file) => box.read(`cache/slurm/${file}`));
  await until(() => logs().some((log) => log.includes("resumes from its checkpoint")), "the task to resume");
  second.child.kill("SIGINT");
  expect(await second.done).toMatchObject({
    code: 130,
    stderr: expect.stringContaining("Cancelled 1 Slurm task"),
  });
  await until(async () => (await queued()) === "", "an empty queue");
});

test("after kill -9 the same command follows the array that is already queued", async () => {
  const box = sandbox();
  box.suite(smallCase(uncertified));
  const first = box.start(["run", "suite.yaml", ...SLURM, "--partition", "closed"]);
  await until(() => submitted(first.seen.stderr).length, "the submission");
  first.child.kill("SIGKILL");
  await first.done;
  const second = box.start(["run", "suite.yaml", ...SLURM]);
  await until(() => second.seen.stderr.includes("Following 2 tasks"), "the tasks to be found");
  await cluster.command("scontrol", "update", "PartitionName=closed", "State=UP");
  const { code, stderr } = await second.done;
  expect([code, submitted(stderr)]).toEqual([0, []]);
});

test("what sbatch refuses is bad usage, in its own words", async () => {
  const box = sandbox();
  box.suite(smallCase(uncertified));
  expect(await box.run("run", "suite.yaml", ...SLURM, "--partition", "nowhere")).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/invalid partition/i),
  });
});

test("the user's own filters for squeue and scancel hide nothing", async () => {
  const box = sandbox();
  box.suite(smallCase(uncertified));
  const filters = { PARTITION: "other", ACCOUNT: "nobody", QOS: "none", STATES: "RUNNING", STATE: "RUNNING" };
  for (const [name, value] of Object.entries(filters))
    Object.assign(box.env, { [`SQUEUE_${name}`]: value, [`SCANCEL_${name}`]: value });
  expect((await box.run("run", "suite.yaml", ...SLURM, "--detach", "--sbatch-arg=--hold")).code).toBe(4);
  const again = box.start(["run", "suite.yaml", ...SLURM]);
  await until(() => again.seen.stderr.includes("is waiting: JobHeldUser"), "the reason");
  again.child.kill("SIGINT");
  const { code, stderr } = await again.done;
  expect([code, submitted(stderr), await queued()]).toEqual([130, [], ""]);
});

test("a command gets the ranks that --ntasks asks for, and each rank sees {problem}", async () => {
  const box = sandbox();
  script(box, "rank", `test -s "$2" && echo $SLURM_PROCID >>ranks\n[ $SLURM_PROCID != 0 ] || ${WRITE_TABLE}`);
  box.suite(
    tinyCase([{ name: "code", command: ["srun", "./rank", "{out}", "{problem}"], depends: ["rank"] }]),
  );
  const args = ["run", "suite.yaml", ...SLURM, "--sbatch-arg=--ntasks=2"];
  const { summary, stderr } = await box.json(...args);
  expect([states(summary), box.read("ranks").match(/\d/g).sort()]).toEqual([
    ["solved", "solved"],
    ["0", "1"],
  ]);
  expect(stderr).toContain("--ntasks=2. That is dropped for bulbcheck's own solves");
  expect(submitted((await box.json(...args)).stderr)).toEqual([]);
});

test("a command that is requeued and held is cleared up and waited for, and Ctrl-C cancels it", async () => {
  const box = sandbox();
  box.env.BULBCHECK_GRACE_S = "1";
  writeLinger(box);
  script(box, "code", `${SCATTER}\necho \${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID >id; mv id ready; wait`);
  box.suite(tinyCase([{ name: "code", command: ["./code", "{out}"] }]));
  const run = box.start(["run", "suite.yaml", ...SLURM]);
  await until(() => existsSync(box.path("ready")), "the command to start");
  await cluster.command("scontrol", "requeuehold", box.read("ready").trim());
  await until(() => /is waiting: .*held/i.test(run.seen.stderr), "the reason");
  expect(leftovers(box)).toEqual([]);
  run.child.kill("SIGINT");
  expect([(await run.done).code, await queued()]).toEqual([130, ""]);
});

test("an array that can never start says why, and makes way for a mended one, which keeps the user's throttle", async () => {
  const box = sandbox();
  box.suite(smallCase(uncertified));
  const args = ["run", "suite.yaml", ...SLURM, "--partition", "brief", "--sbatch-arg=--array=0-99%1"];
  const stuck = box.start([...args, "--time", "10"]);
  await until(
    () => /never start as it is: PartitionTimeLimit. Lower --time/.test(stuck.seen.stderr),
    "the reason",
  );
  stuck.child.kill("SIGKILL");
  await stuck.done;
  const { code, stderr } = await box.run(...args, "--time", "4");
  expect([code, submitted(stderr).map(({ size }) => size), await queued()]).toEqual([0, [2], ""]);
  expect(await cluster.command("scontrol", "show", "job", submitted(stderr)[0].id)).toContain(
    "ArrayTaskThrottle=1",
  );
});

test("preemption and the loss of a node are named, and the task is submitted again", async () => {
  const box = sandbox();
  box.suite(endless);
  const run = box.start(["run", "suite.yaml", ...SLURM, "--sbatch-arg=--no-requeue"]);
  const running = async (nth) => {
    const id = submitted(run.seen.stderr)[nth]?.id;
    return id && (await cluster.command("squeue", "--noheader", `--jobs=${id}`, "--format=%T")) === "RUNNING";
  };
  await until(() => running(0), "the first try");
  await cluster.command(
    "sbatch",
    "--partition=urgent",
    "--cpus-per-task=2",
    "--output=/dev/null",
    "--wrap=true",
  );
  await until(() => running(1), "the second try");
  await cluster.command("scontrol", "update", `NodeName=${cluster.node}`, "State=DOWN", "Reason=test");
  await until(() => submitted(run.seen.stderr).length === 3, "the third try");
  run.child.kill("SIGINT");
  expect((await run.done).stderr).toMatch(/was preempted.*1 of 3[\s\S]*lost its node.*2 of 3/);
  cluster.killTasks();
  // The node may have come back by itself.
  await cluster.command("scontrol", "update", `NodeName=${cluster.node}`, "State=RESUME").catch(() => {});
  await until(async () => (await queued()) === "", "an empty queue");
});

test("a closure that is not applicable is submitted once, also under ulimit -v", async () => {
  const box = sandbox();
  const radii = { start_km: 10, end_km: 10.5, samples: 11 };
  box.suite(smallCase({ ...uncertified, radii, closures: ["levermore"] }));
  const args = [box.main, "run", "suite.yaml", ...SLURM, "--json"];
  const first = await box.limited(4_000_000, ...args).done;
  expect(states(JSON.parse(first.stdout))).toEqual(["solved", "not-applicable"]);
  const again = await box.json("run", "suite.yaml", ...SLURM);
  expect([submitted(again.stderr), states(again.summary)]).toEqual([[], ["solved", "not-applicable"]]);
});

test("a result made without the submitter's variables is never used", async () => {
  const box = sandbox();
  box.suite(smallCase({ ...uncertified, closures: ["mine.ts"] }));
  box.write("mine.ts", closureSource("fluxFactor: (at) => at.bulbFluxFactor * Number(process.env.FIT ?? 1)"));
  Object.assign(box.env, { FIT: "0.9", SBATCH_EXPORT: "NONE" });
  const { code, stdout } = await box.run("run", "suite.yaml", ...SLURM);
  expect([code, stdout]).toEqual([3, expect.stringMatching(/SBATCH_EXPORT=ALL/)]);
  box.env.SBATCH_EXPORT = "ALL";
  const mended = await box.json("run", "suite.yaml", ...SLURM);
  expect([mended.code, submitted(mended.stderr).map(({ size }) => size)]).toEqual([0, [1]]);
  expect(numbersOf(mended.summary)).toEqual(
    numbersOf((await box.json("run", "suite.yaml", "--no-cache")).summary),
  );
});

test("a queue with no room for the first array takes the jobs in waves", async () => {
  const small = await startCluster({ MaxJobCount: 3, MinJobAge: 2 });
  try {
    const box = sandbox();
    Object.assign(box.env, small.env);
    box.suite(smallCase({ ...uncertified, closures: ["one-moment", "two-moment", "minerbo"] }));
    const { code, stderr } = await box.run("run", "suite.yaml", ...SLURM);
    const sizes = submitted(stderr).map(({ size }) => size);
    expect([code, sizes.reduce((sum, size) => sum + size)]).toEqual([0, 4]);
    expect(stderr).toContain("will follow as there is room");
  } finally {
    await small.stop();
  }
});

test("a detached run collects a closure that runs another program, and an edited input is solved again", async () => {
  const box = sandbox();
  box.suite(smallCase({ ...uncertified, closures: ["runs.ts", "reads.ts"] }));
  const scaled = (name) => closureSource("fluxFactor: (at) => at.bulbFluxFactor * fit", name);
  box.write(
    "runs.ts",
    `import { execFileSync } from "node:child_process";\nconst fit = +execFileSync("/bin/echo", ["0.9"]);\n${scaled("runs")}`,
  );
  box.write(
    "reads.ts",
    `import { readFileSync } from "node:fs";\nconst fit = +readFileSync("fit.txt");\n${scaled("reads")}`,
  );
  box.write("fit.txt", "0.9");
  const visit = () => box.run("run", "suite.yaml", ...SLURM, "--detach");
  expect((await visit()).code).toBe(4);
  await until(async () => (await queued()) === "", "an empty queue");
  const collected = await visit();
  expect(collected.code, collected.stderr).toBe(0);
  box.write("fit.txt", "0.8");
  const { code, stderr } = await box.run("run", "suite.yaml", ...SLURM);
  expect([code, submitted(stderr).map(({ size }) => size)]).toEqual([0, [1]]);
  const [cached, fresh] = [
    await box.json("run", "suite.yaml"),
    await box.json("run", "suite.yaml", "--no-cache"),
  ];
  expect(numbersOf(cached.summary)).toEqual(numbersOf(fresh.summary));
});

test("closures in Python and C give the bits of a local run", async () => {
  const box = sandbox();
  box.suite(smallCase({ ...uncertified, closures: ["snake.py", "sea.c"] }));
  box.write("snake.py", "def eddington_factor(f):\n    return (1 - 2 * f + 4 * f * f) / 3\n");
  box.write("sea.c", "double eddington_factor(double f) { return (1 - 2 * f + 4 * f * f) / 3; }\n");
  const { summary, stderr } = await box.json("run", "suite.yaml", ...SLURM);
  expect([states(summary), submitted(stderr).map(({ size }) => size)]).toEqual([
    Array(3).fill("solved"),
    [3],
  ]);
  expect(numbersOf(summary)).toEqual(numbersOf((await box.json("run", "suite.yaml", "--no-cache")).summary));
  expect(submitted((await box.json("run", "suite.yaml", ...SLURM)).stderr)).toEqual([]);
});

test("outside solvers, late states and mixing models run on the cluster", async () => {
  const box = sandbox();
  const rows = "t_ns number_ratio_nu number_ratio_nubar\\n0 1 1\\n1 1 1";
  const write = `require("fs").writeFileSync(process.argv[1], "${rows}"); require("fs").appendFileSync("jobs.log", process.env.SLURM_JOB_ID + "\\n")`;
  const solvers = [{ name: "mine", command: [process.execPath, "-e", write, "{out}"] }];
  const late = {
    id: "late",
    species: boxCase().species,
    box: { length_cm: 40 },
    reference: { certify: false },
  };
  box.suite({ ...late, closures: ["spillover"], solvers }, BOX);
  const { summary } = await box.json("run", "suite.yaml", ...SLURM);
  expect(states(summary)).toEqual(Array(3).fill("solved"));
  // The command lists no files, so it alone goes again.
  expect(submitted((await box.json("run", "suite.yaml", ...SLURM)).stderr).map(({ size }) => size)).toEqual([
    1,
  ]);
  expect(box.read("jobs.log")).toMatch(/^\d+\n\d+\n$/);
});
