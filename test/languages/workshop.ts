import { afterEach, beforeEach, vi } from "vitest";
import { packagePath } from "../../src/package-root.ts";
import { Sandbox } from "../sandbox.ts";

// Libraries are built in one cache for each test file, so that the tracer is built once.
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
