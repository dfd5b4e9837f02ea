import { existsSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import { packagePath } from "../../src/package-root.ts";
import { leftovers, SCATTER, script, tinyCase, WRITE_TABLE, writeLinger } from "../programs.ts";
import { Sandbox, until } from "../sandbox.ts";

const RUN = ["run", "suite.yaml", "--threads", "1"];

describe.runIf(process.platform === "linux")("a command that scatters processes", () => {
  /** On TERM it takes a moment, writes a whole table, and exits with 0. */
  function scattering(more = {}, last = "touch ready; wait") {
    const box = new Sandbox();
    box.env.BULBCHECK_GRACE_S = "1";
    writeLinger(box);
    script(
      box,
      "code",
      `finish() { sleep 0.1; ${WRITE_TABLE} && echo TERM >>heard; exit 0; }\ntrap 'finish "$1"' TERM\n${SCATTER}\n${last}`,
    );
    box.suite(tinyCase([{ name: "code", command: ["./code", "{out}"], depends: ["linger"], ...more }]));
    return box;
  }
  const ready = (box) => until(() => existsSync(box.path("ready")), "the command to start");

  test("leaves nothing when it ends well", async () => {
    const box = scattering({}, WRITE_TABLE);
    const { summary } = await box.json(...RUN);
    expect([summary.cases[0].solvers[1].failure ?? null, leftovers(box)]).toEqual([null, []]);
  });

  test("is given time to end after timeout_s, and what it then writes is no result", async () => {
    const box = scattering({ timeout_s: 2 });
    const { summary } = await box.json(...RUN);
    expect([summary.cases[0].solvers[1].failure.cause, box.read("heard"), leftovers(box)]).toEqual([
      "timed-out",
      "TERM\n",
      [],
    ]);
  });

  test("is stopped after timeout_s also where native code cannot be loaded, if it starts no daemon", async () => {
    const box = scattering({ timeout_s: 2 });
    box.write("code", box.read("code").replace("env -i setsid -f ./linger", "./linger &"));
    box.env.NODE_OPTIONS = "--no-addons";
    const { summary } = await box.json(...RUN);
    expect([summary.cases[0].solvers[1].failure.cause, leftovers(box)]).toEqual(["timed-out", []]);
  });

  test.each([
    ["SIGINT", 130],
    ["SIGTERM", 143],
  ])("is gone by the time that bulbcheck has answered %s, and is not cached", async (signal, exitCode) => {
    const box = scattering();
    const { child, done } = box.start(RUN);
    await ready(box);
    child.kill(signal);
    expect([(await done).code, box.read("heard"), leftovers(box)]).toEqual([exitCode, "TERM\n", []]);
    expect((await box.run("cache", "list")).stdout).not.toContain("small: code");
  });

  test("is stopped in the same way after bulbcheck is killed outright", async () => {
    const box = scattering();
    const { child } = box.start(RUN);
    await ready(box);
    child.kill("SIGKILL");
    await until(() => !leftovers(box).length, "the watcher to clear up");
    expect(box.read("heard")).toBe("TERM\n");
  });

  test("gets TERM only once if bulbcheck dies while it waits, since a second makes mpirun give up", async () => {
    const box = scattering(
      {},
      "trap 'echo TERM >>heard' TERM; touch ready; while :; do sleep 0.02; done 2>/dev/null",
    );
    const { child } = box.start(RUN);
    await ready(box);
    child.kill("SIGINT");
    await until(() => existsSync(box.path("heard")), "the first TERM");
    child.kill("SIGKILL");
    await until(() => !leftovers(box).length, "the watcher to clear up");
    expect(box.read("heard")).toBe("TERM\n");
  });

  test("is stopped when a thread that called the library is ended", async () => {
    const box = scattering();
    const library = JSON.stringify(pathToFileURL(packagePath("dist/index.js")));
    box.write(
      "thread.mjs",
      `const { loadSuite, runSuite } = await import(${library});\nawait runSuite(await loadSuite("suite.yaml"), { threads: 1 });`,
    );
    box.write(
      "main.cjs",
      `const thread = new (require("worker_threads").Worker)("./thread.mjs");
process.on("SIGUSR2", () => thread.terminate());
setInterval(() => {}, 1000);`,
    );
    const { child } = box.spawn(process.execPath, ["main.cjs"]);
    await ready(box);
    child.kill("SIGUSR2");
    await until(() => !leftovers(box).length, "the watcher to clear up");
    expect([box.read("heard"), child.exitCode]).toEqual(["TERM\n", null]);
    child.kill();
  });
});

describe("a command's result is cached", () => {
  function counting(body = "") {
    const box = new Sandbox();
    box.env.PATH = `${box.path("bin")}:${process.env.PATH}`;
    box.write("input", "");
    box.write("run.par", "a");
    script(box, "bin/code", `echo >>runs\n${body}\n${WRITE_TABLE}`);
    box.suite(
      tinyCase([
        { name: "code", command: ["nice", "code", "{out}", "--config=run.par"], depends: ["input"] },
      ]),
    );
    const runs = async () => {
      box.write("runs", "");
      const { stderr } = await box.run(...RUN);
      return { count: box.read("runs").length, stderr };
    };
    return { box, runs };
  }

  test("until the program on the PATH, a file in an option or the table reader changes", async () => {
    const { box, runs } = counting();
    const counts = [];
    for (const change of [
      () => {},
      () => {},
      () => box.write("run.par", "b"),
      () => box.write("bin/code", `${box.read("bin/code")}true\n`),
      () => box.mutate("tables/units.js", /$/, "// Edited.\n"),
      () => {},
    ]) {
      change();
      counts.push((await runs()).count);
    }
    expect(counts).toEqual([1, 0, 1, 1, 1, 0]);
  });

  test("only if nothing changed while it ran", async () => {
    const { box, runs } = counting("echo b >run.par");
    expect((await runs()).stderr).toMatch(/small: code is not cached, because \S+run.par changed/);
    box.write("run.par", "a");
    expect((await runs()).count).toBe(1);
  });
});
