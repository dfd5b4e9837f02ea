import { existsSync, readdirSync, readFileSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { readHistory, readRun, solverTable } from "../../src/index.ts";
import { numbersOf, Sandbox, smallCase, uncertified, until } from "../sandbox.ts";

const cached = (box, kind) =>
  (existsSync(box.path("cache")) ? readdirSync(box.path("cache")) : []).filter((file) => file.endsWith(kind));
const momentsOf = (box, folder, id) =>
  solverTable(readRun(box.path(folder)), id, "multi-angle", "moments").columns;

describe("after kill -9", () => {
  test("finished jobs are kept, a long solve resumes from its checkpoint, and the bits are the same", async () => {
    const box = new Sandbox();
    box.suite(
      smallCase({
        radii: { start_km: 11, end_km: 50, samples: 101 },
        reference: { angles: 2400, certify: false },
      }),
    );
    const { child, done } = box.start(["run", "suite.yaml", "--out", "out", "--threads", "2"], {
      BULBCHECK_CHECKPOINT_S: "0.1",
    });
    await until(
      () => cached(box, ".checkpoint").length && cached(box, ".result").length,
      "a result and a checkpoint",
    );
    child.kill("SIGKILL");
    await done;

    const resumed = await box.json("run", "suite.yaml", "--out", "out");
    expect(resumed.stderr).toMatch(
      /1 solve to do.*1 solve from the cache[\s\S]*resumes from its checkpoint at/,
    );
    expect(cached(box, ".checkpoint")).toEqual([]);
    const unbroken = await box.json("run", "suite.yaml", "--out", "unbroken", "--no-cache", "--threads", "1");
    expect(numbersOf(resumed.summary)).toEqual(numbersOf(unbroken.summary));
    expect(momentsOf(box, "out", "small")).toEqual(momentsOf(box, "unbroken", "small"));
  });

  test.each([1, 2, 3, 6, 11])(
    "at rename %i of a check, the history is whole and the next check mends the folder",
    async (nth) => {
      const box = new Sandbox();
      box.suite(smallCase(uncertified));
      await box.run("bless", "suite.yaml", "--reason", "first");
      await box.run("check", "suite.yaml", "--out", "out");
      const before = Object.keys(box.contents("out"));
      const killer = box.write(
        "killer.cjs",
        `const fs = require("node:fs"); const rename = fs.renameSync; let count = 0;
       fs.renameSync = (...args) => (++count === ${nth} ? process.kill(process.pid, "SIGKILL") : rename(...args));
       require("node:module").syncBuiltinESMExports();`,
      );
      expect(
        (
          await box.spawn(process.execPath, [
            "--require",
            killer,
            box.main,
            "check",
            "suite.yaml",
            "--out",
            "out",
          ]).done
        ).code,
      ).toBeNull();
      expect(new Set(readHistory(box.path("out/history.arrow")).map(({ run }) => run)).size).toBe(
        nth === 1 ? 1 : 2,
      );
      expect((await box.run("check", "suite.yaml", "--out", "out")).code).toBe(0);
      expect(Object.keys(box.contents("out"))).toEqual(before);
      expect((await box.run("report", "out")).code).toBe(0);
    },
  );
});

describe("when writing fails", () => {
  /** The operating system refuses to grow any file past a size, as a full disk would. */
  const cramped = (box, blocks, ...args) =>
    box.spawn("sh", [
      "-c",
      `trap "" XFSZ; ulimit -f ${blocks}; exec "$@"`,
      "sh",
      process.execPath,
      box.main,
      ...args,
    ]).done;

  test("the error is clear, and the earlier run, baseline and history are untouched", async () => {
    const box = new Sandbox();
    box.suite(smallCase(uncertified));
    await box.run("bless", "suite.yaml", "--reason", "first");
    await box.run("check", "suite.yaml", "--out", "out");
    const before = [box.contents("out"), box.read("baselines/test/baseline.json")];
    for (const [blocks, ...args] of [
      [200, "run", "--out", "out"],
      [8, "check", "--out", "out"],
      [8, "bless", "--reason", "second"],
    ]) {
      const { code, stderr } = await cramped(box, blocks, args[0], "suite.yaml", ...args.slice(1));
      expect([code, stderr]).toEqual([
        3,
        expect.stringMatching(/Cannot write .*size limit. What was there before is untouched.\n$/),
      ]);
      expect([box.contents("out"), box.read("baselines/test/baseline.json")]).toEqual(before);
    }
  });

  test("a folder that cannot be made is refused before any solving", async () => {
    const box = new Sandbox();
    box.suite(smallCase());
    box.write("file", "");
    expect(await box.run("run", "suite.yaml", "--out", "file/out")).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/^Cannot write to .*file is a file/),
    });
    expect(await box.start(["run", "suite.yaml"], { BULBCHECK_CACHE: "file" }).done).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("It is the cache"),
    });
  });

  test("a damaged history or baseline is refused, and left as it is", async () => {
    const box = new Sandbox();
    box.suite(smallCase(uncertified));
    await box.run("bless", "suite.yaml", "--reason", "first");
    await box.run("check", "suite.yaml", "--out", "out");
    for (const file of ["out/history.arrow", "baselines/test/baseline.json"]) {
      truncateSync(box.path(file), 3000);
      expect(await box.run("check", "suite.yaml", "--out", "out")).toMatchObject({
        code: 2,
        stderr: expect.stringMatching(new RegExp(`${file}.*damaged`)),
      });
      expect(readFileSync(box.path(file)).length).toBe(3000);
    }
  });
});

test("--out removes its own stale files, and never deletes or replaces anyone else's", async () => {
  const box = new Sandbox();
  box.suite([smallCase(uncertified), smallCase({ ...uncertified, id: "other" })]);
  await box.run("run", "suite.yaml", "--out", "out");
  const foreign = ["out/notes.txt", "out/cases/other/two-moment/mine.arrow", "precious.txt"];
  for (const file of foreign) box.write(file, "mine");
  box.write(
    "out/.bulbcheck-files.json",
    JSON.stringify([...JSON.parse(box.read("out/.bulbcheck-files.json")), "../precious.txt", "notes.txt"]),
  );
  await box.run("run", "suite.yaml", "--out", "out", "--case", "small");
  expect(foreign.map((file) => box.read(file))).toEqual(["mine", "mine", "mine"]);
  expect(readdirSync(box.path("out/cases/other"), { recursive: true })).toEqual([
    "two-moment",
    "two-moment/mine.arrow",
  ]);

  box.write("team/index.html", "<h1>My page</h1>");
  expect(await box.run("run", "suite.yaml", "--out", "team")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("was not written by bulbcheck"),
  });
  expect(Object.keys(box.contents("team"))).toEqual(["index.html"]);
});

describe("the cache", () => {
  test("recomputes a damaged entry, and can be shared by two processes at once", async () => {
    const box = new Sandbox();
    box.suite(smallCase());
    const both = await Promise.all(["a", "b"].map((out) => box.json("run", "suite.yaml", "--out", out)));
    expect(numbersOf(both[0].summary)).toEqual(numbersOf(both[1].summary));
    const [cut, flipped] = cached(box, ".result").map((file) => box.path("cache", file));
    truncateSync(cut, 5000);
    const bytes = readFileSync(flipped);
    bytes[bytes.length >> 1] ^= 1;
    writeFileSync(flipped, bytes);
    const { summary } = await box.json("run", "suite.yaml");
    expect(summary.timings.jobs - summary.timings.cached).toBe(2);
    expect(numbersOf(summary)).toEqual(numbersOf(both[0].summary));
  });

  test("is keyed by a table's contents, and not by names", async () => {
    const box = new Sandbox();
    const hits = async (file, density, id) => {
      box.write(file, `r[km] rho\n10 ${density}\n20 1\n`);
      box.suite(smallCase({ ...uncertified, id, matter: { kind: "table", file, ye: 0.5 } }));
      return (await box.json("run", "suite.yaml")).summary.timings.cached;
    };
    expect([
      await hits("a.dat", 100, "a"),
      await hits("b.dat", 100, "b"),
      await hits("b.dat", 101, "b"),
    ]).toEqual([0, 2, 0]);
  });

  test("can be listed and pruned, and pruning touches nothing else", async () => {
    const box = new Sandbox();
    box.suite(smallCase(uncertified));
    await box.run("run", "suite.yaml");
    box.write("cache/notes.txt", "mine");
    box.mutate("physics/constants.js", "FLUX_COUPLING = ", "FLUX_COUPLING = 1 * ");
    await box.run("run", "suite.yaml");
    const entries = async () => (await box.json("cache", "list")).summary.entries;
    expect((await entries()).map(({ current }) => current)).toEqual([true, true, false, false]);
    expect((await box.run("cache", "prune", "--older-than", "1")).stdout).toMatch(
      /Removed 2 entries.*Kept 2 entries/,
    );
    await box.run("cache", "prune", "--max-size", String((1.5 * (await entries())[0].bytes) / 1e6));
    expect(await entries()).toHaveLength(1);
    await box.run("cache", "prune", "--all");
    expect(readdirSync(box.path("cache"))).toEqual(["notes.txt"]);
  });
});

test("shards split the jobs with none twice and none left, and give the same bits", async () => {
  const box = new Sandbox();
  box.suite([smallCase(), smallCase({ id: "climbs", bulb_radius_km: 10.2, reference: { angles: "auto" } })]);
  const shards = [];
  for (const i of [1, 2, 3])
    shards.push(
      JSON.parse(
        (
          await box.start(["run", "suite.yaml", "--shard", `${i}/3`, "--json"], {
            BULBCHECK_CACHE: `shard-${i}`,
          }).done
        ).stdout,
      ),
    );
  for (const i of [1, 2, 3])
    for (const [file, bytes] of Object.entries(box.contents(`shard-${i}`)))
      box.write(`cache/${file}`, Buffer.from(bytes, "base64"));
  const { summary } = await box.json("run", "suite.yaml");
  expect(Math.min(...shards.map(({ jobs }) => jobs))).toBeGreaterThan(0);
  expect([shards.reduce((sum, { jobs }) => sum + jobs, 0), summary.timings.cached]).toEqual([
    summary.timings.jobs,
    summary.timings.jobs,
  ]);
  rmSync(box.path("cache"), { recursive: true });
  expect(numbersOf((await box.json("run", "suite.yaml")).summary)).toEqual(numbersOf(summary));
});
