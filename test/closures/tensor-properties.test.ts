// Each fault is planted in a sound closure, and must be found by its own check.
import { expect, test } from "vitest";
import { add, pressureClosure, scale } from "../../src/closures/api.ts";
import { builtInPressureClosures } from "../../src/closures/built-in/index.ts";
import { answersAlike, CallSample } from "../../src/closures/call-sample.ts";
import { pressureForm } from "../../src/closures/forms/pressure.ts";
import { closureNoise } from "../../src/closures/precision.ts";
import { pressureBehaviour } from "../../src/closures/pressure-behaviour.ts";
import { checkPressureProperties, nonLocality } from "../../src/closures/pressure-properties.ts";
import { pairedStates, SPHERE } from "../../src/closures/pressure-states.ts";
import { tensorsOf } from "../../src/closures/tensor-batch.ts";
import { PARTS } from "../../src/physics/flavour.ts";
import { cross3, dot3, SPACE } from "../../src/physics/space.ts";

const delta = (i, j) => Number(i === j);
const fluxOf = ({ E, F }, part = "trace") => F.map((flux) => flux[part] / E.trace);

/** Kershaw's tensor, with a further multiple of E that is given f, i, j and the mode. */
const kershaw =
  (extra = () => 0) =>
  (mode) => {
    const f = fluxOf(mode);
    const shape = (i, j) => ((1 - dot3(f, f)) / 3) * delta(i, j) + f[i] * f[j] + extra(f, i, j, mode);
    return SPACE.map((i) => SPACE.map((j) => scale(shape(i, j), mode.E)));
  };
const closureOf = (pressure3d, more = {}) => pressureClosure({ name: "planted", pressure3d, ...more });

const results = (closure) => checkPressureProperties(closure, {});
const defects = (closure) => results(closure).flatMap(({ name, kind }) => (kind === "defect" ? name : []));
const resultOf = (closure, name) => results(closure).find((own) => own.name === name);

/** It is 0 with no flux and in a beam. */
const bump = (f) => dot3(f, f) * (1 - dot3(f, f));
/** A vector that no change of flavour basis alters, and that lies along f if the flavours have one shape. */
const alongE = ({ E, F }) => F.map((flux) => (flux.x * E.x + flux.y * E.y + flux.z * E.z) / E.trace ** 2);
const axial = (mode) => cross3(fluxOf(mode), alongE(mode));
const traceless = (f, i, j) => f[i] * f[j] - (delta(i, j) * dot3(f, f)) / 3;

test.each([
  ["no fault", () => 0, []],
  ["a preferred axis", (f, i, j) => bump(f) * delta(i, j) * (i === 2 ? 2 : -1), ["rotations", "reflections"]],
  [
    "the axes of a grid",
    (f, i, j) => (1 - dot3(f, f)) * delta(i, j) * traceless(f, i, j),
    ["rotations", "reflections"],
  ],
  ["a handed term", (f, i, j, mode) => f[i] * axial(mode)[j] + f[j] * axial(mode)[i], ["reflections"]],
  [
    "half of a symmetric term",
    (f, i, j, mode) => f[i] * alongE(mode)[j] - f[j] * alongE(mode)[i],
    ["symmetry"],
  ],
  ["a wrong isotropic part", (f, i, j) => bump(f) * delta(i, j), ["P_ii = E"]],
  ["pressure across a beam", (f, i, j) => -0.1 * traceless(f, i, j), ["free streaming"]],
  [
    "a number that is not a ratio",
    (f, i, j, { E }) => (E.trace - 1) * bump(f) * traceless(f, i, j),
    ["scaling"],
  ],
  ["a preferred flavour", (f, i, j, { E }) => (E.z / E.trace) * bump(f) * traceless(f, i, j), ["covariance"]],
])("%s", (_, extra, wanted) => {
  expect(defects(closureOf(kershaw(extra)))).toEqual(wanted);
});

test("a shear with no flux is found", () => {
  expect(defects(closureOf(kershaw((f, i, j) => 0.1 * (1 - dot3(f, f)) * (1 - delta(i, j)))))).toContain(
    "isotropy",
  );
});

test("P_ii = E is a limit if it fails only where the flavours' shapes differ, or by little", () => {
  const unlike = closureOf(kershaw((_, i, j, mode) => 100 * delta(i, j) * dot3(axial(mode), axial(mode))));
  expect(resultOf(unlike, "P_ii = E")).toMatchObject({
    kind: "limit",
    scope: "only where all species have one shape",
  });
  const fit = closureOf(kershaw((f, i, j) => 1e-3 * bump(f) * delta(i, j)));
  expect(resultOf(fit, "P_ii = E")).toMatchObject({ holds: false, kind: "limit" });
});

test("realizability looks across the flux as well as along it", () => {
  // Along the flux this is Kershaw's own P, which is realizable where the flavours have one shape.
  const across = closureOf(
    kershaw((f, i, j) => -2 * (1 - dot3(f, f)) * (dot3(f, f) * delta(i, j) - f[i] * f[j])),
  );
  const { kind, counter_example: example } = resultOf(across, "realizability");
  const direction = /^along \((.*?)\)/.exec(example)[1].split(", ").map(Number);
  expect([kind, Math.abs(dot3(direction, SPHERE[0])) < 0.9]).toEqual(["limit", true]);
});

test("a realizable tensor passes", () => {
  // Kershaw's closure for matrices is F_i E^-1 F_j, symmetrised, with what is left of E shared among the directions.
  const matrix = ({ trace, x, y, z }) =>
    [
      [trace + z, 0],
      [x, -y],
      [x, y],
      [trace - z, 0],
    ].map((own) => own.map((part) => part / 2));
  const times = (a, b) =>
    [0, 1, 2, 3].map((k) =>
      [0, 1].reduce(
        ([re, im], l) => {
          const [p, q] = [a[(k & 2) + l], b[2 * l + (k & 1)]];
          return [re + p[0] * q[0] - p[1] * q[1], im + p[0] * q[1] + p[1] * q[0]];
        },
        [0, 0],
      ),
    );
  const hermitian = ([ee, ex, xe, xx]) => ({
    trace: ee[0] + xx[0],
    x: ex[0] + xe[0],
    y: xe[1] - ex[1],
    z: ee[0] - xx[0],
  });
  const closure = closureOf(({ E, F }) => {
    const inverse = scale(4 / (E.trace ** 2 - E.x ** 2 - E.y ** 2 - E.z ** 2), {
      ...scale(-1, E),
      trace: E.trace,
    });
    const Q = F.map((a) => F.map((b) => hermitian(times(times(matrix(a), matrix(inverse)), matrix(b)))));
    const rest = add(E, scale(-1, SPACE.map((i) => Q[i][i]).reduce(add)));
    return Q.map((row, i) => row.map((entry, j) => add(entry, scale(delta(i, j) / 3, rest))));
  });
  expect(resultOf(closure, "realizability").holds).toBe(true);
});

test("a closure that sees its partner has that turned too, and must treat the helicities alike", () => {
  const ofPartner = (weigh) =>
    closureOf(
      kershaw(
        (f, i, j, mode) =>
          weigh(mode) * bump(f) * traceless(fluxOf({ E: mode.partnerE, F: mode.partnerF }), i, j),
      ),
      { partner: true },
    );
  expect(defects(ofPartner(() => 1))).toEqual([]);
  expect(defects(ofPartner(({ antineutrino }) => (antineutrino ? 1 : 2)))).toEqual(["helicity symmetry"]);
});

test.each([
  ["traced-entropy", []],
  ["max-entropy", []],
  ["flavour-minerbo", ["covariance"]],
])("%s has the defects that it has on the axis", (name, wanted) => {
  expect(defects(builtInPressureClosures.get(name))).toEqual(wanted);
});

const { rule, tensor } = builtInPressureClosures.get("traced-entropy");
/** A closure that is sound on the axis, and has its P_xy changed. */
const withShear = (change) =>
  pressureClosure({
    name: "sheared",
    pressures: rule,
    pressures3d(field, P) {
      tensor(field, P);
      for (const entry of [P[0][1], P[1][0]])
        for (const part of PARTS) entry[part].set(entry[part].map(change));
    },
  });

test("a P_xy that depends on another mode is refused", () => {
  const mixed = withShear((value, _, all) => value + 0.1 * all[0]);
  expect(nonLocality(mixed, {})).toMatch(/mixes up the modes.*P_xy/);
  expect(defects(mixed)).toContain("locality");
  expect(
    nonLocality(
      withShear((value) => value),
      {},
    ),
  ).toBeUndefined();
});

test("single precision in P_xy alone is measured, and is no defect", () => {
  const single = withShear(Math.fround);
  expect(closureNoise(single, {})).toBeGreaterThan(1e-9);
  expect(
    closureNoise(
      withShear((value) => value),
      {},
    ),
  ).toBeLessThan(1e-13);
  expect(defects(single)).toEqual([]);
});

test("an edit to P_xy alone changes the hash, and the answers to recorded calls", () => {
  const [before, after] = [1, 1 + 1e-8].map((by) => withShear((value) => by * value));
  expect(pressureBehaviour(after)).not.toBe(pressureBehaviour(before));
  const sample = new CallSample();
  tensorsOf(pressureForm.rule.recording(before, sample), {}, pairedStates(SPHERE));
  expect([before, after].map((closure) => answersAlike(sample.calls, closure, {}, () => {}))).toEqual([
    true,
    false,
  ]);
});
