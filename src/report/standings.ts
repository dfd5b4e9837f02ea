// The leaderboard as text, which the terminal and the report share.

import { byDivision, type Comparator } from "../compare/comparator.ts";
import type { Criterion } from "../compare/criterion.ts";
import type { Standing } from "../compare/ranking.ts";
import { formatNumber, plural } from "../format.ts";
import { census, type RunSummary } from "../store/summary.ts";
import type { OfTestbed, Testbeds } from "../suite/case.ts";
import type { TextTable } from "./presenter.ts";

/** An error in the unit of its test. */
export function formatError({ isShare }: { isShare?: boolean }, size: number, digits = 2): string {
  return isShare ? `${formatNumber(100 * size, digits)}%` : formatNumber(size, digits);
}

/** The rows are in the order of the standings. The second cell is the closure's name. */
export interface StandingsTable extends TextTable {
  /** How to read it. */
  caption: string[];
  /** For each cell that gives a worst error, the case that has it. */
  worstCases: (string | undefined)[][];
}

export function describeScore({ score, score_uncertainty: bar }: Standing): string {
  if (score === null) return "–";
  return score.toFixed(3) + (bar ? ` ± ${(Math.ceil(1000 * bar) / 1000).toFixed(3)}` : "");
}

/** What follows a closure's name or score, if it was given projections. */
export const projectionMark = ({ projected }: { projected?: number | boolean }): string =>
  projected ? " on the projection" : "";

/** Its verdicts, and the cases in which it lost tests for want of a result. */
function remarksOn(row: Standing): string {
  const counts: [number | undefined, string][] = [
    [row.agrees, "agree"],
    [row.differs, "differ"],
    [row.failed, "failed"],
    [row.not_applicable, "not applicable"],
    [row.not_entered, "not entered"],
    [row.unconverged, "unconverged"],
    [row.unchecked, "unchecked"],
    [row.projected, "projected"],
    ...Object.entries(row.crossings ?? {}).map(([word, count]): [number, string] => [count, word]),
  ];
  return counts.flatMap(([count, word]) => (count ? [`${count} ${word}`] : [])).join(", ");
}

export function standingsTable(criteria: Criterion<never>[], standings: Standing[]): StandingsTable {
  const place = (topic: string): number => criteria.findIndex((own) => own.topic === topic && own.isOffered);
  const topics = [...new Set(standings.flatMap(({ errors }) => Object.keys(errors ?? {})))].sort(
    (a, b) => place(a) - place(b),
  );
  const optional = topics.flatMap((topic) => criteria[place(topic)]?.heading ?? []);
  const column = (heading: string, cell: (row: Standing) => string | number, text = false) => ({
    worstCase: (_row: Standing): string | undefined => undefined,
    heading,
    cell,
    text,
  });
  const { left_out: leftOut, tests_no_closure: exact } = standings[0] ?? {};
  const held = standings.some(({ held_out }) => held_out);
  const columns = [
    column("rank", (row) => (row.score === null ? "–" : row.rank)),
    column("closure", (row) => row.closure, true),
    column("moments", (row) => row.moments || ""),
    column("score", describeScore),
    ...topics.map((topic) => {
      const { heading = topic, isShare } = criteria.find((criterion) => criterion.topic === topic) ?? {};
      const show = (size: number): string => formatError({ isShare }, size);
      const worstCase = ({ errors }: Standing): string | undefined => {
        const error = errors?.[topic];
        return error && error.cases === error.of && error.worst > error.mean ? error.worst_case : undefined;
      };
      const cell = ({ errors }: Standing): string => {
        const error = errors?.[topic];
        if (!error) return "–";
        // The cases without a result are most often the bad ones, so a mean of the rest would flatter.
        if (error.cases !== error.of) return `only ${error.cases} of ${error.of}`;
        return show(error.mean) + (error.worst > error.mean ? ` (${show(error.worst)})` : "");
      };
      return { ...column(heading, cell), worstCase };
    }),
    column("won/lost/open", (row) => `${row.wins}/${row.losses}/${row.inconclusive}`),
    column("held out", ({ held_out }) =>
      held_out
        ? `${held_out.score?.toFixed(3) ?? "–"} in ${plural(held_out.count ?? held_out.cases.length, "case")}`
        : "",
    ),
    column("cases", remarksOn, true),
  ].filter(({ cell }) => standings.some((row) => cell(row) !== ""));
  const caption = topics.length
    ? [
        "The score is the mean over all tests, each of which compares one error with its limit.",
        "A test gives 1 for no error, 0 at the limit, and -1 for a huge error or no result.",
        "Errors are means over the cases, with the worst in brackets.",
        "No mean is given unless every case has a converged result.",
        ...(optional.length ? [`The score leaves out the ${optional.join(" and the ")}.`] : []),
        ...(standings.some(({ crossings }) => crossings)
          ? ["Missed and invented count crossings. By design: it declares that it mixes everywhere."]
          : []),
        ...(leftOut
          ? [`Left out, because the reference cannot decide them: ${plural(leftOut, "test")}.`]
          : []),
        ...(exact ? [`Left out, because every closure is exact there: ${plural(exact, "case")}.`] : []),
        ...(standings.some(({ projected }) => projected)
          ? [
              `Projected: it knows only z, so ${standings.some(({ moments, projected }) => projected && moments) ? "its score leaves out every wave off one axis" : "it got the fluxes along one axis"}.`,
            ]
          : []),
        ...(held
          ? ["Held-out scores leave out each closure's own tuning cases, so their cases may differ."]
          : []),
      ]
    : [
        "This run scored closures against each other: wins minus losses, over contests.",
        "Run it again to score each by its own errors.",
      ];
  return {
    header: columns.map(({ heading }) => heading),
    rows: standings.map((row) => columns.map(({ cell }) => String(cell(row)))),
    numeric: columns.flatMap(({ text }, k) => (text ? [] : [k])),
    caption,
    worstCases: standings.map((row) => columns.map(({ worstCase }) => worstCase(row))),
  };
}

/** A run's cases, as its `census` has them, and its standings in one testbed. */
export interface Division extends OfTestbed, Pick<RunSummary, "cases" | "leaderboard"> {
  division?: string;
  /** "box", or "box, by linear theory". */
  name: string;
  /** Its name, if the run has several. */
  title?: string;
}

export function divisionsOf(
  testbeds: Testbeds<{ name: string } & Pick<Comparator, "divisionOf">>,
  { leaderboard, ...summary }: Pick<RunSummary, "cases" | "summarised" | "leaderboard">,
): Division[] {
  return byDivision(testbeds, census(summary)).map((group, _, all) => {
    const { testbed, division } = group;
    const name = testbeds(group).name + (division ? `, by ${division}` : "");
    const own = leaderboard.filter((row) => row.testbed === testbed && row.division === division);
    return { ...group, name, title: all.length > 1 ? name : undefined, leaderboard: own };
  });
}

export const testsNoClosure = ({ cases }: Division): boolean =>
  cases.every(({ certificate }) => certificate.tests_no_closure);

/** Whether a division has a leaderboard to show. */
export const isRanked = (division: Division): boolean =>
  division.leaderboard.length > 1 && !testsNoClosure(division);
