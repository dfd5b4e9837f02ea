import { describe, expect, test } from "vitest";
import { cashKarp } from "../../src/numerics/cash-karp.ts";
import { ExplicitStepper } from "../../src/numerics/explicit-stepper.ts";
import { ImexStepper } from "../../src/numerics/imex-stepper.ts";
import { kennedyCarpenter } from "../../src/numerics/kennedy-carpenter.ts";
import { midpoint } from "../../src/numerics/midpoint.ts";
import { sixStageImex } from "../../src/numerics/six-stage-imex.ts";
import { advance } from "../../src/numerics/step-control.ts";
import { Workspace } from "../../src/numerics/workspace.ts";

// z' = (1 / (1 + r) + i r + i |z|^2) z is nonlinear and depends on r. The turn at the rate r plays the stiff part.
const equations = {
  slope(r, [x, y], out) {
    const turn = r + x * x + y * y;
    out.set([x / (1 + r) - turn * y, y / (1 + r) + turn * x]);
  },
  solveStiff(r, weight, state, stiff) {
    const [x, y] = state;
    const c = weight * r;
    state.set([(x - c * y) / (1 + c * c), (y + c * x) / (1 + c * c)]);
    stiff.set([-r * state[1], r * state[0]]);
  },
  errorRatio: (error) => Math.hypot(...error),
};

function errorAt(r, [x, y]) {
  const phase = (r * r) / 2 + ((1 + r) ** 3 - 1) / 3;
  return Math.hypot(x - (1 + r) * Math.cos(phase), y - (1 + r) * Math.sin(phase));
}

function started(tableau, system = equations) {
  const stepper = new ("implicit" in tableau ? ImexStepper : ExplicitStepper)(
    tableau,
    system,
    new Workspace(2, 30),
  );
  stepper.state.set([1, 0]);
  return stepper;
}

function integrate(tableau, steps) {
  const stepper = started(tableau);
  let [inside, estimate] = [0, 0];
  for (let i = 0; i < steps; i++) {
    estimate = stepper.attempt(i / steps, 1 / steps);
    inside = errorAt((i + 0.37) / steps, stepper.interpolate(0.37));
    stepper.accept();
  }
  return { end: errorAt(1, stepper.state), inside, estimate };
}

describe.each([cashKarp, midpoint, kennedyCarpenter, sixStageImex])("$name", (tableau) => {
  const [coarse, fine] = [128, 256].map((steps) => integrate(tableau, steps));

  test.each(["end", "inside", "estimate"])("has its declared order, measured by its error: %s", (where) => {
    expect(Math.abs(Math.log2(coarse[where] / fine[where]) - tableau.order)).toBeLessThan(0.15);
  });
});

describe("step control", () => {
  const cursor = () => ({ position: 1e-9, step: 1e-3, steps: 0 });
  const failure = (system, maxSteps = 1e5) => {
    try {
      advance(started(cashKarp, system), cursor(), 2, maxSteps, () => {});
    } catch (error) {
      return error;
    }
  };
  const tight = { ...equations, errorRatio: (error) => Math.hypot(...error) / 1e-9 };

  test("lands on the end, within the tolerance times the steps", () => {
    const [stepper, at] = [started(cashKarp, tight), cursor()];
    advance(stepper, at, 1, 1e5, () => {});
    expect(at.position).toBe(1);
    expect(errorAt(1, stepper.state)).toBeLessThan(at.steps * 1e-9);
  });

  test("names a spent budget", () => {
    expect(failure(tight, 10)).toMatchObject({
      cause: "step-budget",
      message: expect.stringContaining("max_steps"),
    });
  });

  test("names the radius at which the state stops being finite", () => {
    const found = failure({ ...tight, slope: (r, _, out) => out.fill(r > 0.5 ? Number.NaN : 1) });
    expect(found.cause).toBe("not-finite");
    expect(found.position).toBeCloseTo(0.5, 9);
  });

  test("names the radius of a pole, where the step underflows", () => {
    const found = failure({ ...tight, slope: (_, [x], out) => out.set([x * x, 0]) }, 1e7);
    expect(found.cause).toBe("step-underflow");
    expect(found.position).toBeCloseTo(1, 6);
  });
});
