import { expect, test } from "vitest";
import { blocks } from "../pages.ts";
import { Sandbox, smallCase, uncertified } from "../sandbox.ts";

test("the manual's command merges shards that hold compiled closures and Slurm's logs, and leaves nothing to solve", async () => {
  const box = new Sandbox();
  box.suite(smallCase(uncertified));
  for (const i of [1, 2]) {
    await box.start(["run", "suite.yaml", "--shard", `${i}/2`], { BULBCHECK_CACHE: `part-${i}` }).done;
    for (const folder of ["builds", "slurm"]) box.write(`part-${i}/${folder}/any`, "");
  }
  const [merge] = /^mkdir merged.*/m.exec(blocks("docs/reference/clusters.md", "sh").join("\n"));
  expect(await box.spawn("sh", ["-c", merge]).done).toMatchObject({ code: 0, stderr: "" });
  const { stdout } = await box.start(["run", "suite.yaml", "--json"], { BULBCHECK_CACHE: "merged" }).done;
  expect(JSON.parse(stdout).timings).toMatchObject({ jobs: 2, cached: 2 });
});
