// The messages and states are those of Slurm's manual and its table of errors.

import { writeFileSync } from "node:fs";
import { afterEach, beforeAll, describe, expect, test, vi } from "vitest";
import { failureOf } from "../../src/failure.ts";
import { Cache, Detached, EnvironmentError, InputError, loadSuite } from "../../src/index.ts";
import { CasePlan } from "../../src/run/plan.ts";
import { Batch } from "../../src/run/slurm/batch.ts";
import { solveOnSlurm } from "../../src/run/slurm/executor.ts";
import { pausesMs, usualPace } from "../../src/run/slurm/pace.ts";
import { requestOf } from "../../src/run/slurm/request.ts";
import { bulb } from "../../src/testbeds/bulb/index.ts";
import { Sandbox, smallCase, uncertified, until } from "../sandbox.ts";
import { mockSlurm } from "./mock-slurm.ts";

let template;
beforeAll(async () => {
  const suite = await loadSuite(new Sandbox().suite(smallCase(uncertified)));
  [template] = new CasePlan(suite.cases[0], new Map(), bulb).jobs();
});
afterEach(() => vi.unstubAllEnvs());

const PACE = { pollMs: [5, 20], visibleMs: 0, unlistedMs: 0, retryMs: 0, giveUpMs: 60_000 };
const DETACH = { detach: true };

function cluster(count, scripts) {
  const box = new Sandbox();
  const mock = mockSlurm(box, scripts);
  vi.stubEnv("PATH", mock.path);
  const cache = new Cache(box.path("cache"));
  const jobs = Array.from({ length: count }, (_, i) => ({
    ...template,
    key: String(i).padStart(40, "0"),
    label: `job ${i}`,
  }));
  const said = [];
  const onEvent = ({ message }) => message && said.push(message);
  return {
    ...mock,
    box,
    cache,
    jobs,
    said: () => said.join("\n"),
    sizes: () => mock.calls("sbatch").map((call) => Number(/--array=0-(\d+)/.exec(call)[1]) + 1),
    /** Resolves to the outcomes, or to the error. */
    solve: (options = {}, pace = {}, signal = undefined) =>
      solveOnSlurm(jobs, cache, options, { onEvent, signal }, { ...PACE, ...pace }).then(
        (outcomes) => [...outcomes.values()],
        (error) => error,
      ),
    batch: () => Batch.all(cache).find((batch) => !batch.has("0.reported")),
    store: (job) => cache.write("result", job, { solution: {}, seconds: 1 }),
  };
}

const POLICY =
  "Batch job submission failed: Job violates accounting/QOS policy (job submit limit, user's size and/or time limits)";
const TIMED_OUT = "Batch job submission failed: Socket timed out on send/recv operation";

describe("a job is gone only when Slurm says so", () => {
  test.each([
    ["an argument", { sbatchArgs: ["-M", "near,far"] }, {}],
    ["SBATCH_CLUSTERS", {}, { SBATCH_CLUSTERS: "near,far" }],
    ["SLURM_CLUSTERS", {}, { SLURM_CLUSTERS: "near,far" }],
  ])("an array sent to another cluster by %s is followed and cancelled there", async (_, options, env) => {
    const slurm = cluster(2, {
      sbatch: 'accept; echo "7;far"; exit',
      squeue: 'case "$*" in *"--clusters=far "*) echo "CLUSTER: far";; *) exit;; esac',
    });
    for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
    expect(await slurm.solve({ ...options, ...DETACH })).toMatchObject({ pending: 2 });
    for (const name of Object.keys(env)) vi.stubEnv(name, undefined);
    expect(await slurm.solve(DETACH)).toMatchObject({ pending: 2 });
    expect(slurm.calls("sbatch")).toEqual([expect.stringContaining("--clusters=near,far")]);
    await slurm.solve({}, {}, AbortSignal.abort());
    expect(slurm.calls("scancel")).toEqual([expect.stringContaining("--clusters=far ")]);
  });

  test("a task that was requeued and held is waited for, though --states=all of Slurm 21.08 leaves it out", async () => {
    const slurm = cluster(2, {
      squeue: 'case "$*" in *--states=all*) grep -v REQUEUE_HOLD queue; exit 0;; esac',
    });
    await slurm.solve(DETACH);
    // While every task is listed, one question is enough.
    expect(slurm.calls("squeue")).toHaveLength(1);
    slurm.setQueue((text) => text.replace("PENDING 101 Priority", "REQUEUE_HOLD 101 JobHeldUser"));
    expect(await slurm.solve(DETACH)).toMatchObject({ pending: 2 });
    expect([slurm.said(), slurm.sizes()]).toEqual([expect.stringContaining("is waiting: JobHeldUser"), [2]]);
  });

  test("a controller that does not answer is waited for, and nothing is submitted twice", async () => {
    const slurm = cluster(1, {
      squeue:
        '[ $n -gt 9 ] || { echo "slurm_load_jobs error: Unable to contact slurm controller (connect failure)" >&2; exit 1; }',
    });
    expect(await slurm.solve(DETACH)).toBeInstanceOf(EnvironmentError);
    const solved = slurm.solve();
    await until(() => slurm.calls("squeue").length > 10, "the controller to return");
    slurm.store(slurm.jobs[0]);
    expect([await solved, slurm.sizes()]).toMatchObject([[{ seconds: 1 }], [1]]);
    expect(slurm.said().match(/Trying again/g)).toHaveLength(1);
  });

  test("a fault of squeue's that does not pass ends the wait", async () => {
    const slurm = cluster(1, { squeue: 'echo "squeue: error: Invalid user id" >&2; exit 1' });
    expect((await slurm.solve()).message).toMatch(/Invalid user id\nThe tasks go on/);
  });

  test("tasks that Ctrl-C could not cancel are still followed", async () => {
    const slurm = cluster(1, { scancel: "exit 1" });
    await slurm.solve(DETACH);
    await slurm.solve({}, {}, AbortSignal.abort());
    expect(slurm.said()).toMatch(/may go on[\s\S]*Cancelled 0/);
    expect([await slurm.solve(DETACH), slurm.sizes()]).toMatchObject([{ pending: 1 }, [1]]);
  });
});

describe("the controller is spared", () => {
  test("squeue is asked for the jobs of whoever submitted the array, and for all only if that is unknown", async () => {
    const slurm = cluster(1);
    await slurm.solve(DETACH);
    for (const uid of [4321, undefined]) {
      const batch = slurm.batch();
      batch.mark("jobs.json", JSON.stringify({ ...batch.record(), uid }));
      await slurm.solve(DETACH);
    }
    const users = slurm.calls("squeue").map((call) => /--user=(\S+)/.exec(call)?.[1]);
    expect(users).toEqual([String(process.getuid()), "4321", undefined]);
  });

  test("polls slow from 5 s apart to one a minute, well within the 300 s for which Slurm lists an ended job", () => {
    const all = pausesMs(usualPace());
    const first = Array.from({ length: 20 }, () => all.next().value);
    expect(first).toEqual(first.toSorted((a, b) => a - b));
    expect([first[0], first[7], first[19]]).toEqual([5_000, 60_000, 60_000]);
  });

  test("the end of the last task is collected without waiting for the next poll", async () => {
    const slurm = cluster(2);
    const solved = slurm.solve({}, { pollMs: [1e9, 1e9] });
    await until(() => slurm.calls("squeue").length, "the first poll");
    for (const [index, job] of slurm.jobs.entries()) {
      slurm.store(job);
      slurm.batch().mark(`${index}.exit`, "0");
    }
    expect(await solved).toHaveLength(2);
    expect(slurm.calls("squeue").length).toBeLessThanOrEqual(2);
  });
});

describe("sbatch's answers", () => {
  test.each([
    ["a timeout", `accept; refuse "${TIMED_OUT}"`],
    ["silence", "accept; exit 0"],
    ["its death", "accept; kill -9 $$"],
  ])("after %s, an array that exists is found", async (_, sbatch) => {
    const slurm = cluster(2, { sbatch });
    expect([await slurm.solve(DETACH), slurm.sizes()]).toMatchObject([{ pending: 2 }, [2]]);
    expect(slurm.said()).toContain("has array 101 after all");
  });

  test("an array in doubt is given time to turn up, and only then sent again", async () => {
    const slurm = cluster(2, { sbatch: `[ $n -gt 1 ] || refuse "${TIMED_OUT}"` });
    for (const _ of [1, 2])
      expect(await slurm.solve(DETACH, { unlistedMs: 1e6 })).toBeInstanceOf(EnvironmentError);
    expect(slurm.sizes()).toEqual([2]);
    expect([await slurm.solve(DETACH), slurm.sizes()]).toMatchObject([{ pending: 2 }, [2, 2]]);
  });

  test.each([
    ["a submit limit", `refuse AssocMaxSubmitJobLimit "${POLICY}"`],
    ["a full queue", 'echo "sbatch: error: Slurm job queue full, sleeping and retrying" >&2; exec sleep 100'],
  ])("%s with no room at all is no fault of the options", async (_, sbatch) => {
    const slurm = cluster(2, { sbatch });
    const error = await slurm.solve({}, { giveUpMs: 0 });
    expect([error instanceof EnvironmentError, error.message]).toEqual([
      true,
      expect.stringMatching(/again later/),
    ]);
    expect(Batch.all(slurm.cache)).toEqual([]);
  });

  test.each([
    ["is named", `refuse QOSMaxWallDurationPerJobLimit "${POLICY}"`, [4]],
    ["is not named", `refuse "${POLICY}"`, [4, 2, 1]],
  ])("a limit on a job's size that %s is bad usage", async (_, sbatch, sizes) => {
    const slurm = cluster(4, { sbatch });
    expect(await slurm.solve()).toBeInstanceOf(InputError);
    expect(slurm.sizes()).toEqual(sizes);
  });

  test("under a submit limit, jobs go in waves that fill it", async () => {
    const limit = `[ $(($(grep -c PENDING queue) + last)) -lt 3 ] || refuse QOSMaxSubmitJobPerUserLimit "${POLICY}"`;
    const slurm = cluster(8, { sbatch: limit });
    const detached = await slurm.solve(DETACH);
    expect([detached instanceof Detached, detached.pending, detached.unsubmitted]).toEqual([true, 3, 5]);
    const solved = slurm.solve({}, { retryMs: 1e6 });
    for (const [from, to] of [
      [0, 3],
      [3, 6],
      [6, 8],
    ]) {
      await until(() => slurm.box.read("bin/queue").match(/PENDING/g)?.length === to - from, "a wave");
      if (!from) await until(() => slurm.said().match(/takes no more/g).length === 2, "the limit to be met");
      for (const job of slurm.jobs.slice(from, to)) slurm.store(job);
      slurm.setQueue((text) => text.replaceAll("PENDING", "COMPLETED"));
    }
    expect((await solved).map(({ seconds }) => seconds)).toEqual(Array(8).fill(1));
    expect(slurm.box.read("bin/queue").match(/COMPLETED/g)).toHaveLength(8);
  });
});

describe("the user's arguments", () => {
  test.each([[["--array=0-99%4"]], [["--array", "%4"]], [["-a", "1-9:2%4"]], [["-a0-3%9", "--arr=0%4"]]])(
    "%j is a throttle",
    (sbatchArgs) => {
      expect(requestOf({ sbatchArgs: [...sbatchArgs, "--qos=a"] }, {})).toEqual({
        args: ["--cpus-per-task=1", "--qos=a"],
        throttle: 4,
        warnings: [],
      });
    },
  );

  test("so is SBATCH_ARRAY_INX, and what cannot be granted is said", () => {
    expect(requestOf({}, { SBATCH_ARRAY_INX: "0-9%3" }).throttle).toBe(3);
    const { args, warnings } = requestOf(
      { sbatchArgs: ["--array=0-9", "-J", "x", "--output=x", "--wait"] },
      {},
    );
    expect([args, warnings.length]).toEqual([["--cpus-per-task=1"], 4]);
    for (const arg of ["--array=0-9%", "--test-only", "--wrap=true"])
      expect(() => requestOf({ sbatchArgs: [arg] }, {})).toThrow(InputError);
  });

  test.each([
    [["--ntasks=8"], "--ntasks=8", "--ntasks=1"],
    [["-n", "8", "-N2"], "--ntasks=8 --nodes=2", "--ntasks=1 --nodes=1"],
    [
      ["--nodes", "2", "--tasks-per-node=4"],
      "--nodes=2 --ntasks-per-node=4",
      "--ntasks=1 --nodes=1 --ntasks-per-node=1",
    ],
  ])(
    "%s goes to outside solvers, and is said to be dropped for the rest",
    async (sbatchArgs, outside, own) => {
      const slurm = cluster(3);
      slurm.jobs[1].solver = "command";
      await slurm.solve({ sbatchArgs, ...DETACH });
      const asked = slurm.calls("sbatch").map((call) =>
        call
          .match(/ -(-n|-tasks|n|N)\S*/g)
          .join("")
          .trim(),
      );
      expect([asked, slurm.sizes()]).toEqual([
        [own, outside],
        [2, 1],
      ]);
      expect(slurm.said()).toContain(`get sbatch's ${outside}. That is dropped`);
    },
  );

  test("one task on one node is granted to all, in one array and with no warning", async () => {
    const slurm = cluster(2);
    slurm.jobs[1].solver = "command";
    await slurm.solve({ sbatchArgs: ["-N1", "-n1"], ...DETACH });
    expect(slurm.calls("sbatch")).toEqual([expect.stringContaining("--ntasks=1 --nodes=1 ")]);
    expect(slurm.said()).not.toContain("dropped");
  });

  test("a throttle holds across arrays", async () => {
    const slurm = cluster(5, { scontrol: 'echo "MaxArraySize = 3"; exit' });
    expect(await slurm.solve({ sbatchArgs: ["--array=%2"], ...DETACH })).toMatchObject({
      pending: 3,
      unsubmitted: 2,
    });
    expect(slurm.calls("sbatch")).toEqual([expect.stringContaining("--array=0-2%2 ")]);
  });
});

describe("endings", () => {
  test("a command that is sent again because a file of its has changed names that file", async () => {
    const slurm = cluster(1);
    Object.assign(slurm.jobs[0], { solver: "command", sources: { code: "a", "run.log": "a" } });
    await slurm.solve(DETACH);
    Object.assign(slurm.jobs[0], { key: "f".repeat(40), sources: { code: "a", "run.log": "b" } });
    await slurm.solve(DETACH);
    expect(slurm.said()).toContain("job 0 is submitted again, because run.log changed");
  });

  test("a failed task brings the curves that it had reached", async () => {
    const slurm = cluster(1);
    await slurm.solve(DETACH);
    const failed = {
      failure: failureOf({ cause: "not-finite", message: "" }),
      partial: Float64Array.of(1, Number.NaN),
    };
    slurm.batch().setFailed(0, failed);
    slurm.setQueue((text) => text.replace("PENDING", "FAILED"));
    expect(await slurm.solve()).toEqual([{ ...failed, cached: false }]);
  });

  test.each([
    ["PREEMPTED", "was preempted"],
    ["NODE_FAIL", "lost its node"],
    ["BOOT_FAIL", "was given a node that failed to boot"],
  ])("%s is named, and tried four times in all, also across detached visits", async (state, words) => {
    const slurm = cluster(1);
    let answer = await slurm.solve(DETACH);
    for (let visit = 0; visit < 9 && answer instanceof Detached; visit++) {
      slurm.setQueue((text) => text.replace("PENDING", state));
      answer = await slurm.solve(DETACH);
    }
    expect(answer[0].failure).toMatchObject({
      cause: "cluster",
      message: expect.stringContaining(`${words}, on the last of 4`),
    });
    expect(slurm.sizes()).toEqual([1, 1, 1, 1]);
  });

  const stop = (why) => `slurmstepd: error: *** JOB 7 ON n1 CANCELLED AT 2024-01-01T00:00:00 ${why}***\n`;
  test.each([
    ["its log", stop("DUE TO PREEMPTION "), "", /was preempted/],
    ["its log", stop("DUE TO NODE FAILURE, SEE SLURMCTLD LOG FOR DETAILS "), "", /lost its node/],
    ["its log's last word", stop("DUE TO PREEMPTION ") + stop(""), "", /was cancelled/],
    ["accounting", "", "101_0|NODE_FAIL", /lost its node/],
    ["accounting", "", "101_[0-3%2]|CANCELLED by 1000", /was cancelled/],
    ["nothing", "", "", /no longer says why/],
  ])("a forgotten task's end is told from %s", async (_, log, row, words) => {
    const slurm = cluster(1);
    await slurm.solve(DETACH);
    writeFileSync(slurm.batch().logFile(0), log);
    if (row) slurm.play({ sacct: `echo "${slurm.batch().name}|${row}"; exit` });
    slurm.setQueue(() => "");
    const answer = await slurm.solve(DETACH);
    expect(answer[0]?.failure.message ?? slurm.said()).toMatch(words);
  });

  test.each(["COMPLETED", "FAILED", "forgotten"])("what a %s task wrote may show late", async (state) => {
    const slurm = cluster(1);
    await slurm.solve(DETACH);
    slurm.setQueue((text) => (state === "forgotten" ? "" : text.replace("PENDING", state)));
    expect(await slurm.solve(DETACH, { visibleMs: 1e6 })).toBeInstanceOf(Detached);
    if (state === "FAILED")
      slurm.batch().setFailed(0, { failure: failureOf({ cause: "closure", message: "gave NaN" }) });
    else slurm.store(slurm.jobs[0]);
    expect(await slurm.solve(DETACH, { visibleMs: 1e6 })).toMatchObject([
      state === "FAILED" ? { failure: { cause: "closure" } } : { seconds: 1 },
    ]);
  });

  test("the allowance outlasts the 60 s for which NFS may remember a missing file", () => {
    expect(usualPace().visibleMs).toBeGreaterThan(60_000);
  });

  test("a task that crashed is reported without that wait", async () => {
    const slurm = cluster(1, {
      sbatch: "accept FAILED; echo 127 >../cache/slurm/$name/0.exit; echo 1; exit",
    });
    expect((await slurm.solve({}, { visibleMs: 1e9 }))[0].failure.message).toMatch(
      /code 127.*must have Node/,
    );
  });
});
