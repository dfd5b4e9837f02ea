import { lookupIn } from "../../../../compare/verdict.ts";
import type { Figure, LinePanel, Series } from "../../../../report/figure.ts";
import { figureOf, HELICITY, helicityPanels, lines } from "../../../../report/figures/case-data.ts";
import { roundedCoordinate, roundedUncertainty, roundedValue } from "../../../../report/figures/digits.ts";
import { numbers } from "../../../../store/arrow.ts";
import { REFERENCE } from "../../../../suite/case.ts";
import type { BoxSummary } from "../../judging/comparator.ts";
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
  const level = (solver: string, metric: string): Series[] => {
    const { value = null, uncertainty } = find(solver, metric) ?? {};
    const x = [(1 - SETTLED_SHARE) * endNs, endNs].map(roundedCoordinate);
    const y = x.map(() => roundedValue(value, uncertainty));
    const error = uncertainty ? x.map(() => roundedUncertainty(uncertainty)) : undefined;
    return value === null ? [] : [{ label: `${solver}, late`, solver, style: "dashed", x, y, error }];
  };
  const caption =
    "The box's electron-flavour number over its starting value. A dashed line is a late state: the mean over the second half of a run, or a mixing model's prediction. The grey band is the error bar.";
  const panels = helicityPanels(NUMBER_RATIO, (key) => [
    ...data.series("evolution", `number_ratio_${key}`),
    ...item.solvers.flatMap((solver) => level(solver.name, `mean_number_ratio_${key}`)),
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
  return figureOf({ title: "Late survival against direction", caption, x: DIRECTION, columns: 3 }, [
    panel("Survival probability", "P", "survival_probability"),
    ...HELICITY.map(({ key, name }) => panel(name, "Late over starting number", `survival_${key}`)),
  ]);
}

/** The line of exact predictions reaches this far beyond the states, so that no dot lies on the frame. */
const MARGIN = 0.03;

/** Each contestant's late means against the reference's, over all the cases in which that has settled. */
export function predictedFigures(cases: BoxSummary[]): Figure[] {
  const settled = cases
    .filter(({ certificate }) => certificate.status !== "unconverged")
    .map(({ id, metrics }) => ({ id, find: lookupIn(metrics) }));
  const figure = (what: string, title: string, symbol: string): Figure[] => {
    const panels = HELICITY.map(({ key, name }): LinePanel => {
      const meanOf = ({ find }: (typeof settled)[number], solver: string): number | null =>
        roundedValue(find(solver, `mean_${what}_${key}`)?.value);
      const states = settled
        .flatMap((state) => {
          const truth = meanOf(state, REFERENCE);
          return truth === null ? [] : [{ ...state, truth }];
        })
        .sort((a, b) => a.truth - b.truth);
      const x = states.map(({ truth }) => truth);
      const series = contestantsIn(cases).map(
        (solver): Series => ({
          label: solver,
          solver,
          style: "dots",
          x,
          y: states.map((state) => meanOf(state, solver)),
        }),
      );
      const ends = x.length ? [x[0] - MARGIN, x[x.length - 1] + MARGIN] : [];
      const line: Series = {
        label: REFERENCE,
        solver: REFERENCE,
        style: "dashed",
        guide: true,
        x: ends,
        y: ends,
      };
      const names = states.map(({ id }) => id);
      return { ...lines(name, { label: `Predicted ${symbol}` }, [...series, line]), names };
    });
    const caption = "A dot for each state. An exact model lies on the dashed line.";
    return figureOf({ title, caption, x: { label: `The reference's ${symbol}` }, columns: 2 }, panels);
  };
  return settled.length > 1
    ? [
        ...figure("number_ratio", "Late numbers, predicted against true", "Nₑₑ / Nₑₑ(0)"),
        ...figure("flux", "Late fluxes, predicted against true", "Fₑₑ / Nₑₑ(0)"),
      ]
    : [];
}
