// The tables that hold a solver's E, F and P cell by cell.

import { MATRIX_ENTRIES, type MatrixField } from "../../../physics/flavour.ts";
import { AXIS_NAMES, AXIS_PAIRS, SPACE } from "../../../physics/space.ts";
import type { DataTable } from "../../../store/arrow.ts";
import { type Columns, forHelicities, type SolverTables, tableOf } from "../../../store/tables.ts";
import type { BoxMoments } from "../physics/layout.ts";
import { Layout } from "../physics/layout.ts";
import type { BoxModel } from "../physics/model.ts";
import { directionOf, isOnSphere } from "../physics/sphere.ts";
import { offDiagonalPower, realPower, wavenumberAt } from "../solving/fourier.ts";
import { violationsOf } from "../solving/realizability.ts";
import type { LastState } from "../solving/solution.ts";

/** The fields of some moments, by the start of their columns' names. */
function named({ E, F, P, tensors }: BoxMoments): Record<string, MatrixField> {
  const all = tensors?.();
  if (!all) return { E, F, P };
  return Object.fromEntries([
    ["E", E],
    ...SPACE.map((i) => [`F_${AXIS_NAMES[i]}`, all.F[i]]),
    ...AXIS_PAIRS.map(([i, j]) => [`P_${AXIS_NAMES[i]}${AXIS_NAMES[j]}`, all.P[i][j]]),
  ]);
}

/** A row for each of some times, and then each cell. The columns of `places` come first. */
export function momentColumns(
  model: BoxModel,
  cells: number,
  places: Columns,
  atTimes: BoxMoments[],
): DataTable {
  const layout = new Layout(model, cells);
  const rows = new Float64Array(atTimes.length * cells);
  const fields = atTimes.map(named);
  const columnsOf = (label: string, h: number): Columns => {
    const { numberCm3: number, antineutrino } = model.populations[h];
    const columns: Columns = { [`number_${label}_cm3`]: rows.map(() => number) };
    for (const name of Object.keys(fields[0]))
      for (const [entry, of] of Object.entries(MATRIX_ENTRIES))
        columns[`${name}_${label}_${entry}`] = rows.map((_, row) =>
          number > 0
            ? of(fields[Math.floor(row / cells)][name], layout.mode(row % cells, h), antineutrino)
            : Number.NaN,
        );
    return columns;
  };
  const table = tableOf({ ...places, ...forHelicities(columnsOf) }, (name) =>
    name.endsWith("_cm3") ? "1/cm3" : undefined,
  );
  const { problem } = model;
  return isOnSphere(problem) || problem.box.direction
    ? { ...table, metadata: { box_direction: JSON.stringify(directionOf(problem)) } }
    : table;
}

export function lastStateTables(model: BoxModel, last: LastState): SolverTables {
  const { timeNs, zCm, moments, sphere, speeds } = last;
  const [layout, { E }] = [new Layout(model, zCm.length), moments];
  const present = (h: number, values: Float64Array): Float64Array =>
    model.populations[h].numberCm3 > 0 ? values : values.fill(Number.NaN);
  const violations = (label: string, h: number): Columns => ({
    [`realizability_violation_${label}`]: present(
      h,
      layout.along(sphere?.violations ?? violationsOf(moments), h),
    ),
  });
  const powers = (label: string, h: number): Columns => ({
    [`trace_power_${label}`]: present(h, realPower(layout.along(E.trace, h))),
    [`diagonal_power_${label}`]: present(h, realPower(layout.along(E.z, h))),
    [`off_diagonal_power_${label}`]: present(h, offDiagonalPower(layout.along(E.x, h), layout.along(E.y, h))),
  });
  const lengthCm = (zCm[1] - zCm[0]) * zCm.length;
  return {
    "last-state": () =>
      momentColumns(
        model,
        zCm.length,
        { t_ns: zCm.map(() => timeNs), z_cm: zCm, ...forHelicities(violations) },
        [sphere ? { ...moments, tensors: () => sphere } : moments],
      ),
    "last-power": () =>
      tableOf({
        k_per_cm: zCm.map((_, i) => wavenumberAt(i, zCm.length, lengthCm)),
        ...forHelicities(powers),
      }),
    ...(speeds.length > 0 && {
      "last-speeds": () =>
        tableOf(
          {
            z_cm: Float64Array.from(speeds, (speed) => speed.zCm),
            part: speeds.map(({ parts }) => parts.join(" and ")),
            speed_re: Float64Array.from(speeds, ({ re }) => re),
            speed_im: Float64Array.from(speeds, ({ im, complex }) => (complex ? im : 0)),
          },
          (name) => (name.startsWith("speed_") ? "c" : undefined),
        ),
    }),
  };
}
