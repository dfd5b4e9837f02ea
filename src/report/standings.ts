// The leaderboard as text, which the terminal and the report share.
import type { Standing } from "../compare/ranking.ts";
import { formatNumber, plural } from "../format.ts";

const twoDigits = (size: number): string => formatNumber(size, 2);

/** How each test's error is headed and written. */
const ERRORS: Record<string, { heading: string; show(size: number): string }> = {
  onset: { heading: "onset error", show: (share) => `${twoDigits(100 * share)}%` },
  luminosity: { heading: "L RMS error", show: twoDigits },
  spectra: { heading: "mean |dP|", show: twoDigits },
};

export interface StandingsTable {
  header: string[];
  /** In the order of the standings. The second cell is the closure's name. */
  rows: string[][];
  numeric: number[];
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

export function standingsTable(standings: Standing[]): StandingsTable {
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
      const { heading, show } = ERRORS[topic] ?? { heading: topic, show: twoDigits };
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
