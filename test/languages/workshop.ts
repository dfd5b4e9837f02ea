import { afterEach, beforeEach, expect, vi } from "vitest";
import { packagePath } from "../../src/package-root.ts";
import { solved } from "../closures/solved.ts";
import { Sandbox, smallCase } from "../sandbox.ts";

// Libraries are built in one cache for each test file.
const builds = new Sandbox();
beforeEach(() => void vi.stubEnv("BULBCHECK_CACHE", builds.path("cache")));
afterEach(() => vi.unstubAllEnvs());

/** A sandbox with these files. A quote and a space are in its path. */
export function workshop(files = {}) {
  const box = new Sandbox("bulbcheck it's-");
  for (const [name, text] of Object.entries(files)) box.write(name, text);
  return box;
}

export const twin = (file) => packagePath("test", "languages", "twins", file);

/** A one-moment closure in each language that does something between 11.2 and 11.4 km, where no probe looks. */
export const inWindow = {
  py: (action, head = "") =>
    `${head}\ndef flux_factor(radius_km, bulb_flux_factor):\n    if 11.2 < radius_km < 11.4:\n        ${action}\n    return bulb_flux_factor\n`,
  c: (action, head = "") =>
    `#include <stdio.h>\n#include <stdlib.h>\n${head}\ndouble geometric_flux_factor(const bulbcheck_geometry *at) {
      if (at->radius_km > 11.2 && at->radius_km < 11.4) { ${action}; }
      return at->bulb_flux_factor;\n}\n`,
  f90: (action, head = "") =>
    `function geometric_flux_factor(at) bind(c) result(f)\nuse bulbcheck\n${head}
    type(bulbcheck_geometry), intent(in) :: at\nreal(c_double) :: f\nf = at%bulb_flux_factor
    if (at%radius_km > 11.2 .and. at%radius_km < 11.4) then\n${action}\nend if\nend function\n`,
};

const { species } = smallCase();
/** Every input differs from mode to mode, and flavour turns at once. It is too short for rounding to grow. */
export const lively = {
  mixing: { delta_m2_eV2: -2.7e-3, theta_rad: 0.4 },
  radii: { start_km: 30, end_km: 31, samples: 11 },
  energies: { min_MeV: 2, max_MeV: 50, points: 8 },
  matter: { kind: "constant", density_g_cm3: 1e4, ye: 0.5 },
  species: { ...species, nue: { ...species.nue, beta: 1 } },
};

/** Twins differ by rounding, which is far below the 1e-3 or more by which a wrong input moves the moments. */
export async function expectTwins(box, closures, params = undefined, item = lively) {
  const named = closures.map((use, i) => ({ use, name: `twin-${i}`, params }));
  const { outcomes } = await solved(box, named, item, 2);
  expect(outcomes.map(({ failure }) => failure)).toEqual(closures.map(() => undefined));
  const [wanted, ...others] = outcomes.map(({ solution }) => solution.snapshots.filter(Number.isFinite));
  expect(wanted.length).toBeGreaterThan(1000);
  for (const [i, got] of others.entries()) {
    expect(got.length).toBe(wanted.length);
    const worst = got.reduce((most, value, k) => Math.max(most, Math.abs(value - wanted[k])), 0);
    expect(worst, closures[i + 1]).toBeLessThan(1e-9);
  }
}
