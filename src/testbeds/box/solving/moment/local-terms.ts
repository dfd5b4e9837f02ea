// The moment equations within a cell, from the terms themselves. The linear theory of a closure differentiates them,
// and a test holds the moment kernel to them.

import { add, type Matrix, type MatrixField, matrixAt, setMatrix } from "../../../../physics/flavour.ts";
import { SPACE } from "../../../../physics/space.ts";
import { Layout } from "../../physics/layout.ts";
import { momentMedium } from "../../physics/medium.ts";
import type { BoxModel } from "../../physics/model.ts";
import { type State, startingMoments, startingTensors } from "../../physics/state.ts";
import { termsOf } from "../../physics/terms/index.ts";
import { legendreFlux } from "../../physics/terms/streaming.ts";
import type { Cell, Medium, Source } from "../../physics/terms/term.ts";
import { absorberOf, absorbingTop } from "./absorber.ts";
import { GuardedRule } from "./guarded-rule.ts";
import { GuardedTensor, TENSOR_MOMENTS } from "./guarded-tensor.ts";
import { type MomentScheme, momentCount, type TensorScheme } from "./scheme.ts";

/** In da/dt + d(flux)/dz = source, the terms that a cell can work out alone. They are laid out as the state. */
export interface LocalTerms {
  flux: Float64Array;
  source: Float64Array;
}

/** The state is the matrix fields a_n, the integrals of P_n(v) rho. a_0 is E, and a_1 is F. */
export function localTerms(
  model: BoxModel,
  scheme: MomentScheme,
  state: Float64Array,
  timeCm = 0,
): LocalTerms {
  const count = momentCount(scheme);
  const layout = new Layout(model, state.length / (count * new Layout(model, 1).fieldSize));
  const flux = new Float64Array(state.length);
  const sources = termsOf(model).map((term) => term.source);
  if (scheme.kind === "pressure") new GuardedRule(scheme, model, layout.cells).fluxes(timeCm, state, flux);
  else {
    flux.set(legendreFlux(state, layout.fieldSize));
    sources.push(absorbingTop(absorberOf(model, scheme)(timeCm)));
  }
  const medium = momentMedium(model, startingMoments(model, count));
  return { flux, source: sourcesOf(medium, layout, sources, state, [flux]) };
}

/** The same on the sphere, where the state is E and the three F_i. There is a flux along each of x, y and z. */
export function tensorTerms(
  model: State,
  scheme: TensorScheme,
  state: Float64Array,
): { fluxes: Float64Array[]; source: Float64Array } {
  const layout = new Layout(model, state.length / (TENSOR_MOMENTS * new Layout(model, 1).fieldSize));
  const fluxes = SPACE.map(() => new Float64Array(state.length));
  new GuardedTensor(scheme, model, layout.cells).fluxes(0, state, fluxes);
  const sources = termsOf(model).map((term) => term.source);
  const medium = momentMedium(model, startingTensors(model));
  return { fluxes, source: sourcesOf(medium, layout, sources, state, fluxes) };
}

function sourcesOf(
  medium: Medium,
  layout: Layout,
  sources: Source[],
  state: Float64Array,
  fluxes: Float64Array[],
): Float64Array {
  const [{ populations }, source] = [medium, new Float64Array(state.length)];
  const [a, out, ...va] = [state, source, ...fluxes].map((numbers) =>
    Array.from({ length: state.length / layout.fieldSize }, (_, n) => layout.field(numbers, n)),
  );
  for (let j = 0; j < layout.cells; j++) {
    const here = (fields: MatrixField[]): Matrix[][] =>
      populations.map((_, p) => fields.map((field) => matrixAt(field, layout.mode(j, p))));
    const cell: Cell = { ...medium, rho: here(a), flux: va.map(here) };
    const slopes = sources.map((own) => own(cell));
    for (const p of populations.keys())
      for (const n of out.keys())
        setMatrix(out[n], layout.mode(j, p), slopes.map((slope) => slope(p, n)).reduce(add));
  }
  return source;
}
