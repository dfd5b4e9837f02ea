import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { leftovers, pidsIn, script, tinyCase, untilStarted, writeLinger } from "../programs.ts";
import { until } from "../sandbox.ts";
import { inWindow, workshop } from "./workshop.ts";

const RUN = ["run", "suite.yaml", "--threads", "1"];

test("Open MPI's ranks are told to end, and mpirun clears its own files", async () => {
  const box = workshop({ "tmp/keep": "" });
  box.env.TMPDIR = box.path("tmp");
  // As soon as one rank ends, mpirun kills the rest. So each waits until both have heard.
  const onTerm = "echo $$ >>heard; until [ $(sort -u heard | wc -l) = 2 ]; do sleep 0.02; done; exit";
  script(box, "rank", `trap '${onTerm}' TERM; echo $$ >>pids; sleep 300 & wait`);
  const command = ["mpirun", "--allow-run-as-root", "--oversubscribe", "-n", "2", "./rank", "{out}"];
  box.suite(tinyCase([{ name: "code", command }]));
  const { child, done } = box.start(RUN);
  await untilStarted(box, 2);
  child.kill("SIGINT");
  expect([(await done).code, leftovers(box)]).toEqual([130, []]);
  // A rank may hear it twice, since mpirun passes on the signal that it gets itself.
  expect(new Set(box.read("heard").match(/\d+/g))).toEqual(new Set(pidsIn(box)));
  expect(Object.keys(box.contents("tmp"))).toEqual(["keep"]);
});

test.each([
  ["ends well", "pass"],
  ["crashes", "os.kill(os.getpid(), 11)"],
])("a daemon of a Python closure that %s does not outlast it", async (_, then) => {
  const head = `import os, time
def start():
    if not os.path.exists("pids"):
        os.system("setsid -f ./linger >/dev/null 2>&1")
    while not os.path.exists("pids"):
        time.sleep(0.02)
    ${then}`;
  const box = workshop({ "a.py": inWindow.py("start()", head) });
  writeLinger(box);
  box.suite(tinyCase([], ["a.py"]));
  await box.run(...RUN);
  expect([pidsIn(box).length, leftovers(box)]).toEqual([1, []]);
});

test("Ctrl-C during a build stops the compiler with TERM, and leaves no folder", async () => {
  const box = workshop({ "a.c": inWindow.c("") });
  writeLinger(box);
  box.env.CC = JSON.stringify(
    script(
      box,
      "slow-cc",
      `[ "$1" != --version ] || exec cc --version
cd "$(dirname "$0")"; trap 'touch heard; exit 1' TERM; timeout 300 ./linger & wait`,
    ),
  );
  box.suite(tinyCase([], ["a.c"]));
  const { child } = box.start(RUN);
  await untilStarted(box, 1);
  child.kill("SIGINT");
  await until(() => !leftovers(box).length && existsSync(box.path("heard")), "the watcher to clear up");
});
