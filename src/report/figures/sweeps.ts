import { lookupIn } from "../../compare/verdict.ts";
import { groupBy } from "../../group-by.ts";
import type { CaseSummary } from "../../store/summary.ts";
import type { Figure, LinePanel, Series } from "../figure.ts";
import type { Presenters } from "../presenter.ts";
import { roundedUncertainty, roundedValue } from "./digits.ts";

export function metricAxis(metric: string, unit = ""): { label: string } {
  return { label: unit && !metric.endsWith(`_${unit}`) ? `${metric} (${unit})` : metric };
}

/** Points that differ in other swept keys are separate lines, and unconverged values are left unjoined. */
function metricPanel(points: CaseSummary[], key: string, metric: string): LinePanel {
  const dots = points.flatMap(({ id, sweep, solvers, metrics }) => {
    const find = lookupIn(metrics.filter((row) => row.metric === metric));
    const rest = Object.entries(sweep?.values ?? {}).flatMap(([other, value]) =>
      other === key ? [] : [`${other}=${value}`],
    );
    return solvers.flatMap(({ name }) => {
      const row = find(name, metric);
      if (!row || row.value === null) return [];
      const unconverged = row.reference_status === "unconverged";
      const label = [name, ...rest, ...(unconverged ? ["unconverged"] : [])].join(", ");
      return [{ ...row, id, label, unconverged, x: sweep?.values[key] ?? 0 }];
    });
  });
  const series = [...groupBy(dots, ({ label }) => label)].map(
    ([label, own]): Series => ({
      label,
      solver: own[0].solver,
      style: own[0].unconverged ? "dots" : "points",
      x: own.map(({ x }) => x),
      y: own.map(({ value, uncertainty }) => roundedValue(value, uncertainty)),
      error: own.map(({ uncertainty }) => roundedUncertainty(uncertainty)),
      names: own.map(({ id }) => id),
    }),
  );
  const unit = points[0].metrics.find((row) => row.metric === metric)?.unit;
  return { kind: "lines", y: metricAxis(metric, unit), series };
}

/** A figure for each swept key of each swept case, with a view for each metric. */
export function sweepFigures(presenters: Presenters, cases: CaseSummary[]): Figure[] {
  return [...groupBy(cases, ({ sweep }) => sweep?.of)].flatMap(([id, group]) => {
    const presenter = presenters(group[0].inputs);
    return Object.keys(group[0].sweep?.values ?? {}).flatMap((key) => {
      const sweptValue = ({ sweep }: CaseSummary): number => sweep?.values[key] ?? 0;
      const points = group.toSorted((a, b) => sweptValue(a) - sweptValue(b));
      const [low, high] = [sweptValue(points[0]), sweptValue(points[points.length - 1])];
      const view = (label: string, metrics: readonly string[]): Figure["views"][number] => ({
        label,
        panels: metrics
          .map((metric) => metricPanel(points, key, metric))
          .filter(({ series }) => series.length),
      });
      const views = [
        view("Headline errors", presenter.headlineMetrics),
        ...[...presenter.metrics.keys()].map((metric) => view(metric, [metric])),
      ].filter(({ panels }) => panels.length);
      const x = { label: key, type: low > 0 && high > 50 * low ? ("log" as const) : undefined };
      const caption = "Each point is one case of the sweep, with its error bar. The menu has every metric.";
      return views.length
        ? [{ title: `${id} against ${key}`, subject: id, caption, x, columns: 3, views }]
        : [];
    });
  });
}
