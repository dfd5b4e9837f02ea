import { lookupIn } from "../../../compare/verdict.ts";
import { formatNumber } from "../../../format.ts";
import { last } from "../../../numerics/series.ts";
import type { Axis, ColourScale, Figure, MapPanel, Marker } from "../../../report/figure.ts";
import type { CaseData } from "../../../report/figures/case-data.ts";
import { HELICITY } from "../../../report/figures/case-data.ts";
import { roundedCell, roundedCoordinate } from "../../../report/figures/digits.ts";
import { type DataTable, numbers } from "../../../store/arrow.ts";
import type { BulbSummary } from "../comparator.ts";
import { decisiveOnset } from "../metrics/onsets.ts";
import { evenlySpaced } from "../physics/problem.ts";

type Cells = Pick<MapPanel, "xs" | "ys" | "values" | "stored">;
export type BulbData = CaseData<BulbSummary>;

export const RADIUS: Axis = { label: "Radius r (km)" };
export const ENERGY: Axis = { label: "Energy (MeV)" };

export const probabilityAxis = (symbol: string): Axis => ({
  label: `P(${symbol}ₑ → ${symbol}ₓ)`,
  possible: [0, 1],
});
const MAP_ENERGIES = 60;

/** The frame of a figure against radius. Those of one case zoom together. */
export function radial({ item }: BulbData, columns = 2): Pick<Figure, "x" | "zoom" | "columns"> {
  return { x: RADIUS, zoom: item.id, columns };
}

export const probeEnergy = ({ item }: BulbData): string =>
  `${formatNumber(item.inputs.problem.probe_energy_MeV)} MeV`;

export function onsetMarkers(data: BulbData): Marker[] {
  const find = lookupIn(data.item.metrics);
  return data.solvers.flatMap((solver) => {
    const x = find(solver, decisiveOnset(find, solver).radius)?.value ?? null;
    return x === null ? [] : [{ x, solver }];
  });
}

/** Maps of a column against radius and energy, for each helicity of some solvers. `*` in `column` takes nu and nubar. */
export function energyMaps(
  data: BulbData,
  solvers: string[],
  name: string,
  column: string,
  colour: ColourScale,
): MapPanel[] {
  return solvers.flatMap((solver) =>
    HELICITY.flatMap(({ key, symbol }) => {
      const map = energyMap(data, data.table(solver, name), column.replace("*", key));
      return map
        ? [{ kind: "map" as const, title: `${solver}, ${symbol}`, solver, y: ENERGY, ...map, colour }]
        : [];
    }),
  );
}

function energyMap(data: BulbData, table: DataTable | undefined, column: string): Cells | undefined {
  if (!table || !numbers(table, column).some(Number.isFinite)) return undefined;
  const points = data.item.certificate.energies ?? data.item.inputs.problem.energies.points;
  const energies = numbers(table, "energy_MeV").subarray(0, points);
  // A map's rows are evenly spaced, whatever the grid's spacing.
  const rows = Array.from(
    evenlySpaced(energies[0], last(energies), Math.min(points, MAP_ENERGIES, data.buckets)),
    (q) => {
      const distances = energies.map((other) => Math.abs(other - q));
      return distances.indexOf(Math.min(...distances));
    },
  );
  const radii = [...numbers(table, "r_km").filter((_, row) => row % points === 0)];
  const values = numbers(table, column);
  return {
    xs: radii.map(roundedCoordinate),
    ys: rows.map((row) => roundedCoordinate(energies[row])),
    values: radii.flatMap((_, i) => rows.map((row) => roundedCell(values[i * points + row]))),
    stored: values.length,
  };
}
