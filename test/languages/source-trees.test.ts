import { spawnSync } from "node:child_process";
import { expect, test, vi } from "vitest";
import { loadSuite } from "../../src/index.ts";
import { solved } from "../closures/solved.ts";
import { metricOf, smallCase, uncertified } from "../sandbox.ts";
import { expectTwins, lively, workshop } from "./workshop.ts";

const wrapper = (head, body) =>
  `function eddington_factor(f) bind(c) result(chi)\nuse iso_c_binding\n${head}\nreal(c_double), value :: f\nreal(c_double) :: chi\n${body}\nend function\n`;

/** A routine that takes and gives its numbers through a module, and is in no module itself. */
const throughModule = {
  "globals.f90": "module globals\nreal(8) :: flux, factor\nend module\n",
  "closure.f90": "subroutine close_it\nuse globals\nfactor = (1 + 2*flux*flux)/3\nend subroutine\n",
  "unrelated.f90": "program broken(\n",
  "wrap.f90": wrapper("use globals", "flux = f\ncall close_it\nchi = factor"),
};

/** Modules in folders of their own, with a choice of factor at compile time and a routine in C. */
const tree = {
  "lib/kinds.f90": "module kinds\ninteger, parameter :: dp = 8\nend module\n",
  "lib/m1.F90": `module m1\nuse kinds\ninterface\nreal(8) function square(x) bind(c)\nreal(8), value :: x\nend function\nend interface\ncontains
real(dp) function edd(f)\nreal(dp) :: f\n#include "weight.inc"\n#ifdef KERSHAW\nedd = (1 + weight*square(f))/3\n#else\nedd = (1 - 2*f + 4*f*f)/3\n#endif\nend function\nend module\n`,
  "c/square.c": "double square(double x) { return x * x; }",
  "inc/weight.inc": "real(dp), parameter :: weight = 2\n",
  "wrap.f90": wrapper("use m1", "chi = edd(f)"),
};
const build = { sources: ["lib/m1.F90", "c/square.c", "lib/kinds.f90"], include: ["inc"] };
const flang = ["flang-new-19", "flang-new", "flang"].find(
  (name) => spawnSync(name, ["--version"]).status === 0,
);

for (const compiler of ["gfortran", flang]) {
  test.skipIf(!compiler)(`${compiler} finds an external routine beside its wrapper`, async () => {
    vi.stubEnv("FC", compiler);
    await expectTwins(workshop(throughModule), ["kershaw", "wrap.f90"]);
  });

  test.skipIf(!compiler)(
    `${compiler} builds listed sources in any order, and flags choose the closure`,
    async () => {
      vi.stubEnv("FC", compiler);
      const closures = [
        "kershaw",
        { use: "wrap.f90", name: "with", ...build, flags: ["-DKERSHAW"] },
        "max-packing",
        { use: "wrap.f90", name: "without", ...build },
      ];
      const { outcomes } = await solved(workshop(tree), closures, lively, 2);
      const [kershaw, one, packing, other] = outcomes.map(({ solution }) =>
        solution.snapshots.filter(Number.isFinite),
      );
      const apart = (a, b) => a.reduce((most, value, k) => Math.max(most, Math.abs(value - b[k])), 0);
      expect(Math.max(apart(kershaw, one), apart(packing, other))).toBeLessThan(1e-9);
      expect(apart(one, other)).toBeGreaterThan(1e-3);
    },
  );
}

test.each([
  [{}, /m1.mod[\s\S]*`sources`, or with --source/],
  [{ sources: build.sources }, /weight.inc[\s\S]*`include`, or with --include/],
  [
    { ...build, sources: ["lib/m1.F90", "lib/kinds.f90"], flags: ["-DKERSHAW"] },
    /undefined reference to .square[\s\S]*`sources`/,
  ],
  [{ ...build, flags: ["-labsent"] }, /-LFOLDER/],
  [
    { sources: ["lib/gone.f90"] },
    /closures\[0\].sources\[0\] names lib\/gone.f90, and there is no such file/,
  ],
  [{ use: "kershaw", flags: ["-O3"] }, /flags is for a closure in C, C\+\+ or Fortran/],
])("a build that fails names the key that mends it: %j", async (given, message) => {
  const suite = workshop(tree).suite(smallCase({ closures: [{ use: "wrap.f90", ...given }] }));
  await expect(loadSuite(suite)).rejects.toThrow(message);
});

test("modules are found anywhere under an included folder, unless two files define one", async () => {
  const box = workshop({ ...tree, "lib/deep/unused.f90": "module unused\nbroken(\nend module\n" });
  const closure = { use: "wrap.f90", sources: ["c/square.c"], include: ["inc", "lib"], flags: ["-DKERSHAW"] };
  const { outcomes } = await solved(box, ["kershaw", closure], lively, 2);
  const [wanted, got] = outcomes.map(({ solution }) => solution.snapshots.filter(Number.isFinite));
  expect(Math.max(...got.map((value, k) => Math.abs(value - wanted[k])))).toBeLessThan(1e-9);
  box.write("lib/deep/other-kinds.f90", tree["lib/kinds.f90"]);
  await expect(solved(box, [closure], lively)).rejects.toThrow(/the module kinds is defined in .* and /);
});

test("two neighbours that define one routine are refused, until sources names one", async () => {
  const box = workshop({ ...throughModule, "old.f90": throughModule["closure.f90"].replace("2*", "") });
  const load = (more) => loadSuite(box.suite(smallCase({ closures: [{ use: "wrap.f90", ...more }] })));
  await expect(load()).rejects.toThrow(/close_it is defined in .*closure.f90 and .*old.f90/);
  expect((await load({ sources: ["closure.f90"] })).cases[0].closures[0].name).toBe("wrap");
});

test("the command line takes the same build, and the run records it without this machine's paths", async () => {
  const box = workshop(tree);
  box.suite(smallCase({ ...uncertified, radii: { start_km: 12, end_km: 14, samples: 11 } }));
  const flags = [
    ...build.sources.flatMap((file) => ["--source", file]),
    "--include",
    "inc",
    "--flag",
    "-DKERSHAW",
  ];
  const { summary } = await box.json(
    "run",
    "suite.yaml",
    "--closure",
    "wrap.f90",
    "--closure",
    "kershaw",
    ...flags,
  );
  expect(summary.cases[0].inputs.closures[0]).toMatchObject({ ...build, flags: ["-DKERSHAW"] });
  const [own, twin] = ["wrap", "kershaw"].map((name) => metricOf(summary, name, "onset_radius_km").value);
  expect(own).toBeCloseTo(twin, 6);
});
