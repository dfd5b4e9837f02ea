import { rounded } from "../../../../compare/thinning.ts";
import type { Figure, LinePanel } from "../../../../report/figure.ts";
import { figureOf, HELICITY } from "../../../../report/figures/case-data.ts";
import { numbers } from "../../../../store/arrow.ts";
import { knowsOnlyZ } from "../../judging/evolution/solves.ts";
import type { ErrorKind } from "../../judging/pressure-errors.ts";
import { isOnSphere } from "../../physics/sphere.ts";
import { errorColumn } from "../tables.ts";
import { type BoxData, TIME } from "./evolution.ts";

const PANELS: [kind: ErrorKind, title: string, label: string][] = [
  ["size", "Size", "|P| / |true P| − 1, RMS"],
  ["direction", "Direction in flavour", "Angle from the true P (rad), RMS"],
  ["phase", "Phase", "arg Pₑₓ − arg true Pₑₓ (rad), RMS"],
  ["off_diagonal", "Off-diagonal", "|Pₑₓ − true Pₑₓ| / |true Pₑₓ|, RMS"],
];

export function closureAloneFigure(data: BoxData): Figure[] {
  const tables = data.tablesNamed("closure-errors");
  if (!tables.length) return [];
  const [times, linear] = ["t_ns", "linear"].map((column) => numbers(tables[0].table, column));
  const last = linear.indexOf(0) - 1;
  const markers = last < 0 ? [] : [{ x: rounded(times[last], 6) as number, text: "linear to here" }];
  const { problem, closures } = data.item.inputs;
  const isSphere = isOnSphere(problem);
  const alongBox = isSphere ? closures.filter(knowsOnlyZ).map(({ name }) => name) : [];
  const nameOf = (solver: string): string => (alongBox.includes(solver) ? `${solver} along the box` : solver);
  const panels = PANELS.map(([kind, title, label]): LinePanel => {
    const series = tables.flatMap(({ solver, table }) =>
      HELICITY.map(({ key, symbol }, h) => {
        const errors = numbers(table, errorColumn(kind, key));
        return data.curve(
          { label: `${nameOf(solver)}, ${symbol}`, solver, style: h ? "dashed" : undefined },
          times,
          errors,
        );
      }),
    );
    return {
      kind: "lines",
      title: isSphere && kind === "direction" ? "Direction in flavour and space" : title,
      y: { label, domain: [0, 0.01] },
      series,
      markers,
    };
  });
  const caption = [
    "The closure is given the reference's own E and F, and its P is compared with the true P over the box.",
    isSphere && "Each error is of all nine entries together, and does not depend on the axes.",
    tables.some(({ solver }) => alongBox.includes(solver)) &&
      "A closure that knows only z is judged on the one entry along the box, so its errors cannot be compared with a tensor's.",
    "Solid lines are neutrinos, and dashed ones antineutrinos.",
  ]
    .filter(Boolean)
    .join(" ");
  return figureOf({ title: `${data.item.id}: the closure alone`, caption, ...data.frame(TIME) }, panels);
}
