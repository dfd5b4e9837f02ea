import { ANALYTIC, REFERENCE } from "../suite/case.ts";

// Colours of Okabe and Ito, then of Paul Tol. Both sets are safe for colour-blind readers.
const FIXED = new Map([
  [REFERENCE, "currentColor"],
  [ANALYTIC, "#CC79A7"],
  ["one-moment", "#E69F00"],
  ["two-moment", "#0077BB"],
  ["phase-mixing", "#009E73"],
  ["locked-mixing", "#AA4499"],
]);
export const SERIES_COLOURS: string[] = [
  "#D55E00",
  "#56B4E9",
  "#999933",
  "#EE3377",
  "#44AA99",
  "#997700",
  "#6699CC",
  "#CC6677",
  "#117733",
];

/** The colours of a convergence study's solves, which must not be mistaken for solvers. */
export const RUNG_COLOURS: string[] = ["#BBAA55", "#AA4499", "#44AA99", "#CC6677", "#6699CC", "#997700"];
export const NEUTRAL: string = "#888888";

/** A solver's name without the runs that a comparison puts after it. */
export const withoutRuns = (name: string): string => name.replace(/ \[.*\]$/, "");

/** One colour for each solver. The paper's are the same in every report. Of several versions, the first has that colour. */
export function solverColours(names: string[]): Record<string, string> {
  const fixed = (name: string): string | undefined => {
    const plain = withoutRuns(name);
    const first = names.includes(plain) ? plain : names.find((other) => withoutRuns(other) === plain);
    return name === first ? FIXED.get(plain) : undefined;
  };
  const others = names.filter((name) => !fixed(name));
  return Object.fromEntries(
    names.map((name) => [name, fixed(name) ?? SERIES_COLOURS[others.indexOf(name) % SERIES_COLOURS.length]]),
  );
}
