// The leaderboard as text, which the terminal and the report share.

import type { Criterion } from "../compare/criterion.ts";
import type { Standing } from "../compare/ranking.ts";
import { formatNumber, plural } from "../format.ts";
import type { RunSummary } from "../store/summary.ts";
import type { OfTestbed, Testbeds } from "../suite/case.ts";
import { byTestbed } from "../suite/case.ts";
import type { TextTable } from "./presenter.ts";

const twoDigits = (size: number): string => formatNumber(size, 2);

/** The rows are in the order of the standings. The second cell is the closure's name. */
export interface StandingsTable extends TextTable {
  /** How to read it. */
  caption: string[];
}

export function describeScore({ score, score_uncertainty: bar }: Standing): string {
  if (score === null) return "–";
  return score.toFixed(3) + (bar ? ` ± ${(Math.ceil(1000 * bar) / 1000).toFixed(3)}` : "");
}

/** The cases in which a closure lost every test for want of a result, or was taken at face value. */
function remarksOn(row: Standing): string {
  const counts: [number | undefined, string][] = [
    [row.failed, "failed"],
    [row.not_applicable, "not applicable"],
    [row.not_entered, "not entered"],
    [row.unconverged, "unconverged"],
    [row.unchecked, "unchecked"],
  ];
  return counts.flatMap(([count, word]) => (count ? [`${count} ${word}`] : [])).join(", ");
}

export function standingsTable(criteria: Criterion<never>[], standings: Standing[]): StandingsTable {
  const topics = Object.keys(standings[0]?.errors ?? {});
  const column = (heading: string, cell: (row: Standing) => string | number, text = false) => ({
    heading,
    cell,
    text,
  });
  const leftOut = standings[0]?.left_out;
  const held = standings.some(({ held_out }) => held_out);
  const columns = [
    column("rank", (row) => (row.score === null ? "–" : row.rank)),
    column("closure", (row) => row.closure, true),
    column("moments", (row) => row.moments ?? "–"),
    column("score", describeScore),
    ...topics.map((topic) => {
      const { heading = topic, isShare } = criteria.find((criterion) => criterion.topic === topic) ?? {};
      const show = (size: number): string => (isShare ? `${twoDigits(100 * size)}%` : twoDigits(size));
      return column(heading, ({ errors }) => {
        const error = errors?.[topic];
        if (!error) return "–";
        return show(error.mean) + (error.worst > error.mean ? ` (${show(error.worst)})` : "");
      });
    }),
    column("wins", (row) => row.wins),
    column("losses", (row) => row.losses),
    column("inconclusive", (row) => row.inconclusive),
    column("agrees", (row) => row.agrees),
    column("differs", (row) => row.differs),
    column("held out", ({ held_out }) =>
      held_out ? `${held_out.score?.toFixed(3) ?? "–"} in ${plural(held_out.cases.length, "case")}` : "",
    ),
    column("other cases", remarksOn, true),
  ].filter(({ cell }) => standings.some((row) => cell(row) !== ""));
  const caption = topics.length
    ? [
        "A test scores 1 for no error, 0 at its limit, and -1 for a huge error or no converged result. The score is the mean.",
        "Errors are means over the cases solved, with the worst in brackets. Wins and losses are tests against the limits.",
        ...(leftOut
          ? [`Left out, because the reference cannot decide them: ${plural(leftOut, "test")}.`]
          : []),
        ...(held
          ? ["Held-out scores leave out each closure's own tuning cases, so their cases may differ."]
          : []),
      ]
    : [
        "This run scored closures against each other: wins minus losses, over contests. Run it again to score each by its own errors.",
      ];
  return {
    header: columns.map(({ heading }) => heading),
    rows: standings.map((row) => columns.map(({ cell }) => String(cell(row)))),
    numeric: columns.flatMap(({ text }, k) => (text ? [] : [k])),
    caption,
  };
}

/** A run's cases and standings in one testbed. */
export interface Division extends OfTestbed, Pick<RunSummary, "cases" | "leaderboard"> {
  /** The testbed's name, if the run has several. */
  title?: string;
}

export function divisionsOf(
  testbeds: Testbeds<{ name: string }>,
  { cases, leaderboard }: Pick<RunSummary, "cases" | "leaderboard">,
): Division[] {
  return byTestbed(cases).map((own, _, all) => {
    const { testbed } = own[0].inputs;
    const title = all.length > 1 ? testbeds({ testbed }).name : undefined;
    return { testbed, title, cases: own, leaderboard: leaderboard.filter((row) => row.testbed === testbed) };
  });
}
