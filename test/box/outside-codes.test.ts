import { readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { builtInClosures } from "../../src/closures/built-in/index.ts";
import { packagePath } from "../../src/package-root.ts";
import { closureScheme } from "../../src/testbeds/box/solving/moment/scheme.ts";
import { closureStability } from "../../src/testbeds/box/solving/stability/closure.ts";
import { multiAngleStability } from "../../src/testbeds/box/solving/stability/multi-angle.ts";
import { fiducial, twoThirds } from "./cases.ts";

const rows = parse(readFileSync(packagePath("reference/linear-theory/growth.csv")), { columns: true });

function atPublishedDensity({ species: { nue, nuebar }, ...problem }) {
  const dense = (each) => ({
    ...each,
    number_density_cm3: (4.89e32 * each.number_density_cm3) / nue.number_density_cm3,
  });
  return { ...problem, species: { nue: dense(nue), nuebar: dense(nuebar) } };
}

test.each(rows)("the fastest wave of $solver in $case is that of $code, to its last digit", (row) => {
  const problem = atPublishedDensity({ fiducial, "two-thirds": twoThirds }[row.case]);
  const { fastest } =
    row.solver === "multi-angle"
      ? multiAngleStability(problem)
      : closureStability(problem, closureScheme(builtInClosures.get(row.solver)));
  const rounded = (value, like) => value.toFixed(like.split(".")[1].length);
  expect(rounded(fastest.growthRatePerS / 1e9, row.growth_per_ns)).toBe(row.growth_per_ns);
  expect(rounded(Math.abs(fastest.kPerCm), row.k_per_cm)).toBe(row.k_per_cm);
});
