import { expect, test } from "vitest";
import { msw, numbersOf, Sandbox, smallCase } from "../sandbox.ts";

test("a run has the same numbers for any count of threads", async () => {
  const box = new Sandbox();
  box.suite([smallCase({ closures: ["one-moment", "two-moment"] }), msw]);
  const numbersOn = async (threads) =>
    numbersOf((await box.json("run", "suite.yaml", "--no-cache", "--threads", threads)).summary);
  const alone = await numbersOn("1");
  for (const threads of ["2", "3"]) expect(await numbersOn(threads)).toEqual(alone);
});
