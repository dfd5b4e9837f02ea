// The moment kernel's terms within a cell, in readable form. The linear theory of a closure differentiates them.
import { add, cross, type Matrix, matrixAt, scale, setMatrix } from "../../../../physics/flavour.ts";
import type { BoxModel } from "../../physics/model.ts";
import { nthField } from "../../physics/moments.ts";
import { absorberOf } from "./absorber.ts";
import { GuardedRule } from "./guarded-rule.ts";
import { type MomentScheme, momentCount } from "./scheme.ts";

/** In da/dt + d(flux)/dz = source, the terms that a cell can work out alone. They are laid out as the state. */
export interface LocalTerms {
  flux: Float64Array;
  source: Float64Array;
}

/** The state is the matrix fields a_n, the integrals of P_n(v) rho. a_0 is E, and a_1 is F. */
export function localTerms(model: BoxModel, scheme: MomentScheme, state: Float64Array): LocalTerms {
  const count = momentCount(scheme);
  const size = state.length / count;
  const cells = size / 8;
  const flux = new Float64Array(state.length);
  const source = new Float64Array(state.length);
  if (scheme.kind === "pressure") new GuardedRule(scheme, model, cells).fluxes(0, state, flux);
  else {
    // v P_n = (n P_(n - 1) + (n + 1) P_(n + 1)) / (2n + 1), with nothing above the top.
    for (let i = 0; i < state.length; i++) {
      const n = Math.floor(i / size);
      flux[i] = (n * (state[i - size] ?? 0) + (n + 1) * (state[i + size] ?? 0)) / (2 * n + 1);
    }
  }
  const [a, va, out] = [state, flux, source].map((numbers) =>
    Array.from({ length: count }, (_, n) => nthField(numbers, n, cells)),
  );
  const [nu, nubar] = model.helicities.map(({ potentialPerCm }) => potentialPerCm);
  const absorber = scheme.kind === "multipole" ? absorberOf(model, scheme) : undefined;
  for (let m = 0; m < 2 * cells; m += 2) {
    const weighted = (n: number, ofNu: number, ofNubar: number): Matrix => ({
      ...add(scale(ofNu, matrixAt(a[n], m)), scale(ofNubar, matrixAt(a[n], m + 1))),
      trace: 0,
    });
    const hE = weighted(0, nu, nubar);
    const hF = weighted(1, -nu, -nubar);
    const u =
      absorber && a.map((_, n) => weighted(n, absorber.fit[2 * n], absorber.fit[2 * n + 1])).reduce(add);
    for (let n = 0; n < count; n++) {
      for (const helicity of [0, 1]) {
        const moment = { ...matrixAt(a[n], m + helicity), trace: 0 };
        let sum = add(cross(hE, moment), cross(hF, matrixAt(va[n], m + helicity)));
        if (absorber && u) {
          const astray = add(moment, scale(-absorber.start[2 * n + helicity], u));
          sum = add(sum, scale(-absorber.ratePerCm[n], astray));
        }
        setMatrix(out[n], m + helicity, sum);
      }
    }
  }
  return { flux, source };
}
