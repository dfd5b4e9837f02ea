import { expect, test } from "vitest";
import { ExponentialStepper } from "../../src/numerics/exponential-stepper.ts";
import { Workspace } from "../../src/numerics/workspace.ts";

const exact = (r) => [Math.cos(3 * r), Math.sin(2 * r) + r];
const exactSlope = (r) => [-3 * Math.sin(3 * r), 2 * Math.cos(2 * r) + 1];
const coupling = ([a, b]) => [b * b - a, 2 * a * b];

/** Two parts that drive each other. The second is damped, and a source makes `exact` the solution. */
function integrate(rate, steps) {
  const rates = Float64Array.of(0, rate);
  const addFunction = (values, v, out) => out.set(out.map((own, i) => own + values[i] * v[i]));
  const undampedSlope = (r, y, out) =>
    out.set(
      coupling(y).map((own, i) => own - coupling(exact(r))[i] + exactSlope(r)[i] + rates[i] * exact(r)[i]),
    );
  const addDamping = (y, out) => addFunction([0, -rate], y, out);
  const errorRatio = (error) => Math.hypot(...error);
  const equations = { rates, undampedSlope, addDamping, addFunction, errorRatio };
  const stepper = new ExponentialStepper(equations, new Workspace(2, 12));
  stepper.state.set(exact(0));
  let estimate = 0;
  for (let i = 0; i < steps; i++) {
    estimate = Math.max(estimate, stepper.attempt(i / steps, 1 / steps));
    stepper.accept();
  }
  return { end: Math.hypot(...exact(1).map((own, i) => own - stepper.state[i])), estimate };
}

test.each([0, 3])(
  "with a damping of %d, the exponential method and its estimate are of fifth order",
  (rate) => {
    const [coarse, fine] = [64, 128].map((steps) => integrate(rate, steps));
    for (const where of ["end", "estimate"])
      expect(Math.abs(Math.log2(coarse[where] / fine[where]) - 5)).toBeLessThan(0.15);
  },
);

test.each([30, 300, 1e5])(
  "a damping of %d leaves it of fourth order at least, and its estimate above its error",
  (rate) => {
    const [coarse, fine] = [16, 32].map((steps) => integrate(rate, steps));
    expect(Math.log2(coarse.end / fine.end)).toBeGreaterThan(3.85);
    expect(fine.end).toBeLessThan(32 * fine.estimate);
  },
);
