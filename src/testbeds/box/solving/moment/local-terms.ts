// The moment equations within a cell, from the terms themselves. The linear theory of a closure differentiates them,
// and a test holds the moment kernel to them.

import { add, type Matrix, type MatrixField, matrixAt, setMatrix } from "../../../../physics/flavour.ts";
import { Layout } from "../../physics/layout.ts";
import type { BoxModel } from "../../physics/model.ts";
import { TERMS } from "../../physics/terms/index.ts";
import { legendreFlux } from "../../physics/terms/streaming.ts";
import type { Cell } from "../../physics/terms/term.ts";
import { absorberOf, absorbingTop } from "./absorber.ts";
import { GuardedRule } from "./guarded-rule.ts";
import { type MomentScheme, momentCount } from "./scheme.ts";

/** In da/dt + d(flux)/dz = source, the terms that a cell can work out alone. They are laid out as the state. */
export interface LocalTerms {
  flux: Float64Array;
  source: Float64Array;
}

/** The state is the matrix fields a_n, the integrals of P_n(v) rho. a_0 is E, and a_1 is F. */
export function localTerms(model: BoxModel, scheme: MomentScheme, state: Float64Array): LocalTerms {
  const [{ populations }, count] = [model, momentCount(scheme)];
  const layout = new Layout(model, state.length / (count * new Layout(model, 1).fieldSize));
  const [flux, source] = [0, 1].map(() => new Float64Array(state.length));
  const sources = TERMS.map((term) => term.source);
  if (scheme.kind === "pressure") new GuardedRule(scheme, model, layout.cells).fluxes(0, state, flux);
  else {
    flux.set(legendreFlux(state, layout.fieldSize));
    sources.push(absorbingTop(absorberOf(model, scheme)));
  }
  const [a, va, out] = [state, flux, source].map((numbers) =>
    Array.from({ length: count }, (_, n) => layout.field(numbers, n)),
  );
  for (let j = 0; j < layout.cells; j++) {
    const here = (fields: MatrixField[]): Matrix[][] =>
      populations.map((_, p) => fields.map((field) => matrixAt(field, layout.mode(j, p))));
    const cell: Cell = { populations, rho: here(a), flux: [here(va)], integral: ([first]) => first };
    const slopes = sources.map((own) => own(cell));
    for (const p of populations.keys())
      for (const n of out.keys())
        setMatrix(out[n], layout.mode(j, p), slopes.map((slope) => slope(p, n)).reduce(add));
  }
  return { flux, source };
}
