import { expect, test } from "vitest";
import { Progress } from "../../src/run/progress.ts";

/** A solve from 0 to 100 km that is estimated at 10 s. */
const job = (key, closure = undefined) => ({
  key,
  label: key,
  solver: closure ? "moments" : "multi-angle",
  ...(closure && { closure: { name: closure, sourceHash: "abc" } }),
  estimate: { seconds: 10, milestones: Array.from({ length: 50 }, (_, i) => 2 * i + 1) },
});

/** The last event of `seconds` in which the first jobs are at these radii. */
function after(seconds, jobs, ...radii) {
  let [now, last] = [0, undefined];
  const onEvent = (event) => {
    last = event;
  };
  const progress = new Progress(jobs, { onEvent }, () => now);
  for (; now <= seconds; now += 0.25) progress.report(radii.map((radius, i) => [jobs[i], radius(now)]));
  return last;
}

test("a solve that crawls beside a fast one sets the time left, before its first milestone", () => {
  const { remainingS } = after(
    5,
    [job("a"), job("b", "mine")],
    (t) => 10 * t,
    (t) => t / 100,
  );
  expect(remainingS).toBeCloseTo(10_000 - 5, 3);
});

test("waiting solves of a slow closure are taken to be as slow, and others are not", () => {
  const { remainingS, atLeast } = after(5, [job("a", "mine"), job("b", "mine"), job("c")], (t) => t);
  expect(remainingS).toBeCloseTo(95 + 100 + 10, 6);
  expect(atLeast).toBe(false);
});

test("a solve that slows down is judged by its recent pace", () => {
  const { remainingS } = after(12, [job("a")], (t) => Math.min(10 * t, 50 + (t - 5) / 10));
  expect(remainingS).toBeCloseTo(493, 6);
});

test("a solve that resumes from a checkpoint gets no credit for speed", () => {
  expect(after(5, [job("a")], (t) => 80 + t).remainingS).toBeCloseTo(15, 6);
});

test("nothing is promised of a solve that stands still, is silent for too long, or is not yet measured", () => {
  expect(after(5, [job("a")], () => 3).remainingS).toBeNull();
  expect(after(0, [job("a")], () => 3).remainingS).toBeNull();
  expect(
    after(
      30,
      [job("a"), job("b", "mine")],
      (t) => t,
      () => Number.NaN,
    ).remainingS,
  ).toBeNull();
});

test("the time is a lower limit while a user's closure has not begun", () => {
  expect(after(5, [job("a"), job("b", "mine")], (t) => 10 * t).atLeast).toBe(true);
});

test("the start-up of a tiny solve is not taken for the pace of its closure", () => {
  const tiny = { ...job("tiny", "mine"), estimate: { seconds: 0.002, milestones: [] } };
  const [own, events] = [job("a", "mine"), []];
  const progress = new Progress([tiny, own], { onEvent: (event) => events.push(event) }, () => 1);
  progress.finish(tiny, { seconds: 0.4 });
  progress.report([[own, Number.NaN]]);
  expect(events.at(-1).remainingS).toBeNull();
});
