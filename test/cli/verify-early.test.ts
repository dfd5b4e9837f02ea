import { expect, test } from "vitest";
import { Sandbox, smallCase, uncertified } from "../sandbox.ts";

test("verify gives the first case's verdict before it solves a longer case", async () => {
  const box = new Sandbox();
  const radii = { start_km: 11, end_km: 12, samples: 11 };
  box.suite([smallCase({ ...uncertified, id: "brief", radii }), smallCase({ ...uncertified, id: "long" })]);
  const { code, stderr } = await box.run(
    "verify",
    "two-moment",
    "--suite",
    "suite.yaml",
    "--threads",
    "1",
    "--verbose",
  );
  expect(code, stderr).toBe(0);
  const lines = stderr.split("\n");
  const verdict = lines.findIndex((line) => line.startsWith("brief: two-moment "));
  expect(verdict).toBeGreaterThan(0);
  expect(verdict).toBeLessThan(lines.findIndex((line) => /^\[\d+\/\d+\] long/.test(line)));
  expect(lines.filter((line) => line.startsWith("long: two-moment "))).toHaveLength(1);
});
