// Relaxation, dQ/dt = rate (Q_mixed - Q), against rules whose end is known analytically.
import { expect, test } from "vitest";
import { relax } from "../../src/testbeds/box/solving/relax.ts";

/** Only two numbers of these states move: x is N of nue, and y is its F. The largest density is 1e33. */
const UNIT = 1e33;
const stateOf = (x, y) => ({
  N: [
    [x * UNIT, UNIT],
    [UNIT, UNIT],
  ],
  F: [
    [y * UNIT, 0],
    [0, 0],
  ],
});
const placeOf = ({ N, F }) => [N[0][0] / UNIT, F[0][0] / UNIT];

/** `rule` gives the target and perhaps a rate, or words for a fault. */
function endOf(rule, x, y = 0) {
  const answer = (state) => {
    const late = rule(...placeOf(state));
    return typeof late === "string" ? late : { ...stateOf(late[0], late[1]), rate: late[2] };
  };
  const [found] = relax([stateOf(x, y)], (states) => states.map(answer));
  return found.trouble ?? { place: placeOf(found.end), bar: found.barCm3 / UNIT };
}

function expectEnd({ place, bar }, truth, widest = 0.005) {
  for (const [i, value] of truth.entries()) expect(Math.abs(place[i] - value)).toBeLessThanOrEqual(bar);
  expect(bar).toBeLessThan(widest);
}

test("a fixed target is reached, in double and in single precision", () => {
  expectEnd(
    endOf(() => [0.5, 0.1], 0.9),
    [0.5, 0.1],
  );
  const noisy = (x) => [Math.fround(0.5) + 3e-6 * Math.sin(1e9 * x), Math.fround(0.1)];
  expectEnd(endOf(noisy, 0.9), [0.5, 0.1]);
});

test("x' = -x and y' = x^2 end at half the first target's y, whatever a positive rate is", () => {
  const [plain, ...others] = [() => undefined, () => 1e-3, (x) => 1e11 * (1 + x)].map((rate) =>
    endOf((x, y) => [0, y + x * x, rate(x)], 0.8),
  );
  expectEnd(plain, [0, 0.32]);
  expect(others).toEqual([plain, plain]);
});

test.each([
  ["its target jumps back to the state", (edge) => (x, y) => (x > edge ? [0, y + x * x] : [x, y])],
  ["its rate falls to 0", (edge) => (x, y) => [0, y + x * x, Math.max(0, x - edge)]],
])("a rule stops where %s", (_, ruleTo) => {
  for (let edge = 0.01; edge < 0.8; edge += 0.013)
    expectEnd(endOf(ruleTo(edge), 0.8), [edge, (0.64 - edge * edge) / 2]);
});

test("a target that jumps on the way is followed", () => {
  // y falls as x does up to the edge, and rises twice as fast beyond it.
  for (let edge = 0.01; edge < 0.8; edge += 0.013) {
    const end = endOf((x, y) => [0, y + (x > edge ? -x / 2 : x / 2)], 0.8);
    expectEnd(end, [0, edge - 0.4], 0.02);
  }
});

test("a path that is pushed onto a jump from both sides slides along it", () => {
  // Both sides push y towards 0, and x falls until the rate stops it at 0.3.
  const rule = (x, y) => [x - (y > 0 ? 0.2 : 0.1), y - (y > 0 ? 0.01 : -0.01), Math.max(0, x - 0.3)];
  expectEnd(endOf(rule, 0.4, 0.001), [0.3, 0], 0.02);
});

test("x' = -x^2 nears its end as 1/t, and the bar holds what is left", () => {
  expectEnd(
    endOf((x, y) => [x - x * x, y], 0.8),
    [0, 0],
    0.01,
  );
});

test("a state that is left alone costs one call, and has no error", () => {
  let calls = 0;
  const starts = [stateOf(0.3, 0.1), stateOf(0.7, 0)];
  const ends = relax(starts, (states) => {
    calls++;
    return states;
  });
  expect([ends, calls]).toEqual([starts.map((end) => ({ end, barCm3: 0 })), 1]);
});

test("a path that has no end gives no number", () => {
  expect(endOf((x, y) => [x - y, y + x - 0.5], 0.8)).toContain("still moving");
  expect(endOf((x, y) => [x > 0.5 ? 0 : 1, y + 0.1 * (1 - y)], 0.8)).toContain("still moving");
  expect(endOf((x) => (x < 0.6 ? "returned NaN" : [0.5, 0]), 0.8)).toBe("it returned NaN on the way");
});

test("a fault that only a long step meets is no fault of the path", () => {
  const rule = (x, y) => (x < 0.5 ? "returned NaN" : [x - 20 * (x - 0.501), y]);
  expectEnd(endOf(rule, 0.8), [0.501, 0]);
});
