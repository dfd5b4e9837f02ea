import { lookupIn } from "../../../../compare/verdict.ts";
import type { Figure, LinePanel, Series } from "../../../../report/figure.ts";
import { figureOf, HELICITY, helicityPanels, lines } from "../../../../report/figures/case-data.ts";
import { roundedCoordinate, roundedUncertainty, roundedValue } from "../../../../report/figures/digits.ts";
import { numbers } from "../../../../store/arrow.ts";
import { REFERENCE } from "../../../../suite/case.ts";
import type { BoxSummary } from "../../judging/comparator.ts";
import { isOnSphere } from "../../physics/sphere.ts";
import { SETTLED_SHARE } from "../../solving/solution.ts";
import { DIRECTION } from "./angles.ts";
import { type BoxData, NUMBER_RATIO, TIME } from "./evolution.ts";

export const contestantsIn = (cases: BoxSummary[]): string[] => [
  ...new Set(
    cases.flatMap(({ solvers }) =>
      solvers.filter(({ kind }) => kind !== "reference").map(({ name }) => name),
    ),
  ),
];

export function settlingFigure(data: BoxData): Figure[] {
  const { item } = data;
  const table = data.table(REFERENCE, "evolution");
  if (!table) return [];
  const [find, endNs] = [lookupIn(item.metrics), numbers(table, "t_ns").at(-1) as number];
  const level = (solver: string, key: string, isRelaxed: boolean): Series[] => {
    const metric = `${isRelaxed ? "relaxed" : "mean"}_number_ratio_${key}`;
    const { value = null, uncertainty } = find(solver, metric) ?? {};
    const [word, style] = isRelaxed ? (["relaxed", "dotted"] as const) : (["late", "dashed"] as const);
    const x = [(1 - SETTLED_SHARE) * endNs, endNs].map(roundedCoordinate);
    const y = x.map(() => roundedValue(value, uncertainty));
    const error = uncertainty ? x.map(() => roundedUncertainty(uncertainty)) : undefined;
    return value === null ? [] : [{ label: `${solver}, ${word}`, solver, style, x, y, error }];
  };
  const caption =
    "The box's electron-flavour number over its starting value. A dashed line is a late state: the mean over the second half of a run, or a mixing model's prediction. A dotted line is where that model ends when it is relaxed. The grey band is the error bar.";
  const panels = helicityPanels(NUMBER_RATIO, (key) => [
    ...data.series("evolution", `number_ratio_${key}`),
    ...item.solvers.flatMap(({ name }) => [...level(name, key, false), ...level(name, key, true)]),
  ]);
  return figureOf({ title: "The way to the late state", caption, ...data.frame(TIME) }, panels);
}

export function lateSurvivalFigure(data: BoxData): Figure[] {
  const panel = (title: string, label: string, column: string): LinePanel => {
    const series = data
      .tablesNamed("survival")
      .filter(({ table }) => table.columns[column])
      .map(({ solver, table }) =>
        data.curve({ label: solver, solver }, numbers(table, "v"), numbers(table, column)),
      );
    return lines(title, { label, domain: [0.3, 1], limits: [-0.25, 2] }, series);
  };
  const caption =
    "The first panel is the electron flavour's survival probability in the reference. The others are the late electron-flavour number in each direction, over that at the start. A mixing model gives only N and F, so its curve is the ratio of two maximum-entropy shapes.";
  const onSphere = isOnSphere(data.item.inputs.problem);
  const x = onSphere ? { ...DIRECTION, label: "Cosine of the angle to the box" } : DIRECTION;
  const rings = onSphere ? " Each value is of a whole ring of directions about the box." : "";
  return figureOf({ title: "Late survival against direction", caption: caption + rings, x, columns: 3 }, [
    panel("Survival probability", "P", "survival_probability"),
    ...HELICITY.map(({ key, name }) => panel(name, "Late over starting number", `survival_${key}`)),
  ]);
}
