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

/** Some columns of one population. `label` names its helicity. */
type OfPopulation = (label: string, population: number) => Columns;

/** The rows of `places`, for each group in turn. A case of one group with no energy has no column that names it. */
function tableByGroup({ populations }: BoxModel, places: Columns, makers: OfPopulation[]): DataTable {
  const [rows] = Object.values(places) as Float64Array[];
  const blocks = Array.from(
    { length: populations.length / 2 },
    (_, g): Columns => ({
      ...places,
      ...(populations.length > 2 && { group: rows.map(() => g) }),
      ...(populations[0].energyMeV && { energy_MeV: rows.map(() => Number(populations[2 * g].energyMeV)) }),
      ...Object.assign({}, ...makers.map((make) => forHelicities((label, h) => make(label, 2 * g + h)))),
    }),
  );
  const joined = (name: string): Float64Array => {
    const column = new Float64Array(blocks.length * rows.length);
    for (const [g, block] of blocks.entries()) column.set(block[name] as Float64Array, g * rows.length);
    return column;
  };
  return tableOf(Object.fromEntries(Object.keys(blocks[0]).map((name) => [name, joined(name)])));
}

/** A row for each group, then each of some times, and then each cell. `more` gives further columns of a population. */
export function momentColumns(
  model: BoxModel,
  cells: number,
  places: Columns,
  atTimes: BoxMoments[],
  more?: OfPopulation,
): DataTable {
  const layout = new Layout(model, cells);
  const rows = new Float64Array(atTimes.length * cells);
  const fields = atTimes.map(named);
  const columnsOf = (label: string, p: number): Columns => {
    const { numberCm3: number, antineutrino } = model.populations[p];
    const columns: Columns = { [`number_${label}_cm3`]: rows.map(() => number) };
    for (const name of Object.keys(fields[0]))
      for (const [entry, of] of Object.entries(MATRIX_ENTRIES))
        columns[`${name}_${label}_${entry}`] = rows.map((_, row) =>
          number > 0
            ? of(fields[Math.floor(row / cells)][name], layout.mode(row % cells, p), antineutrino)
            : Number.NaN,
        );
    return columns;
  };
  const table = tableByGroup(model, places, more ? [more, columnsOf] : [columnsOf]);
  const { problem } = model;
  return isOnSphere(problem) || problem.box.direction
    ? { ...table, metadata: { box_direction: JSON.stringify(directionOf(problem)) } }
    : table;
}

export function lastStateTables(model: BoxModel, last: LastState): SolverTables {
  const { timeNs, zCm, moments, sphere, speeds } = last;
  const [layout, { E }] = [new Layout(model, zCm.length), moments];
  const present = (p: number, values: Float64Array): Float64Array =>
    model.populations[p].numberCm3 > 0 ? values : values.fill(Number.NaN);
  const stateTable = (): DataTable => {
    const violations = sphere?.violations ?? violationsOf(moments);
    return momentColumns(
      model,
      zCm.length,
      { t_ns: zCm.map(() => timeNs), z_cm: zCm },
      [sphere ? { ...moments, tensors: () => sphere } : moments],
      (label, p) => ({ [`realizability_violation_${label}`]: present(p, layout.along(violations, p)) }),
    );
  };
  const powers = (label: string, p: number): Columns => ({
    [`trace_power_${label}`]: present(p, realPower(layout.along(E.trace, p))),
    [`diagonal_power_${label}`]: present(p, realPower(layout.along(E.z, p))),
    [`off_diagonal_power_${label}`]: present(p, offDiagonalPower(layout.along(E.x, p), layout.along(E.y, p))),
  });
  const lengthCm = (zCm[1] - zCm[0]) * zCm.length;
  return {
    "last-state": stateTable,
    ...(!model.problem.box.uniform && {
      "last-power": () =>
        tableByGroup(model, { k_per_cm: zCm.map((_, i) => wavenumberAt(i, zCm.length, lengthCm)) }, [powers]),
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
