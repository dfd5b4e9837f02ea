// The tables that hold a solver's E, F and P cell by cell.

import { MATRIX_ENTRIES } from "../../../physics/flavour.ts";
import type { DataTable } from "../../../store/arrow.ts";
import { type Columns, forHelicities, type SolverTables, tableOf } from "../../../store/tables.ts";
import type { BoxMoments } from "../physics/layout.ts";
import { Layout } from "../physics/layout.ts";
import type { BoxModel } from "../physics/model.ts";
import { offDiagonalPower, realPower, wavenumberAt } from "../solving/fourier.ts";
import { realizabilityViolation } from "../solving/record.ts";
import type { LastState } from "../solving/solution.ts";

/** A row for each of some times, and then each cell. The columns of `places` come first. */
export function momentColumns(
  model: BoxModel,
  cells: number,
  places: Columns,
  atTimes: BoxMoments[],
): DataTable {
  const layout = new Layout(model, cells);
  const rows = new Float64Array(atTimes.length * cells);
  const columnsOf = (label: string, h: number): Columns => {
    const { numberCm3: number, antineutrino } = model.populations[h];
    const columns: Columns = { [`number_${label}_cm3`]: rows.map(() => number) };
    for (const name of ["E", "F", "P"] as const)
      for (const [entry, of] of Object.entries(MATRIX_ENTRIES))
        columns[`${name}_${label}_${entry}`] = rows.map((_, row) =>
          number > 0
            ? of(atTimes[Math.floor(row / cells)][name], layout.mode(row % cells, h), antineutrino)
            : Number.NaN,
        );
    return columns;
  };
  return tableOf({ ...places, ...forHelicities(columnsOf) }, (name) =>
    name.endsWith("_cm3") ? "1/cm3" : undefined,
  );
}

export function lastStateTables(model: BoxModel, { timeNs, zCm, moments, speeds }: LastState): SolverTables {
  const [layout, { E }] = [new Layout(model, zCm.length), moments];
  const present = (h: number, values: Float64Array): Float64Array =>
    model.populations[h].numberCm3 > 0 ? values : values.fill(Number.NaN);
  const violations = (label: string, h: number): Columns => ({
    [`realizability_violation_${label}`]: present(
      h,
      zCm.map((_, j) => realizabilityViolation(moments, layout.mode(j, h))),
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
        [moments],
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
