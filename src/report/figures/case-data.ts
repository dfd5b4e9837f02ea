import type { Curves } from "../../compare/comparator.ts";
import type { Lookup } from "../../compare/criterion.ts";
import { envelopeIndices, rounded } from "../../compare/thinning.ts";
import { lookupIn } from "../../compare/verdict.ts";
import { largest } from "../../numerics/series.ts";
import { type DataTable, numbers } from "../../store/arrow.ts";
import { type Run, solverTable } from "../../store/run-folder.ts";
import type { CaseSummary } from "../../store/summary.ts";
import { ANALYTIC, REFERENCE } from "../../suite/case.ts";
import type { Axis, Figure, LinePanel, Marker, Panel, Series } from "../figure.ts";
import { RUNG_COLOURS, withoutRuns } from "../palette.ts";
import { roundedCoordinate, roundedUncertainty, roundedValue } from "./digits.ts";

export const HELICITY = [
  { key: "nu", symbol: "ν", name: "Neutrinos" },
  { key: "nubar", symbol: "ν̄", name: "Antineutrinos" },
] as const;

const BAND_STRETCHES = 300;

/** These two solvers tend to lie exactly on another curve, so they are dashed and drawn over it. */
const styleOf = (solver: string): Series["style"] =>
  [ANALYTIC, "one-moment"].includes(withoutRuns(solver)) ? "dashed" : undefined;

type Points = Pick<Series, "x" | "y" | "error" | "band" | "stored">;

function pointsAt(kept: number[], x: Float64Array, y: Float64Array, error?: Float64Array): Points {
  // A band about a fast oscillation is drawn as its envelope: the widest that it gets nearby.
  const reach = Math.floor(x.length / BAND_STRETCHES);
  const widest = (band: Float64Array, i: number): number =>
    largest(band.subarray(Math.max(0, i - reach), i + reach + 1));
  return {
    x: kept.map((i) => roundedCoordinate(x[i])),
    y: kept.map((i) => roundedValue(y[i], error?.[i])),
    error: error && kept.map((i) => roundedUncertainty(error[i])),
    band: error && reach ? kept.map((i) => rounded(widest(error, i), 2)) : undefined,
    stored: kept.length < x.length ? x.length : undefined,
  };
}

/** The lowest and the highest point in each of `buckets` stretches of a curve. */
export function thinned(x: Float64Array, y: Float64Array, buckets: number): Points {
  return pointsAt(envelopeIndices(y, buckets), x, y);
}

/** A figure of those panels that have something to show, or none. */
export function figureOf(figure: Omit<Figure, "views">, panels: Panel[]): Figure[] {
  const shown = panels.filter(
    (panel) => panel.kind === "map" || panel.series.some(({ solver, colour }) => solver || colour),
  );
  return shown.length ? [{ ...figure, views: [{ label: "", panels: shown }] }] : [];
}

/** A panel of lines. */
export function lines(title: string | undefined, y: Axis, series: Series[], markers?: Marker[]): LinePanel {
  return { kind: "lines", title, y, series, markers };
}

/** A panel for the neutrinos and one for the antineutrinos. `seriesOf` is given "nu" and then "nubar". */
export function helicityPanels(y: Axis, seriesOf: (key: string) => Series[]): LinePanel[] {
  return HELICITY.map(({ key, name }) => lines(name, y, seriesOf(key)));
}

export interface SolverTable {
  solver: string;
  table: DataTable;
}

/** One case's tables, each read once, as series against their first columns. */
export class CaseData<Summary extends CaseSummary = CaseSummary> {
  readonly solvers: string[];
  private readonly tables = new Map<string, DataTable | undefined>();

  /** `buckets` sets how far curves are thinned. */
  constructor(
    private readonly run: Run,
    readonly item: Summary,
    readonly curves: Curves,
    readonly buckets: number,
  ) {
    this.solvers = item.solvers.map(({ name }) => name).filter((name) => this.table(name, curves.table));
  }

  table(solver: string, name: string): DataTable | undefined {
    const key = `${name} ${solver}`;
    if (!this.tables.has(key)) this.tables.set(key, solverTable(this.run, this.item.id, solver, name));
    return this.tables.get(key);
  }

  /** The table of this name from each solver that has one. */
  tablesNamed(name: string): SolverTable[] {
    return this.item.solvers.flatMap(({ name: solver }) => {
      const table = this.table(solver, name);
      return table ? [{ solver, table }] : [];
    });
  }

  /** The frame of a figure against the case's radius or time. Such figures zoom together. */
  frame(x: Axis, columns = 2): Pick<Figure, "x" | "zoom" | "columns"> {
    return { x, zoom: this.item.id, columns };
  }

  /** A marker for each solver, at the value of the metric that `metricOf` names. */
  markers(metricOf: (find: Lookup, solver: string) => string): Marker[] {
    const find = lookupIn(this.item.metrics);
    return this.solvers.flatMap((solver) => {
      const x = find(solver, metricOf(find, solver))?.value ?? null;
      return x === null ? [] : [{ x, solver }];
    });
  }

  /** A series of one's own numbers, thinned as the case's curves are. */
  curve(look: Omit<Series, "x" | "y">, x: Float64Array, y: Float64Array): Series {
    return { ...look, ...thinned(x, y, this.buckets) };
  }

  /** A curve for the neutrinos and one for the antineutrinos. `of` is given "nu" and then "nubar". */
  helicityCurves(x: Float64Array, of: (key: string) => Float64Array, style?: Series["style"]): Series[] {
    return HELICITY.map(({ key, name }, h) =>
      this.curve({ label: name, colour: RUNG_COLOURS[4 - h], style }, x, of(key)),
    );
  }

  /** A column of each solver that has it, with its uncertainty where there is one. */
  series(name: string, column: string, { detail = 1, style = undefined as Series["style"] } = {}): Series[] {
    return this.solvers.flatMap((solver) => {
      const table = this.table(solver, name) as DataTable;
      const values = table && numbers(table, column);
      if (!values?.some(Number.isFinite)) return [];
      const [x, error] = [this.axis(table), numbers(table, `${column}_uncertainty`)];
      // Dots are for a phase that wraps. It has no envelope, and keeping its extremes would crowd them at +-pi.
      const every = Math.ceil(values.length / (2 * this.buckets));
      const kept =
        style === "dots"
          ? [...values.keys()].filter((i) => i % every === 0)
          : envelopeIndices(values, detail * this.buckets);
      const curve = pointsAt(kept, x, values, error);
      return [{ label: solver, solver, style: style ?? styleOf(solver), ...curve }];
    });
  }

  /** A panel of the column `<stem>_nu` and one of `<stem>_nubar`, then one for each of the differences from the reference. */
  withDifferences(
    name: string,
    stem: string,
    y: (symbol: string) => Axis,
    detail = 1,
    markers?: Marker[],
  ): LinePanel[] {
    const curves = HELICITY.map(({ key, name: title, symbol }) =>
      lines(title, y(symbol), this.series(name, `${stem}_${key}`, { detail }), markers),
    );
    return [...curves, ...HELICITY.map(({ key }) => this.difference(name, `${stem}_${key}`))];
  }

  /** Each solver's column minus the reference's. The reference itself shows as a band of its uncertainty about zero. */
  private difference(name: string, column: string): LinePanel {
    const reference = this.table(REFERENCE, name);
    const series = this.solvers.flatMap((solver): Series[] => {
      const table = this.table(solver, name);
      if (!reference || this.solvers.length < 2 || !table?.columns[column]) return [];
      const [theirs, error] = [numbers(reference, column), numbers(table, `${column}_uncertainty`)];
      // An outside solver has points of its own.
      const gap =
        numbers(table, `${column}_difference`) ?? numbers(table, column).map((value, i) => value - theirs[i]);
      // A flat line has no envelope to keep, but its band has.
      const curve = pointsAt(envelopeIndices(error ?? gap, this.buckets), this.axis(table), gap, error);
      return [{ label: solver, solver, style: styleOf(solver), ...curve }];
    });
    return { kind: "lines", short: true, y: { label: "Difference" }, series };
  }

  private axis(table: DataTable): Float64Array {
    return numbers(table, Object.keys(table.columns)[0]);
  }
}
