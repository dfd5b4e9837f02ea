import type { RunSummary } from "../store/summary.ts";
import { describeChange, describeGuard, describeOutcome, shownChanges } from "./wording.ts";

/** Text that stays text in Markdown: no markup, no links, no mentions, no new table cell. */
export function escapeMarkdown(text: string): string {
  return text
    .replace(/\s+/g, " ")
    .replace(/[&<>]/g, (character) => ({ "&": "&amp;", "<": "&lt;", ">": "&gt;" })[character] as string)
    .replace(/[\\`*[\]|~#$@!]|(?<![a-z\d])_|_(?![a-z\d])|:(?=\/\/|[a-z_]+:)|(?<=www)\./gi, "\\$&");
}

/** A check's result, for a CI page or a mail. */
export function markdownSummary(summary: RunSummary): string {
  const { suite, regression, cases, versions } = summary;
  const row = (...cells: string[]): string => `| ${cells.map(escapeMarkdown).join(" | ")} |`;
  const { solvers = [], rest = [] } = regression ? shownChanges(regression) : {};
  const details = [
    ...solvers.flatMap((change) =>
      describeChange(change).map((line) => `${change.case} / ${change.solver}: ${line}`),
    ),
    ...cases.flatMap(({ id, expectations }) =>
      expectations
        .filter(({ outcome }) => outcome !== "held")
        .map(
          ({ solver, metric, outcome, reason }) =>
            `${id} / ${solver}: expectation ${outcome}: ${metric} ${reason}`,
        ),
    ),
  ];
  return [
    "<!-- written by bulbcheck -->",
    `# bulbcheck ${escapeMarkdown(suite.name)}: ${summary.exit_code ? "FAILED" : "passed"}`,
    "",
    ...describeOutcome(summary).sentences.flatMap((sentence) => [escapeMarkdown(sentence), ""]),
    escapeMarkdown(
      `Run of ${summary.created}, commit ${versions.commit ?? "unknown"}, against ${regression?.against.label} of ${regression?.against.created.slice(0, 10)}.`,
    ),
    "",
    row("Case", "Solver", "Result", "Metrics moved", "Metrics compared", "Checked"),
    "|---|---|---|--:|--:|---|",
    ...solvers.map((change) =>
      row(
        change.case,
        change.solver,
        change.change,
        String(change.moved.length),
        String(change.compared),
        describeGuard(change),
      ),
    ),
    "",
    ...rest.flatMap((line) => [line, ""]),
    ...details.map((line) => `- In ${escapeMarkdown(line)}`),
    "",
  ].join("\n");
}
