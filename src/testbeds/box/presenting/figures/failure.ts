// Where a closure's solve went wrong: its last sound state, the waves in it, and its signal speeds.

import { formatNumber } from "../../../../format.ts";
import { largest } from "../../../../numerics/series.ts";
import { AXIS_NAMES } from "../../../../physics/space.ts";
import { HELICITIES } from "../../../../physics/species.ts";
import type { Axis, Figure, LinePanel, Series } from "../../../../report/figure.ts";
import { figureOf, helicityPanels, lines } from "../../../../report/figures/case-data.ts";
import { roundedCoordinate, roundedValue } from "../../../../report/figures/digits.ts";
import { RUNG_COLOURS } from "../../../../report/palette.ts";
import { type DataTable, numbers, texts } from "../../../../store/arrow.ts";
import { isOnSphere } from "../../physics/sphere.ts";
import type { BoxData } from "./evolution.ts";

const placeOf = (data: BoxData): Axis => ({
  label: isOnSphere(data.item.inputs.problem) ? "Position along the box (cm)" : "Position z (cm)",
});
const PARTS = [
  ["trace", "trace"],
  ["diagonal", "diagonal, ee − xx"],
  ["off_diagonal", "off-diagonal"],
];
/** A part that is uniform has only the power of rounding, which lies below this. */
const FAINTEST = 1e-20;

const partColour = (i: number): string => RUNG_COLOURS[(i + 1) % RUNG_COLOURS.length];

/** The group with the least realizable cell. A table of one group has no such column. */
function worstGroup(table: DataTable): number | undefined {
  const [nu, nubar] = HELICITIES.map((key) => numbers(table, `realizability_violation_${key}`));
  const worst = nu.map((size, row) => largest([size, nubar[row]]));
  return numbers(table, "group")?.[Math.max(0, worst.indexOf(largest(worst)))];
}

function rowsOf(table: DataTable, group?: number): DataTable {
  if (group === undefined) return table;
  const groups = numbers(table, "group");
  const [from, to] = [groups.indexOf(group), groups.lastIndexOf(group) + 1];
  const columns = Object.entries(table.columns).map(([name, values]) => [name, values.slice(from, to)]);
  return { ...table, columns: Object.fromEntries(columns) };
}

function stateFigure(data: BoxData, solver: string, table: DataTable): Figure[] {
  const z = numbers(table, "z_cm");
  const panel = (title: string, y: Axis, of: (key: string) => Float64Array): LinePanel =>
    lines(title, y, data.helicityCurves(z, of));
  const trace = (moment: string, key: string): Float64Array => {
    const [ee, xx] = ["ee", "xx"].map((entry) => numbers(table, `${moment}_${key}_${entry}`));
    return ee.map((value, j) => value + xx[j]);
  };
  const isVector = "F_x_nu_ee" in table.columns;
  const fluxFactor = (key: string): Float64Array => {
    const number = trace("E", key);
    if (!isVector) return trace("F", key).map((flux, j) => flux / number[j]);
    const parts = AXIS_NAMES.map((axis) => trace(`F_${axis}`, key));
    return number.map((own, j) => Math.hypot(...parts.map((part) => part[j])) / own);
  };
  const time = formatNumber(numbers(table, "t_ns")[0], 4);
  const group = table.columns.group
    ? ` Of the groups this is the least realizable, at ${formatNumber(numbers(table, "energy_MeV")[0], 3)} MeV.`
    : "";
  const caption = `The last state that the solve accepted, at t = ${time} ns on ${z.length} cells.${group} In a real distribution the number is above 0, the flux factor is ${isVector ? "at most" : "between −1 and"} 1, and the last panel is 0.`;
  return figureOf({ title: `Where ${solver} went wrong`, caption, x: placeOf(data), columns: 2 }, [
    panel("Number of both flavours", { label: "tr E / N" }, (key) => trace("E", key)),
    panel("Flux factor", { label: isVector ? "|tr F| / tr E" : "tr F / tr E", limits: [-2, 2] }, fluxFactor),
    panel("Electron flavour", { label: "Eₑₑ / N" }, (key) => numbers(table, `E_${key}_ee`)),
    panel("Unrealizable by", { label: "Most negative eigenvalue / N" }, (key) =>
      numbers(table, `realizability_violation_${key}`),
    ),
  ]);
}

function spectrumFigure(data: BoxData, solver: string, table: DataTable): Figure[] {
  const signed = numbers(table, "k_per_cm");
  const zero = signed.indexOf(0);
  const k = signed.subarray(zero + 1);
  const series = (column: string, label: string, i: number): Series => {
    const power = numbers(table, column);
    const folded = k.map((_, n) => power[zero + 1 + n] + power[zero - 1 - n]);
    const shown = folded.map((value) => (value > FAINTEST ? value : Number.NaN));
    return data.curve({ label, colour: partColour(i) }, k, shown);
  };
  const panels = helicityPanels({ label: "|E(k)|² + |E(−k)|²", type: "log" }, (key) =>
    PARTS.map(([part, label], i) => series(`${part}_power_${key}`, label, i)).filter(({ y }) =>
      y.some(Boolean),
    ),
  );
  const caption =
    "The power of each part of E in that state, up to the shortest wave that the grid holds. A part that is uniform is left out. The grid damps the last few. A peak just before them is an instability of short waves, which a finer grid makes worse.";
  const x = { label: "Wavenumber |k| (1/cm)" };
  return figureOf({ title: `The waves of ${solver} there`, caption, x, columns: 2 }, panels);
}

function speedsFigure(data: BoxData, solver: string): Figure[] {
  const table = data.table(solver, "last-speeds");
  if (!table) return [];
  const [z, re, im] = ["z_cm", "speed_re", "speed_im"].map((column) => numbers(table, column));
  const parts = texts(table, "part");
  const dots = (values: Float64Array): Series[] =>
    [...new Set(parts)].map((part, i) => {
      // A complex speed has its conjugate beside it, which shows nothing more.
      const rows = [...parts.keys()].filter((row) => parts[row] === part && im[row] >= 0);
      const [x, y] = [
        rows.map((row) => roundedCoordinate(z[row])),
        rows.map((row) => roundedValue(values[row])),
      ];
      return { label: part, colour: partColour(i), style: "dots", x, y };
    });
  const [all, complex] = [z, z.filter((_, row) => im[row] > 0)].map((places) => new Set(places).size);
  const finding = complex
    ? `They are complex in ${complex} of ${all} cells, with an imaginary part of up to ${formatNumber(largest(im), 2)} c. There a wave grows the faster the shorter it is, and no grid cures that.`
    : `They are real in all ${all} cells, so look for another cause.`;
  const caption = `The eigenvalues of the Jacobian of its fluxes along the box in that state, in evenly spread cells, by the parts of the matrices that carry them. ${finding}`;
  return figureOf({ title: `The signal speeds of ${solver} there`, caption, x: placeOf(data), columns: 2 }, [
    lines("Real part", { label: "Speed / c", domain: [-1, 1], limits: [-3, 3] }, dots(re)),
    lines("Imaginary part", { label: "Speed / c", domain: [0, 0.01], limits: [0, 3] }, dots(im)),
  ]);
}

export function failureFigures(data: BoxData): Figure[] {
  // One cell makes no curve against z. Its curves against time show the failure.
  if (data.item.inputs.problem.box.uniform) return [];
  return data.tablesNamed("last-state").flatMap(({ solver, table }) => {
    const group = worstGroup(table);
    return [
      ...stateFigure(data, solver, rowsOf(table, group)),
      ...spectrumFigure(data, solver, rowsOf(data.table(solver, "last-power") as DataTable, group)),
      ...speedsFigure(data, solver),
    ];
  });
}
