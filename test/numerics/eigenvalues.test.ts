import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { eigenvalues } from "../../src/numerics/eigenvalues/eigenvalues.ts";
import { Sensitivity } from "../../src/numerics/eigenvalues/sensitivity.ts";

const list = (count, entry) => Array.from({ length: count }, (_, k) => entry(k));
const times = ([a, b], [c, d]) => [a * c - b * d, a * d + b * c];
const sum = (terms) => terms.reduce(([a, b], [c, d]) => [a + c, b + d], [0, 0]);
const apart = ([a, b], [c, d]) => Math.hypot(a - c, b - d);

/** Each entry is [re, im]. A real matrix loses the second. */
function spectrum(rows, complex, mostSweeps = undefined) {
  const part = (k) => Float64Array.from(rows.flat(), (entry) => entry[k]);
  const found = eigenvalues(
    { size: rows.length, re: part(0), im: complex ? part(1) : undefined },
    mostSweeps,
  );
  return found && list(rows.length, (k) => [found.re[k], found.im[k]]);
}

/** The furthest that a known eigenvalue is from its match. Each found one is matched once. */
function missOf(found, known) {
  const left = [...found];
  return Math.max(
    ...known.map((value) => apart(value, left.sort((a, b) => apart(b, value) - apart(a, value)).pop())),
  );
}

/** The matrix in another basis, by a reflection that fills every entry. */
function disguised(rows) {
  const w = list(rows.length, (k) => Math.sin(1 + k * k));
  const mirror = w.map((x, i) => w.map((y, j) => [Number(i === j) - (2 * x * y) / Math.hypot(...w) ** 2, 0]));
  return product(mirror, product(rows, mirror));
}

function product(a, b) {
  return a.map((row) => row.map((_, j) => sum(row.map((entry, k) => times(entry, b[k][j])))));
}

describe.each([
  ["real", false, [1, 0]],
  ["complex", true, [0.6, 0.8]],
])("a %s matrix", (_, complex, phase) => {
  const matrix = (size, entry) =>
    list(size, (i) => list(size, (j) => times(phase, [Number(entry(i, j)), 0])));
  const miss = (rows, known) =>
    missOf(
      spectrum(rows, complex),
      list(rows.length, (k) => times(phase, known(k))),
    );

  test.each([1, 2, 3, 4, 7, 32])("that permutes %i axes in a cycle has the roots of 1", (n) => {
    const root = (k) => [Math.cos((2 * Math.PI * k) / n), Math.sin((2 * Math.PI * k) / n)];
    expect(
      miss(
        matrix(n, (i, j) => i === (j + 1) % n),
        root,
      ),
    ).toBeLessThan(1e-13);
  });

  test.each([1e-200, 1, 1e200])(
    "of central differences times %d, with a zero diagonal, has 2i cos(k pi / (n + 1))",
    (unit) => {
      const rows = matrix(41, (i, j) => (Math.abs(i - j) === 1 ? unit * (j - i) : 0));
      expect(miss(rows, (k) => [0, 2 * unit * Math.cos(((k + 1) * Math.PI) / 42)]) / unit).toBeLessThan(
        1e-13,
      );
    },
  );

  test.each([0, 1e-15, 1e-12, 1e-9])("keeps clusters of eight eigenvalues that are %d apart", (step) => {
    const value = (k) => (k % 2 ? 1 : -1) * (0.5 + step * k);
    expect(miss(disguised(matrix(16, (i, j) => i === j && value(i))), (k) => [value(k), 0])).toBeLessThan(
      1e-13,
    );
  });

  test("of swaps that are weakly joined in a ring has +-sqrt(1 + the coupling times a root of 1)", () => {
    const rows = matrix(8, (i, j) => (i ^ 1) === j || (i % 2 === 0 && j === (i + 7) % 8 && 1e-9));
    const known = (k) =>
      times(
        [k < 4 ? 1 : -1, 0],
        [1 + 5e-10 * Math.cos((k * Math.PI) / 2), 5e-10 * Math.sin((k * Math.PI) / 2)],
      );
    expect(miss(rows, known)).toBeLessThan(1e-13);
  });

  test.each([2, 3, 6])("that is a Jordan block of %i has its eigenvalue, to that root of rounding", (n) => {
    const rows = disguised(matrix(n, (i, j) => j === i || j === i + 1));
    expect(miss(rows, () => [1, 0])).toBeLessThan(1e-14 ** (1 / n));
  });

  // By Newton's identities, the traces of the first n powers fix all n eigenvalues.
  test("has eigenvalues whose powers sum to the traces of its own, be it full, sparse or zero", () => {
    const digit = fc.oneof(fc.constant(0), fc.integer({ min: -1, max: 1 }), fc.integer({ min: -9, max: 9 }));
    const of = (item, n) => fc.array(item, { minLength: n, maxLength: n });
    const drawn = fc
      .integer({ min: 1, max: 9 })
      .chain((n) => of(of(fc.tuple(digit, complex ? digit : fc.constant(0)), n), n));
    const property = fc.property(drawn, (rows) => {
      const found = spectrum(rows, complex);
      const norm = Math.hypot(...rows.flat(2));
      let [power, powers] = [rows, found];
      for (let k = 1; k <= rows.length; k++) {
        expect(apart(sum(power.map((row, i) => row[i])), sum(powers))).toBeLessThanOrEqual(1e-13 * norm ** k);
        [power, powers] = [product(power, rows), powers.map((value, i) => times(value, found[i]))];
      }
    });
    fc.assert(property, { seed: 17, numRuns: 300, examples: [[matrix(5, () => 0)]] });
  });

  test("gives nothing, and no rough answer, when the sweeps run out", () => {
    expect(
      spectrum(
        matrix(5, (i, j) => i === (j + 1) % 5),
        complex,
        3,
      ),
    ).toBeUndefined();
  });
});

// [[x, 1], [-1, -x + y]] has the eigenvalue y/2 + i sqrt(1 - (x - y/2)^2). Here it is a block of a larger matrix.
test("an eigenvalue's derivatives and its condition are those of analysis", () => {
  const [x, root] = [0.6, 0.8];
  const of = (...entries) => ({ size: 3, re: Float64Array.from(entries) });
  const sensitivity = new Sensitivity(3);
  expect(sensitivity.at(of(5, 0, 0, 0, x, 1, 0, -1, -x), { re: 0, im: root })).toBeCloseTo(1 / root, 9);
  const { first, second } = sensitivity.derivatives([
    of(1, 2, 3, 0, 1, 0, 0, 0, -1),
    of(0, 0, 0, 0, 0, 0, 0, 0, 1),
  ]);
  const near = (re, im) => ({ re: expect.closeTo(re, 9), im: expect.closeTo(im, 9) });
  expect(first).toEqual([near(0, -x / root), near(0.5, x / root / 2)]);
  expect(second).toEqual(
    [
      [-1, 0.5],
      [0.5, -0.25],
    ].map((row) => row.map((share) => near(0, share / root ** 3))),
  );
});
