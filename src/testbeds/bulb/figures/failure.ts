// Where a closure's solve stopped: its last sound state against energy.

import { formatNumber } from "../../../format.ts";
import type { Figure, LinePanel } from "../../../report/figure.ts";
import { figureOf, lines } from "../../../report/figures/case-data.ts";
import { numbers } from "../../../store/arrow.ts";
import { type BulbData, ENERGY } from "./axes.ts";

export function failureFigures(data: BulbData): Figure[] {
  return data.tablesNamed("last-state").flatMap(({ solver, table }) => {
    const energies = numbers(table, "energy_MeV");
    const panel = (title: string, label: string, of: (key: string) => Float64Array): LinePanel => {
      const series = data
        .helicityCurves(energies, of, "points")
        .filter(({ y }) => y.some((value) => value !== null));
      return lines(title, { label }, series);
    };
    const leastEigenvalue = (moment: string): LinePanel =>
      panel(`Least eigenvalue of ${moment}`, "Over the number flux", (key) => {
        const [ee, xx, re, im] = ["ee", "xx", "ex_re", "ex_im"].map((entry) =>
          numbers(table, `${moment}_${key}_${entry}`),
        );
        return ee.map((_, i) => (ee[i] + xx[i]) / 2 - Math.hypot((ee[i] - xx[i]) / 2, re[i], im[i]));
      });
    const radius = formatNumber(numbers(table, "r_km")[0], 5);
    const caption = `The last state that the solve accepted, at r = ${radius} km. In a real distribution no eigenvalue is below 0. Look for the energies at which one is, or at which the curves jump.`;
    return figureOf({ title: `Where ${solver} went wrong`, caption, x: ENERGY, columns: 2 }, [
      panel("Transition probability", "P", (key) => numbers(table, `p_${key}`)),
      ...["E", "F", "P"].map(leastEigenvalue),
    ]);
  });
}
