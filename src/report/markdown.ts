import type { Regression } from "../compare/regression.ts";
import { type RunSummary, withExamples } from "../store/summary.ts";
import { type Answer, splitTraceback } from "./answer.ts";
import { describeChange, describeGuard, shownChanges } from "./wording.ts";

/** Text that stays text in Markdown: no markup, no links, no mentions, no new table cell. */
export function escapeMarkdown(text: string): string {
  return text
    .replace(/\s+/g, " ")
    .replace(/[&<>]/g, (character) => ({ "&": "&amp;", "<": "&lt;", ">": "&gt;" })[character] as string)
    .replace(/[\\`*[\]|~#$@!]|(?<![a-z\d])_|_(?![a-z\d])|:(?=\/\/|[a-z_]+:)|(?<=www)\./gi, "\\$&");
}

const row = (...cells: (string | number)[]): string =>
  `| ${cells.map(String).map(escapeMarkdown).join(" | ")} |`;
const paragraphs = (lines: string[]): string[] => lines.flatMap((line) => [escapeMarkdown(line), ""]);

function changeTable(regression: Regression): string[] {
  const { solvers, rest } = shownChanges(regression);
  return [
    row("Case", "Solver", "Result", "Metrics moved", "Metrics compared", "Checked"),
    "|---|---|---|--:|--:|---|",
    ...solvers.map((own) =>
      row(own.case, own.solver, own.change, own.moved.length, own.compared, describeGuard(own)),
    ),
    "",
    ...paragraphs(rest),
    ...solvers.flatMap((own) =>
      describeChange(own).map((line) => `- In ${escapeMarkdown(`${own.case} / ${own.solver}: ${line}`)}`),
    ),
  ];
}

function verdictTable({ rows }: Answer): string[] {
  const body = rows.map((own) => row(own.testbed, own.case, own.verdict, own.brief));
  return rows.length
    ? [row("Testbed", "Case", "Verdict", "Main finding"), "|---|---|---|---|", ...body, ""]
    : [];
}

/** The result of `check` or `verify`, for a CI page or a mail. */
export function markdownSummary(summary: RunSummary, answer: Answer): string {
  const { regression, verification, versions, created, exit_code } = summary;
  const against = regression?.against;
  const title = escapeMarkdown(answer.title);
  const unmet = withExamples(summary).flatMap(({ id, expectations }) =>
    expectations
      .filter(({ outcome }) => outcome !== "held")
      .map(
        ({ solver, metric, outcome, reason }) =>
          `${id} / ${solver}: expectation ${outcome}: ${metric} ${reason}`,
      ),
  );
  return [
    "<!-- written by bulbcheck -->",
    // A closure that differs everywhere has exit code 0, and must not be said to have passed.
    verification ? `# bulbcheck verify ${title}` : `# bulbcheck ${title}: ${exit_code ? "FAILED" : "passed"}`,
    "",
    ...paragraphs(answer.statements.map(({ text }) => text)),
    ...verdictTable(answer),
    ...paragraphs([
      ...answer.scores,
      ...answer.advice.map((line) => splitTraceback(line)[0]),
      `Run of ${created}, commit ${versions.commit ?? "unknown"}${against ? `, against ${against.label} of ${against.created.slice(0, 10)}` : ""}.`,
    ]),
    ...(regression ? changeTable(regression) : []),
    ...unmet.map((line) => `- In ${escapeMarkdown(line)}`),
    "",
  ].join("\n");
}
