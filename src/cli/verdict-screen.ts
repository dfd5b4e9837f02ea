// The verdict of `verify` on one screen.
import { type Answer, answerOf, type FinishedRun, splitTraceback } from "../index.ts";
import { shownPath } from "./results.ts";
import { clip, paint, print, TONES, table, WIDTH, word, wrap } from "./terminal.ts";

const LINES = 30;
const ID_WIDTH = 28;
/** The table's margin, and each gap between its columns. */
const GAP = 2;

/** As many rows as fit in `room` lines. The worst are kept, in their original order. */
function caseTable(all: Answer["rows"], room: number): string[] {
  if (!all.length) return [];
  const weight = ({ verdict, gravity }: Answer["rows"][number]): number =>
    verdict === "not applicable" ? -1 : gravity;
  const worst = all
    .toSorted((a, b) => weight(b) - weight(a))
    .slice(0, all.length < room ? room : Math.max(1, room - 2));
  const rows = all.filter((row) => worst.includes(row));
  const headings = [...new Set(rows.flatMap(({ numbers = {} }) => Object.keys(numbers)))];
  const cells = rows.map((row) => [
    row.testbed,
    clip(row.case, ID_WIDTH),
    row.verdict,
    ...headings.map((heading) => row.numbers?.[heading] ?? ""),
  ]);
  const header = ["testbed", "case", "verdict", ...headings];
  const used = header.reduce(
    (sum, name, k) => sum + GAP + Math.max(name.length, ...cells.map((row) => row[k].length)),
    GAP,
  );
  const shown = cells.map((row, i) => [...row.with(2, word(row[2])), clip(rows[i].brief, WIDTH - used)]);
  return [
    table(
      [...header, "main finding"],
      shown,
      headings.map((_, k) => k + 3),
    ),
    ...(rows.length < all.length ? [`  and ${all.length - rows.length} more, none of them worse`] : []),
  ];
}

/** `tune` is the command that would fit the closure's parameters, if it has any. */
export function printVerdict({ summary, report }: FinishedRun, tune: string | undefined): void {
  const { statements, rows, scores, advice } = answerOf(summary);
  const mayTune = tune && !summary.exit_code && rows.some((row) => row.verdict === "differs");
  const above = [
    "",
    ...statements.flatMap(({ text, tone }) => wrap(text, 3).map((line) => TONES[tone](line))),
    ...(rows.length ? [""] : []),
  ];
  const below = [
    "",
    ...[...scores, ...advice.map((line) => splitTraceback(line)[0])].flatMap((line) => wrap(line, 4)),
    // A command to paste is neither wrapped nor cut.
    ...(mayTune ? [`To fit its parameters: ${tune}`] : []),
  ];
  const path = `Report: ${shownPath(report)}`;
  const more = "  (--verbose prints the rest)";
  print(
    ...above,
    ...caseTable(rows, LINES - above.length - below.length - 1),
    ...below,
    path.length + more.length <= WIDTH ? path + paint.dim(more) : path,
  );
}
