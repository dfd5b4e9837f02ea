import { relative } from "node:path";
import {
  type CaseSummary,
  COLLECTIVE_ONSET,
  decisiveOnset,
  describeCertificate,
  describeChange,
  describeGuard,
  describeOutcome,
  type FinishedRun,
  formatDuration,
  formatHeadline,
  HEADLINE_METRICS,
  lookupIn,
  type Regression,
  type RunSummary,
  standingsTable,
} from "../index.ts";
import { paint, print, printJson, table, word } from "./terminal.ts";

function printCase({ id, certificate, solvers, metrics, expectations }: CaseSummary): void {
  const find = lookupIn(metrics);
  const cell = (solver: string, metric: string): string => {
    const row = find(solver, metric);
    if (!row) return "";
    const text = formatHeadline(row);
    return row.reference_status === "unconverged" ? paint.yellow(`${text}?`) : text;
  };
  const isCollective = (solver: string): boolean => decisiveOnset(find, solver) === COLLECTIVE_ONSET;
  const rows = solvers.map(({ name, kind, verdict }) => {
    const { radius, error } = decisiveOnset(find, name);
    const onset = cell(name, radius);
    return [
      kind === "reference" && certificate.method === "multipole" ? "reference (multipole)" : name,
      onset && isCollective(name) ? `${onset}*` : onset,
      ...["final_lum_ratio_nu", error, ...HEADLINE_METRICS.slice(1)].map((metric) => cell(name, metric)),
      find(name, "time_s") ? formatDuration(find(name, "time_s")?.value ?? 0) : "",
      verdict ? word(verdict) : "",
    ];
  });
  print(
    `${paint.bold(id)}  reference ${word(certificate.status)}: ${describeCertificate(certificate)}`,
    ...certificate.advice.map((advice) => `  ${paint.yellow(advice)}`),
    table(
      ["solver", "onset, km", "final L/L0", "onset error", "L RMS error", "mean |dP|", "time", "verdict"],
      rows,
      [1, 2, 3, 4, 5, 6],
    ),
    ...(solvers.some(({ name }) => isCollective(name))
      ? [`  ${paint.dim("* The collective onset. The first change of flavour here is mere precession.")}`]
      : []),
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

export function printCases({ cases, leaderboard }: RunSummary): void {
  cases.forEach(printCase);
  if (leaderboard.length < 2) return;
  const { header, rows, numeric, caption } = standingsTable(leaderboard);
  print(
    paint.bold("Leaderboard"),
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
