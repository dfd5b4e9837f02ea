// The moments at t = 0.

import { add, type Matrix, matrixAt, setMatrix } from "../../../../physics/flavour.ts";
import { Layout } from "../../physics/layout.ts";
import { matterSeed } from "../../physics/matter-frame.ts";
import { momentMedium } from "../../physics/medium.ts";
import type { BoxModel } from "../../physics/model.ts";
import { seedOnGrid } from "../../physics/seed.ts";
import { idlePopulations, type MomentEquations } from "./equations.ts";
import { localTerms, tensorTerms } from "./local-terms.ts";
import type { MomentScheme } from "./scheme.ts";
import { TensorEquations } from "./tensor-equations.ts";

/** Writes the start, tilted by the case's seed and by what matter leaves of the vacuum term. `model` has that matter. */
export function setStart(
  state: Float64Array,
  model: BoxModel,
  scheme: MomentScheme,
  equations: MomentEquations,
): void {
  const { layout, start, count } = equations;
  const single = new Layout(model, 1);
  const sourcesOf = (rho: Matrix[][]): Matrix[][] => {
    const cell = new Float64Array(count * single.fieldSize);
    for (const [p, moments] of rho.entries())
      for (const [n, moment] of moments.entries()) setMatrix(single.field(cell, n), p, moment);
    const { source } =
      equations instanceof TensorEquations
        ? tensorTerms(model, equations.scheme, cell)
        : localTerms(model, scheme, cell);
    return rho.map((moments, p) => moments.map((_, n) => matrixAt(single.field(source, n), p)));
  };
  const offsets = matterSeed(model, momentMedium(model, start), start, sourcesOf);
  const [seed, idle] = [seedOnGrid(model.problem, layout.cells), idlePopulations(model)];
  for (const [p, { trace, z: length }] of start.entries())
    for (let n = 0; n < count; n++) {
      const [field, isIdle] = [layout.field(state, n), idle.includes(p)];
      for (const [cell, { x, y, z }] of seed.entries())
        setMatrix(
          field,
          layout.mode(cell, p),
          isIdle
            ? { trace: trace[n], x: 0, y: 0, z: length[n] }
            : add(
                { trace: trace[n], x: length[n] * x, y: length[n] * y, z: length[n] * z },
                { ...offsets[p][n], trace: 0 },
              ),
        );
    }
}
