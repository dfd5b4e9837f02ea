import { REFERENCE } from "../suite/case.ts";
import type { Figure } from "./figure.ts";

/** The same figure with these solvers and the reference alone. */
export function withOnly(figure: Figure, solvers: string[]): Figure {
  const isKept = ({ solver = REFERENCE }: { solver?: string }): boolean =>
    solver === REFERENCE || solvers.includes(solver);
  const views = figure.views.map(({ label, panels }) => ({
    label,
    panels: panels.flatMap((panel): typeof panels => {
      if (panel.kind === "map") return isKept(panel) ? [panel] : [];
      return [{ ...panel, series: panel.series.filter(isKept), markers: panel.markers?.filter(isKept) }];
    }),
  }));
  return { ...figure, views };
}
