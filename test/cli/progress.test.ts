import { afterEach, expect, test, vi } from "vitest";
import { ProgressView } from "../../src/cli/progress.ts";

afterEach(() => vi.restoreAllMocks());

test("a short first round does not hide a long second one, and lesser rounds pass in silence", () => {
  const lines = [];
  vi.spyOn(process.stderr, "write").mockImplementation((text) => lines.push(text));
  const view = new ProgressView();
  for (const [jobs, estimatedS] of [
    [1, 0.01],
    [2, 1],
    [60, 40],
    [5, 10],
  ])
    view.onEvent({ type: "plan", jobs, cached: 0, estimatedS });
  expect(lines).toEqual([
    "1 solve to do, estimated at 0.01 s. More may follow.\n",
    "60 more solves to do, estimated at 40 s.\n",
  ]);
});
