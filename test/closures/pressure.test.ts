import { describe, expect, test, vi } from "vitest";
import { add, dot, pressureClosure, scale } from "../../src/closures/api.ts";
import { builtInClosures, builtInPressureClosures } from "../../src/closures/built-in/index.ts";
import { checkPressureProperties } from "../../src/closures/pressure-properties.ts";
import { failureOf as storedFailure } from "../../src/failure.ts";
import { blankField, matrixAt, norm, numbersOf } from "../../src/physics/flavour.ts";
import { mapClosure, summarizeMap } from "../../src/testbeds/bulb/closures/closure-map.ts";
import { Inversion } from "../../src/testbeds/bulb/closures/inversion.ts";
import { PressureJacobian } from "../../src/testbeds/bulb/closures/pressure-jacobian.ts";
import { TestBench } from "../../src/testbeds/bulb/closures/test-bench.ts";
import { momentsAt } from "../../src/testbeds/bulb/solution.ts";
import { apart, far, moments, multiAngle, small, vary } from "../cases.ts";

const closureOf = (pressure) => pressureClosure({ name: "mine", pressure });
const chiOf = (name) => (fluxFactor) => builtInClosures.get(name).rule({ fluxFactor }, {});
const ofChi = (chi) => closureOf(({ E, F }) => scale(chi(Math.abs(F.trace / E.trace)), E));
const kershaw = chiOf("kershaw");
const failureOf = (solve) => {
  try {
    solve();
  } catch (error) {
    return storedFailure(error, ["radius_km", "energy_MeV"]);
  }
};
/** Flavour turns at once, and it is too short for rounding to grow. */
const lively = vary(small, {
  mixing: { ...small.mixing, theta_rad: 0.4 },
  radii: { start_km: 20, end_km: 22, samples: 11 },
  energies: { points: 4 },
});

/** F E^-1 F, the pressure of one beam in each eigenstate. A pure E is inverted on its own state. */
const beams = ({ E, F }) => {
  const determinant = (E.trace ** 2 - dot(E, E)) / 4;
  const pure = Math.abs(determinant) < 1e-12;
  const inverse = pure
    ? scale(E.trace ** -2, E)
    : { ...scale(-1 / determinant, E), trace: E.trace / determinant };
  // F G F = tr(F G) F - det(F) adj(G)
  const adjugate = { ...scale(-1, inverse), trace: inverse.trace };
  const traceOfProduct = (F.trace * inverse.trace + dot(F, inverse)) / 2;
  return add(scale(traceOfProduct, F), scale((dot(F, F) - F.trace ** 2) / 4, adjugate));
};
const matrixKershaw = (mode) => add(scale(1 / 3, mode.E), scale(2 / 3, beams(mode)));

test("a Jacobian times its inverse is the identity", () => {
  const jacobian = new PressureJacobian();
  jacobian.matrix.set(jacobian.matrix.map((_, i) => Math.sin(i * i + 1)));
  jacobian.invert();
  const { matrix, inverse } = jacobian;
  const product = matrix.map((_, i) =>
    [0, 1, 2, 3].reduce((sum, k) => sum + matrix[i - (i % 4) + k] * inverse[4 * k + (i % 4)], 0),
  );
  expect(
    apart(
      product,
      matrix.map((_, i) => Number(i % 5 === 0)),
    ),
  ).toBeLessThan(1e-14 * jacobian.gain);
});

describe("in the bulb", () => {
  test.each([
    ["minerbo", 0],
    ["levermore", [1, 0, 2, 0]],
  ])("%s written as a pressure closure is its scalar twin (beta %j)", (name, beta) => {
    const problem = vary(lively, { beta });
    const settings = { integrator: "cash-karp", method: "direct" };
    const [scalar, inverted] = [name, ofChi(chiOf(name))].map((c) => moments(problem, c, settings).solution);
    expect(inverted.steps).toBe(scalar.steps);
    expect(apart(inverted.snapshots, scalar.snapshots)).toBeLessThan(1e-10);
  });

  test("a closure with one branch, along which P/F falls, is its twin too", () => {
    const twin = { ...builtInClosures.get("minerbo"), rule: ({ fluxFactor: f }) => 0.9 + 0.05 * f };
    const settings = { integrator: "cash-karp", method: "direct" };
    const [scalar, inverted] = [twin, ofChi((f) => 0.9 + 0.05 * f)].map(
      (closure) => moments(lively, closure, settings).solution,
    );
    expect(apart(inverted.snapshots, scalar.snapshots)).toBeLessThan(1e-10);
  });

  test("the probe finds the inward beam of an inverted closure, and a root takes few calls", () => {
    const stiff = vary(far, { radii: { start_km: 110, end_km: 125, samples: 11 }, energies: { points: 6 } });
    const own = ofChi(chiOf("minerbo"));
    let calls = 0;
    const counted = { ...own, rule: (...args) => ++calls && own.rule(...args) };
    const [scalar, inverted] = ["minerbo", counted].map(
      (c) => moments(stiff, c, { method: "direct" }).solution,
    );
    expect(inverted.implicit).toBe(true);
    expect(inverted.steps).toBeLessThan(1.5 * scalar.steps);
    expect(calls / inverted.evaluations).toBeLessThan(4);
    // Each of some thousand steps may err by 1e-7.
    expect(apart(inverted.snapshots, scalar.snapshots)).toBeLessThan(1e-4);
  });

  test.each([
    ["traced-entropy", builtInPressureClosures.get("traced-entropy")],
    ["max-entropy", builtInPressureClosures.get("max-entropy")],
  ])("%s starts from the bulb's E, and every E that is kept gives the evolved P", (_, closure) => {
    const { solution } = moments(lively, closure);
    const first = momentsAt(solution, 0);
    expect(first.E.trace[0]).toBeCloseTo(2 / (1 + Math.sqrt(3) / 2), 12);
    const { E, F, P } = momentsAt(solution, solution.snapshotKm.length - 1);
    expect(Math.abs(F.z[0] - first.F.z[0])).toBeGreaterThan(1e-4);
    const own = structuredClone(P);
    closure.rule({ modes: 8, E, F, antineutrino: Uint8Array.of(0, 0, 0, 0, 1, 1, 1, 1) }, own, {});
    for (const part of ["trace", "x", "y", "z"]) expect(apart(own[part], P[part])).toBeLessThan(1e-12);
  });

  test.each([
    ["is linear in flavour", 0, 1.5],
    ["is not", 0.02, 6],
  ])("every stage's E gives P to rounding, in few calls, for a closure that %s", (_, bend, mostCalls) => {
    const own = closureOf(({ E, F }) => {
      const f = F.trace / E.trace;
      return add(scale(kershaw(f), E), scale(0.4 * f + bend * dot(E, E), add(F, scale(-f, E))));
    });
    const { solve } = Inversion.prototype;
    const found = blankField(8);
    let [calls, roots, worst] = [0, 0, 0];
    const spy = vi.spyOn(Inversion.prototype, "solve").mockImplementation(function (F, P, E) {
      const solved = solve.call(this, F, P, E);
      own.rule({ modes: 8, E, F, antineutrino: new Uint8Array(8) }, found, {});
      worst = Math.max(worst, apart(numbersOf(found), numbersOf(P)));
      roots++;
      return solved;
    });
    moments(lively, { ...own, rule: (...args) => ++calls && own.rule(...args) });
    spy.mockRestore();
    // The noise of double precision is taken as 1e-15, and ten times that allows for the worst state.
    expect(worst).toBeLessThan(1e-14);
    expect(calls / roots).toBeLessThan(mostCalls);
  });

  test("a closure with kinks keeps its root, although smooth curves through its earlier roots lead elsewhere", () => {
    const kinked = vary(far, {
      radii: { start_km: 100, end_km: 102.2, samples: 3 },
      energies: { points: 12 },
    });
    expect(failureOf(() => moments(kinked, builtInPressureClosures.get("flavour-minerbo")))).toBeUndefined();
  });

  test("a second beam that is slow, and not inward, is taken implicitly too", () => {
    // The beams' speeds solve v^2 = slope v + chi - slope f, and are about 1 and 1/3.
    const closure = closureOf(({ E, F }) => {
      const f = F.trace / E.trace;
      return add(scale(kershaw(f), E), scale((4 * f) / 3, add(F, scale(-f, E))));
    });
    const stiff = vary(far, { radii: { start_km: 110, end_km: 110.1, samples: 3 }, energies: { points: 4 } });
    const explicit = moments(stiff, closure, { integrator: "cash-karp", tolerance: 1e-10 }).solution;
    const probed = moments(stiff, closure).solution;
    expect(probed.implicit).toBe(true);
    // The tighter tolerance accounts for a factor of 4 in the steps, and each of a hundred may err by 1e-7.
    expect(probed.steps).toBeLessThan(explicit.steps / 20);
    expect(apart(probed.snapshots, explicit.snapshots)).toBeLessThan(1e-5);
  });

  test("a closure in single precision is inverted to its own rounding", () => {
    const [exact, rounded] = [kershaw, (f) => Math.fround(kershaw(Math.fround(f)))].map((chi) => {
      const bench = new TestBench(ofChi(chi), {});
      return matrixAt(bench.energyDensity(bench.skewed(30)), 1);
    });
    expect(norm(add(exact, scale(-1, rounded)))).toBeLessThan(1e-5);
  });

  test("below the branch point it is not applicable, and applies from where its scalar twin does", () => {
    const surface = vary(small, { radii: { start_km: 10.2 } });
    // Kershaw's chi/f is least at f = 1/sqrt2, which the bulb has at 10.987 km.
    for (const closure of ["kershaw", ofChi(kershaw)]) {
      expect(failureOf(() => moments(surface, closure))).toMatchObject({
        cause: "not-applicable",
        radius_km: 10.2,
        message: expect.stringMatching(/minimum of chi.*applies from 10.99 km/),
      });
    }
  });

  test.each([
    [/trace of its P does not change/, ({ F }) => F],
    [/flavour part/, ({ E, F }) => scale((kershaw(F.trace / E.trace) * E.trace) / F.trace, F)],
    [/flavour part/, ({ E, F }) => ({ ...scale(kershaw(F.trace / E.trace), E), x: 0, y: 0 })],
  ])("a P that leaves E open is not applicable anywhere: %s", (reason, pressure) => {
    const { cause, message } = failureOf(() => moments(lively, closureOf(pressure)));
    expect([cause, message]).toEqual(["not-applicable", expect.stringMatching(reason)]);
    expect(message).not.toContain("applies from");
  });

  /** Where f has some value. With Kershaw's factor, dP/dr = (E - P)/r keeps r^2 f (1 - f^2)^(1/2) constant. */
  function kershawRadiusKm(reached) {
    const [start, end] = [(1 + Math.sqrt(3) / 2) / 2, reached].map((f) => f * Math.sqrt(1 - f * f));
    return 20 * Math.sqrt(start / end);
  }

  test("a branch that ends on the way stops the solve there", () => {
    const capped = ofChi((f) => kershaw(Math.min(f, 0.94)));
    expect(failureOf(() => moments(lively, capped))).toMatchObject({
      cause: "not-applicable",
      radius_km: expect.closeTo(kershawRadiusKm(0.94), 3),
      message: expect.stringContaining("cannot be inverted"),
    });
  });

  test.each([
    [/gave NaN for P.trace/, () => Number.NaN],
    [/threw "off the table"/, () => expect.fail("off the table")],
  ])("a closure that goes wrong on the way fails, with the radius: %s", (message, wrong) => {
    const closure = ofChi((f) => (f > 0.94 && f < 0.95 ? wrong() : kershaw(f)));
    const failure = failureOf(() => moments(lively, closure));
    expect(failure).toMatchObject({ cause: "closure", message: expect.stringMatching(message) });
    expect(failure.radius_km).toBeCloseTo(kershawRadiusKm(0.94), 1);
  });
});

describe("the closure alone", () => {
  const problem = vary(small, { radii: { start_km: 13, end_km: 16 }, energies: { points: 4 } });
  const { solution } = multiAngle(problem, 40);
  const mapOf = (closure) => mapClosure(problem, solution, closure, {});

  test("a chi(f) has its scalar twin's map", () => {
    const [scalar, inverted] = [builtInClosures.get("minerbo"), ofChi(chiOf("minerbo"))].map(mapOf);
    expect(scalar.drive.filter(Number.isFinite).length).toBeGreaterThan(400);
    expect(apart(inverted.drive, scalar.drive)).toBeLessThan(1e-9);
  });

  test("it breaks where it has no E for the reference's moments", () => {
    // The bulb's own chi(f), on moments that have not oscillated, is exact for as long as it has an answer.
    const still = { ...problem, self_interaction: false, mixing: { ...problem.mixing, theta_rad: 1e-6 } };
    const capped = ofChi((f) => chiOf("max-packing")(Math.min(f, 0.86)));
    const map = mapClosure(still, multiAngle(still, 40).solution, capped, {});
    // The bulb has f = 0.86 at 14.41 km, and snapshots are 0.05 km apart.
    expect(summarizeMap(problem, solution.snapshotKm, map).breaks_at_km).toBeCloseTo(14.45, 6);
  });

  test("one that cannot be inverted has no map", () => {
    expect(failureOf(() => mapOf(closureOf(({ F }) => F))).cause).toBe("not-applicable");
    // Kershaw's P/F is 0.943 at least, and the bulb's is below 0.9 here.
    expect(failureOf(() => mapOf(ofChi(kershaw))).message).toMatch(/the reference's P, at any radius/);
  });
});

describe("properties", () => {
  const failing = (closure) =>
    checkPressureProperties(closure, {}).flatMap(({ name, holds }) => (holds ? [] : name));

  test.each([
    ["flavour-minerbo", ["realizability", "covariance"]],
    ["traced-entropy", ["realizability"]],
    ["max-entropy", ["realizability"]],
  ])("%s lacks %j", (name, lacking) => {
    expect(failing(builtInPressureClosures.get(name))).toEqual(lacking);
  });

  test("Kershaw's closure for matrices, (E + 2 F E^-1 F) / 3, has them all", () => {
    expect(failing(closureOf(matrixKershaw))).toEqual([]);
  });

  test.each([
    ["isotropy", beams],
    ["free streaming", (mode) => add(scale(1 / 3, mode.E), scale(0.6, beams(mode)))],
    ["mirror symmetry", (mode) => add(matrixKershaw(mode), scale(0.01, mode.F))],
    ["scaling", (mode) => scale(mode.E.trace, matrixKershaw(mode))],
    ["covariance", (mode) => ({ ...matrixKershaw(mode), y: 0 })],
  ])("a closure without %s is found out", (name, pressure) => {
    expect(failing(closureOf(pressure))).toContain(name);
  });

  test("a closure that reads its neighbours is not local", () => {
    const pressures = ({ E }, P) => {
      for (const part of ["trace", "x", "y", "z"]) P[part].fill(E[part][0] / 3);
    };
    expect(failing(pressureClosure({ name: "mine", pressures }))).toContain("locality");
  });
});
