import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { writeHeaders } from "../../scripts/write-headers.mjs";
import { openCompiled } from "../../src/closures/foreign/compiled.ts";
import { prepare } from "../../src/closures/foreign/prepare.ts";
import { openPython } from "../../src/closures/foreign/python.ts";
import { supportPath } from "../../src/closures/foreign/support-files.ts";
import { input, result } from "../../src/closures/forms/call.ts";
import { CALLS } from "../../src/closures/forms/index.ts";
import { packagePath } from "../../src/package-root.ts";
import { blankField, matrixField, numbersOf } from "../../src/physics/flavour.ts";
import { workshop } from "./workshop.ts";

const { program: python } = await prepare("", "python", {});

// A form that bulbcheck does not have: T_ij = sign w_j F_i from a flux vector, with an optional rate.
const F = input("matrix", ["n", 3], (at) => at.F);
const w = input("number", ["n", 2], (at) => at.w);
const negated = input("flag", ["n"], (at) => at.negated);
const count = input("count", [], (at) => at.negated.length);
const T = result("matrix", ["n", 3, 2], (out) => out.T);
const rate = { ...result("number", ["n"], (out) => out.rate), optional: true };
const given = { name: "given", about: "The flag is followed by padding.", members: { negated, F, w } };
const found = { name: "found", about: "The results.", members: { T, rate } };
const outer = {
  python: { name: "outer", inputs: { F, w, negated }, returns: { T, rate } },
  routines: {
    mode_outer: { eachMode: true, takes: { given, found } },
    field_outer: { takes: { count, given, found } },
  },
  rule: (ask) => ({ form: "pressure", moments: 2, rule: (at, out) => ask(at, out, {}, at.negated.length) }),
};

const SOURCES = {
  "all.py": `def outer(negated, w, F):
    return (1 - 2 * negated[..., None, None]) * F[:, :, None] * w[:, None, :, None, None], w[:, 0] - w[:, 1]`,
  "no-rate.py": `def outer(F, w, negated):
    return [(1 - 2 * negated[..., None, None]) * F[:, :, None] * w[:, None, :, None, None]]`,
  "each.c": `#include "bulbcheck.h"
    void mode_outer(const bulbcheck_given *at, bulbcheck_found *out) {
      for (int i = 0; i < 3; i++) for (int j = 0; j < 2; j++)
        out->T[i][j] = bulbcheck_combine((at->negated ? -1 : 1) * at->w[j], at->F[i], 0, at->F[i]);
      out->rate = at->w[0] - at->w[1]; }`,
  "no-rate.f90": `subroutine field_outer(n, at, out) bind(c)\nuse bulbcheck\ninteger(c_int), value :: n
    type(bulbcheck_given) :: at(n)\ntype(bulbcheck_found) :: out(n)\ndo m = 1, n\ndo j = 1, 2
    out(m)%T(j, :) = bulbcheck_combine((1 - 2*at(m)%negated)*at(m)%w(j), at(m)%F, 0d0, at(m)%F)
    end do\nend do\nend subroutine`,
};

test.each(Object.keys(SOURCES))("a new form is called in %s from its description alone", (name) => {
  const box = workshop({ [name]: SOURCES[name] });
  const file = box.path(name);
  writeHeaders([outer], box.folder);
  const [compiler, ...sources] = name.endsWith(".c") ? ["cc", name] : ["gfortran", "bulbcheck.f90", name];
  const isPython = name.endsWith(".py");
  if (!isPython) execFileSync(compiler, ["-shared", "-fPIC", ...sources, "-o", "a.so"], { cwd: box.folder });
  const { closure } = isPython
    ? openPython(file, python, {}, [outer])
    : openCompiled(file, box.path("a.so"), [outer]);

  // A larger call between two small ones must disturb neither. Whole numbers make every product exact.
  for (const n of [3, 4000, 3]) {
    const numbers = (length, first) => Float64Array.from({ length }, (_, i) => first + i);
    const at = {
      F: [1, 50, 100].map((first) => matrixField(numbers(4 * n, first), n)),
      w: [numbers(n, 2), numbers(n, 9)],
      negated: Uint8Array.from({ length: n }, (_, m) => m % 2),
    };
    const out = { T: Array.from({ length: 6 }, () => blankField(n)), rate: new Float64Array(n) };
    closure.rule(at, out);
    const wanted = at.F.flatMap((flux) =>
      at.w.map((weight) => numbersOf(flux).map((x, i) => (at.negated[i % n] ? -1 : 1) * weight[i % n] * x)),
    );
    expect(out.T.map((field) => numbersOf(field).join())).toEqual(wanted.map((each) => each.join()));
    const unset = isPython ? 0 : Number.NaN;
    expect(new Set(out.rate)).toEqual(new Set([name.startsWith("no-rate") ? unset : -7]));
  }
});

/** Each declaration as gfortran or the header gives it, with one member to a line and no comments. */
function declarationsIn(text) {
  const plain = text.replace(/\/\*.*?\*\//gs, "").replace(/\s+/g, " ");
  const apart = (_, type, names) => names.replace(/([^, ]+),? ?/g, ` ${type} $1;`);
  return plain
    .match(/typedef struct \w* ?\{[^{}]*\} \w+;|\b(void|double) \w+ ?\([^)]*\);/g)
    .map((each) => (each.startsWith("typedef") ? each.replace(/ (\w+) ([^;{}]+);/g, apart) : each));
}

test("every structure and routine of the released header and module is unchanged, so built libraries still fit", () => {
  const box = workshop();
  const read = (path) =>
    path.endsWith(".h")
      ? readFileSync(path, "utf8")
      : execFileSync("gfortran", ["-fsyntax-only", "-fc-prototypes", path], { cwd: box.folder }).toString();
  for (const [name, fewest] of [
    ["bulbcheck.h", 19],
    ["bulbcheck.f90", 9],
  ]) {
    const released = declarationsIn(read(packagePath("test", "released", name)));
    expect(released.length).toBeGreaterThanOrEqual(fewest);
    // bulbcheck makes the room for a bulbcheck_about, so members may be added at its end.
    const now = declarationsIn(read(supportPath(name)).replace(/ *int (everywhere|four_species);\n/g, ""));
    expect(now).toEqual(expect.arrayContaining(released));
  }
});

test("the Python package knows every form from its description, and has test inputs for each input", () => {
  const box = workshop({ "all.py": SOURCES["all.py"] });
  const support = box.path("dist/closures/foreign/support");
  mkdirSync(support, { recursive: true });
  writeHeaders([...CALLS, outer], support);
  // The package's other modules are bypassed, since they need more than NumPy.
  const script = `import json, pathlib, runpy, sys, types
sys.modules["bulbcheck"] = types.SimpleNamespace(__path__=[sys.argv[1]], __spec__=None)
sys.modules["bulbcheck._program"] = types.SimpleNamespace(PROGRAM=pathlib.Path(), __spec__=None)
from bulbcheck._forms import form_of, forms
from bulbcheck._test_inputs import calls_of, inputs_of
outer = runpy.run_path("all.py")["outer"]
args, keywords = next(calls_of(outer, form_of(outer, None, "outer")))
shapes = [each.shape for each in outer(*args, **keywords)]
print(json.dumps([shapes, {form: list(next(inputs_of(form))) for form in forms()}]))`;
  const folder = packagePath("src", "python", "bulbcheck");
  const [shapes, names] = JSON.parse(execFileSync(python, ["-B", "-c", script, folder], { cwd: box.folder }));
  expect(shapes).toEqual([[64, 3, 2, 2, 2], [64]]);
  expect(names).toEqual(
    Object.fromEntries(
      [...CALLS, outer]
        .flatMap((call) => call.python ?? [])
        .map(({ name, inputs }) => [name, expect.arrayContaining(Object.keys(inputs))]),
    ),
  );
});
