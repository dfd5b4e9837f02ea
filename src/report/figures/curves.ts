// The figures of a testbed's main curves that every testbed has.

import type { SolverChange } from "../../compare/regression.ts";
import { last } from "../../numerics/series.ts";
import { type DataTable, numbers, texts } from "../../store/arrow.ts";
import { REFERENCE } from "../../suite/case.ts";
import type { Figure, LinePanel, Series } from "../figure.ts";
import { RUNG_COLOURS } from "../palette.ts";
import type { Presenter } from "../presenter.ts";
import type { CaseData } from "./case-data.ts";
import { figureOf, HELICITY, thinned } from "./case-data.ts";

function frame({ axes }: Presenter, { item }: CaseData): Pick<Figure, "x" | "zoom" | "columns"> {
  return { x: axes.x, zoom: item.id, columns: 2 };
}

export function ladderFigure(presenter: Presenter, data: CaseData): Figure[] {
  const table = data.table(REFERENCE, "ladder");
  if (!table) return [];
  const { curves } = data;
  const labels = [...new Set(texts(table, "rung"))];
  const samples = texts(table, "rung").length / labels.length;
  const part = (column: string, k: number): Float64Array =>
    numbers(table, column).subarray(k * samples, (k + 1) * samples);
  // An older folder does not name the reference's solve. It is the one that ends as the reference's own curves do.
  const own = data.table(REFERENCE, curves.table) as DataTable;
  const top = labels.findIndex((label, k) =>
    table.metadata.reference_rung
      ? label === table.metadata.reference_rung
      : curves.y.every((column) => Object.is(last(part(column, k)), last(numbers(own, column)))),
  );
  const series = (values: (k: number) => Float64Array): Series[] =>
    labels.map((label, k) => ({
      label,
      colour: k === top ? "currentColor" : RUNG_COLOURS[k % RUNG_COLOURS.length],
      style: k > top ? "dashed" : undefined,
      ...thinned(part(curves.x, k), values(k), data.buckets),
    }));
  const parting = data.item.certificate[`pointwise_to_${curves.unit}`];
  const markers = parting === null ? [] : [{ x: parting, text: "runs diverge" }];
  const caption = `To test convergence, the reference is solved again with ${presenter.ladder.varies(data.item)}. The lower panels show each run minus the reference.`;
  return figureOf({ title: "Convergence study", caption, ...frame(presenter, data) }, [
    ...HELICITY.map(
      ({ name }, h): LinePanel => ({
        kind: "lines",
        title: name,
        y: presenter.axes.y,
        series: series((k) => part(curves.y[h], k)),
        markers,
      }),
    ),
    ...HELICITY.map((_, h): LinePanel => {
      const reference = part(curves.y[h], top);
      return {
        kind: "lines",
        short: true,
        y: { label: "Difference" },
        series: series((k) => part(curves.y[h], k).map((value, i) => value - reference[i])),
      };
    }),
  ]);
}

/** `changes` are this case's rows of a comparison. */
export function overlayFigure(
  presenter: Presenter,
  data: CaseData,
  changes: SolverChange[],
  against: string,
): Figure[] {
  const panels = HELICITY.map(({ name }, h): LinePanel => {
    const old = changes.flatMap(({ solver, old_curves }): Series[] =>
      old_curves ? [{ label: `${solver}, before`, solver, style: "dots", ...old_curves[h] }] : [],
    );
    const now = data
      .series(data.curves.table, data.curves.y[h], { detail: 2 })
      .map(({ error: _error, band: _band, ...series }) => series);
    return { kind: "lines", title: name, y: presenter.axes.y, series: [...now, ...old] };
  });
  const caption = `Lines are this run. Dots are the points stored for ${against}. Where nothing changed, they lie on the lines.`;
  return figureOf({ title: `${data.item.id}: before and now`, caption, ...frame(presenter, data) }, panels);
}
