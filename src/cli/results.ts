import { relative } from "node:path";
import type { PlainCell } from "../index.ts";
import {
  type AnyCaseSummary,
  describeCertificate,
  describeChange,
  describeGuard,
  describeOutcome,
  type FinishedRun,
  formatDuration,
  headlineTable,
  leaderboardTables,
  lookupIn,
  type Regression,
  type RunSummary,
} from "../index.ts";
import { paint, print, printJson, table, word } from "./terminal.ts";

function printCase(item: AnyCaseSummary): void {
  const { id, certificate, solvers, metrics, expectations } = item;
  const find = lookupIn(metrics);
  const headline = headlineTable(item);
  const show = ({ text, unconverged, footnote }: PlainCell): string =>
    (unconverged ? paint.yellow(`${text}?`) : text) + (footnote ? "*" : "");
  const rows = solvers.map(({ name, kind, verdict }, i) => [
    kind === "reference" && certificate.method === "multipole" ? "reference (multipole)" : name,
    ...headline.rows[i].map(show),
    find(name, "time_s") ? formatDuration(find(name, "time_s")?.value ?? 0) : "",
    verdict ? word(verdict) : "",
  ]);
  const header = ["solver", ...headline.header, "time", "verdict"];
  const footnotes = new Set(headline.rows.flat().flatMap(({ footnote }) => footnote ?? []));
  print(
    `${paint.bold(id)}  reference ${word(certificate.status)}: ${describeCertificate(certificate)}`,
    ...certificate.advice.map((advice) => `  ${paint.yellow(advice)}`),
    table(header, rows, [...header.keys()].slice(1, -1)),
    ...[...footnotes].map((footnote) => `  ${paint.dim(`* ${footnote}`)}`),
    ...solvers
      .filter(({ findings }) => findings.length)
      .map(({ name, findings }) => `  ${paint.dim(`${name}:`)} ${findings.join("; ")}`),
    ...expectations
      .filter(({ outcome }) => outcome !== "held")
      .map(
        ({ outcome, solver, metric, reason }) =>
          `  ${word(outcome)} expectation: ${solver} ${metric} ${reason}`,
      ),
    "",
  );
}

export function printCases(summary: RunSummary): void {
  summary.cases.forEach(printCase);
  for (const { title, header, rows, numeric, caption } of leaderboardTables(summary))
    print(
      paint.bold(`Leaderboard${title ? ` in the ${title}` : ""}`),
      table(header, rows, numeric),
      ...caption.map((line) => `  ${paint.dim(line)}`),
      "",
    );
}

export function printRegression({ against, solvers }: Regression): void {
  const rows = solvers.map((row) => [
    row.case,
    row.solver,
    word(row.change),
    row.compared ? `${row.moved.length} of ${row.compared}` : "",
    describeGuard(row),
  ]);
  print(
    paint.bold(`Against ${against.label} of ${against.created.slice(0, 10)}`),
    table(["case", "solver", "result", "metrics moved", "guarded"], rows, [3]),
    ...solvers.flatMap((row) => describeChange(row).map((line) => `  ${row.case} / ${row.solver}: ${line}`)),
    "",
  );
}

/** A path as short as it can be given. */
export function shownPath(path: string): string {
  const near = relative(process.cwd(), path);
  return near.startsWith("..") ? path : near;
}

/** Prints a finished run and sets the exit code. `details` prints what goes between the cases and the outcome. */
export function conclude(
  { summary, report }: FinishedRun,
  json: boolean | undefined,
  details?: () => void,
): void {
  process.exitCode = summary.exit_code;
  if (json) {
    printJson(summary);
    return;
  }
  print("");
  printCases(summary);
  details?.();
  const { sentences, tone } = describeOutcome(summary);
  print(
    { good: paint.green, warn: paint.yellow.bold, bad: paint.red.bold }[tone](sentences.join("\n")),
    `Report: ${shownPath(report)}`,
  );
}
