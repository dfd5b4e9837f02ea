import { decisiveOnset } from "../../compare/onsets.ts";
import { largest, last } from "../../compare/series.ts";
import { curveAt, envelopeIndices, rounded } from "../../compare/thinning.ts";
import { lookupIn } from "../../compare/verdict.ts";
import { evenlySpaced } from "../../physics/problem.ts";
import { type DataTable, numbers } from "../../store/arrow.ts";
import { type Run, solverTable, type TableName } from "../../store/run-folder.ts";
import type { CaseSummary } from "../../store/summary.ts";
import { ANALYTIC, REFERENCE } from "../../suite/case.ts";
import type { Axis, ColourScale, Figure, LinePanel, MapPanel, Marker, Panel, Series } from "../figure.ts";

export const RADIUS: Axis = { label: "Radius r (km)" };
export const ENERGY: Axis = { label: "Energy (MeV)" };
export const HELICITY = [
  { key: "nu", symbol: "ν", name: "Neutrinos" },
  { key: "nubar", symbol: "ν̄", name: "Antineutrinos" },
] as const;

const MAP_ENERGIES = 60;
const BAND_STRETCHES = 300;

/** These two tend to lie exactly on another curve, so they are dashed and drawn over it. */
const styleOf = (solver: string): Series["style"] =>
  solver === ANALYTIC || solver === "one-moment" ? "dashed" : undefined;

export function thinned(
  x: Float64Array,
  y: Float64Array,
  buckets: number,
  digits: number,
  error?: Float64Array,
): Pick<Series, "x" | "y" | "error"> {
  const kept = envelopeIndices(y, buckets);
  // A band about a fast oscillation is drawn as its envelope: the widest that it gets nearby.
  const reach = Math.floor(x.length / BAND_STRETCHES);
  const widest = (band: Float64Array, i: number): number =>
    largest(band.subarray(Math.max(0, i - reach), i + reach + 1));
  return {
    ...curveAt(x, y, kept, digits),
    error: error && kept.map((i) => rounded(widest(error, i), 2)),
  };
}

/** A figure of those panels that have something to show, or none. */
export function figureOf(figure: Omit<Figure, "views">, panels: Panel[]): Figure[] {
  const shown = panels.filter(
    (panel) => panel.kind === "map" || panel.series.some(({ solver, colour }) => solver || colour),
  );
  return shown.length ? [{ ...figure, views: [{ label: "", panels: shown }] }] : [];
}

/** One case's tables, each read once, as series and maps. */
export class CaseData {
  readonly solvers: string[];
  private readonly tables = new Map<string, DataTable | undefined>();

  /** `buckets` sets how far curves are thinned. */
  constructor(
    private readonly run: Run,
    readonly item: CaseSummary,
    readonly buckets: number,
  ) {
    this.solvers = item.solvers.map(({ name }) => name).filter((name) => this.table(name, "radial"));
  }

  table(solver: string, name: TableName): DataTable | undefined {
    const key = `${name} ${solver}`;
    if (!this.tables.has(key)) this.tables.set(key, solverTable(this.run, this.item.id, solver, name));
    return this.tables.get(key);
  }

  /** A column of each solver that has it, with its uncertainty where there is one. */
  series(
    name: "radial" | "spectra",
    column: string,
    { digits = 5, detail = 1, style = undefined as Series["style"] } = {},
  ): Series[] {
    return this.solvers.flatMap((solver) => {
      const table = this.table(solver, name) as DataTable;
      const values = numbers(table, column);
      if (!values?.some(Number.isFinite)) return [];
      // Dots are for a phase that wraps. It has no envelope, and keeping its extremes would crowd them at +-pi.
      const every = style === "dots" ? Math.ceil(values.length / (2 * this.buckets)) : 1;
      const [x, y] = [this.axis(table), values].map((all) =>
        every > 1 ? all.filter((_, i) => i % every === 0) : all,
      );
      const curve = thinned(x, y, detail * this.buckets, digits, numbers(table, `${column}_uncertainty`));
      return [{ label: solver, solver, style: style ?? styleOf(solver), ...curve }];
    });
  }

  /** Each solver's column minus the reference's, which shows as its uncertainty about zero. */
  difference(name: "radial" | "spectra", column: string, label: string): LinePanel {
    const reference = this.table(REFERENCE, name);
    const series = (reference && this.solvers.length > 1 ? this.solvers : []).map((solver): Series => {
      const table = this.table(solver, name) as DataTable;
      const theirs = numbers(reference as DataTable, column);
      const error = numbers(table, `${column}_uncertainty`);
      const gap = numbers(table, column).map((value, i) => value - theirs[i]);
      // A flat line has no envelope to keep, but its band has.
      const curve = thinned(this.axis(table), error ?? gap, this.buckets, 3, error);
      return {
        label: solver,
        solver,
        style: styleOf(solver),
        ...curve,
        y: error ? curve.y.map((value) => (value === null ? null : 0)) : curve.y,
      };
    });
    return { kind: "lines", short: true, y: { label }, series };
  }

  onsets(): Marker[] {
    const find = lookupIn(this.item.metrics);
    return this.solvers.flatMap((solver) => {
      const x = find(solver, decisiveOnset(find, solver).radius)?.value ?? null;
      return x === null ? [] : [{ x, solver }];
    });
  }

  /** A column of a table that has a row for each radius and energy. */
  map(solver: string, name: TableName, column: string, title: string, colour: ColourScale): MapPanel[] {
    const table = this.table(solver, name);
    if (!table || !numbers(table, column).some(Number.isFinite)) return [];
    const points = this.item.certificate.energies ?? this.item.inputs.problem.energies.points;
    const energies = numbers(table, "energy_MeV").subarray(0, points);
    // A map's rows are evenly spaced, whatever the grid's spacing.
    const rows = Array.from(
      evenlySpaced(energies[0], last(energies), Math.min(points, MAP_ENERGIES, this.buckets)),
      (q) => {
        const distances = energies.map((other) => Math.abs(other - q));
        return distances.indexOf(Math.min(...distances));
      },
    );
    const radii = [...numbers(table, "r_km").filter((_, row) => row % points === 0)];
    const values = numbers(table, column);
    return [
      {
        kind: "map",
        title,
        solver,
        y: ENERGY,
        xs: radii.map((r) => Number(r.toPrecision(6))),
        ys: rows.map((row) => Number(energies[row].toPrecision(6))),
        values: radii.flatMap((_, i) => rows.map((row) => rounded(values[i * points + row], 2))),
        colour,
      },
    ];
  }

  private axis(table: DataTable): Float64Array {
    return numbers(table, "r_km") ?? numbers(table, "energy_MeV");
  }
}
