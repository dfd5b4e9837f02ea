import { relative } from "node:path";
import type { PlainCell } from "../index.ts";
import {
  type Answer,
  type AnyCaseSummary,
  type AnySolverSummary,
  answerOf,
  briefOf,
  describeCertificate,
  describeChange,
  describeGuard,
  type FinishedRun,
  firstOf,
  formatDuration,
  headlineTable,
  isSurveyed,
  leaderboardTables,
  lookupIn,
  otherMethod,
  type Regression,
  type RunComparison,
  type SurveyOfRun,
  shownChanges,
  surveysOf,
} from "../index.ts";
import {
  fold,
  isNew,
  type OutputFlags,
  paint,
  print,
  printJson,
  TONES,
  table,
  WIDTH,
  withoutNumbers,
  word,
} from "./terminal.ts";

const UNCONVERGED_NOTE = "? not converged or not known, so no verdict rests on it";

/** One phrase, or with `verbose` all. An error is printed whole the first time that a solver has it. */
function findingsOf(solver: AnySolverSummary, verbose: boolean, told: Set<string>): string {
  const { name, failure, findings } = solver;
  const error = failure && `${name} ${failure.cause} ${withoutNumbers(failure.message.split("\n")[0])}`;
  return (error ? isNew(told, error) : verbose) ? findings.join(failure ? "\n    " : "; ") : briefOf(solver);
}

export const describeReading = (solver: string, isCoarser: boolean, reading: string): string =>
  `${solver}${isCoarser ? ", coarser," : ""} is read from ${reading}`;

function printCase(item: AnyCaseSummary, verbose: boolean, told: Set<string>): void {
  const { id, certificate, solvers, metrics, expectations } = item;
  const find = lookupIn(metrics);
  const headline = headlineTable(item);
  const footnotes = [...new Set(headline.rows.flat().flatMap(({ footnote }) => footnote ?? []))];
  const markOf = (footnote = ""): string => "*".repeat(1 + footnotes.indexOf(footnote));
  const show = ({ text, unconverged, footnote }: PlainCell): string =>
    (unconverged ? paint.yellow(`${text}?`) : text) + markOf(footnote);
  const rows = solvers.map(({ name, kind, verdict }, i) => [
    kind === "reference" && otherMethod(certificate) ? `reference (${certificate.method})` : name,
    ...headline.rows[i].map(show),
    find(name, "time_s") ? formatDuration(find(name, "time_s")?.value ?? 0) : "",
    verdict ? word(verdict) : "",
  ]);
  const header = ["solver", ...headline.header, rows.some((row) => row.at(-2)) ? "time" : "", "verdict"];
  const further = headlineTable(item, true);
  const furtherRows = further.rows.flatMap((cells, i) =>
    cells.some(({ text }) => text) ? [[rows[i][0], ...cells.map(show)]] : [],
  );
  const explains =
    headline.rows.flat().some(({ unconverged }) => unconverged) && isNew(told, UNCONVERGED_NOTE);
  print(
    `${paint.bold(id)}  reference ${word(certificate.status)}: ${describeCertificate(certificate)}`,
    ...certificate.advice.flatMap((advice) => fold(advice)).map((line) => paint.yellow(line)),
    table(header, rows, [...header.keys()].slice(1, -1)),
    ...(further.header.length
      ? [
          table(
            ["", ...further.header],
            furtherRows,
            further.header.map((_, k) => k + 1),
          ),
        ]
      : []),
    ...footnotes
      .flatMap((footnote) => fold(`${markOf(footnote)} ${footnote}`))
      .map((line) => paint.dim(line)),
    ...(explains ? [`  ${paint.dim(UNCONVERGED_NOTE)}`] : []),
    ...solvers.flatMap((solver) => {
      const [name, text] = [`${solver.name}:`, findingsOf(solver, verbose, told)];
      if (!text) return [];
      // An error keeps its own lines, which may be a traceback.
      const lines = solver.failure ? `  ${name} ${text}` : fold(`${name} ${text}`).join("\n");
      return lines.replace(name, () => paint.dim(name));
    }),
    ...solvers.flatMap(({ name, readings = [] }) =>
      readings.flatMap((line, k) => fold(describeReading(name, k > 0, line))).map((line) => paint.dim(line)),
    ),
    ...expectations
      .filter(({ outcome }) => outcome !== "held")
      .map(
        ({ outcome, solver, metric, reason }) =>
          `  ${word(outcome)} expectation: ${solver} ${metric} ${reason}`,
      ),
    "",
  );
}

function printSurvey({ lead, header, caption, closures, cases }: SurveyOfRun, verbose: boolean): void {
  const columns = ["closure", ...header];
  const rows = closures.map(({ name, cells, projected }) => [
    projected ? `${name} (projected)` : name,
    ...cells,
  ]);
  const worst = closures.flatMap(({ name, worst: states }) => {
    const named = states.map(({ id, finding }) => `${id} (${finding})`);
    const fits = (_: string, i: number): boolean =>
      verbose || !i || `  ${name}: ${named.slice(0, i + 1).join(", ")}`.length <= WIDTH;
    return named.length ? [`  ${paint.dim(`${name}:`)} ${named.filter(fits).join(", ")}`] : [];
  });
  const failed = [...cases].flatMap(({ id, solvers }) =>
    solvers.filter(({ failure }) => failure).map((solver) => ({ id, ...solver })),
  );
  const errors = failed.filter(({ name }, i) => failed.findIndex((other) => other.name === name) === i);
  print(
    `${paint.bold("Survey")}  ${lead}`,
    table(columns, rows, [...columns.keys()].slice(1)),
    `  ${paint.dim(caption)}`,
    ...errors.map(({ id, name, findings }) => `  ${paint.dim(`${name}, in ${id}:`)} ${findings[0]}`),
    ...(worst.length ? [paint.bold("Worst states"), ...worst] : []),
    "",
  );
}

export function printCases(summary: RunComparison["summary"], verbose = false): void {
  const told = new Set<string>();
  const surveys = surveysOf(summary);
  for (const item of summary.cases) if (!isSurveyed(surveys, item)) printCase(item, verbose, told);
  for (const survey of surveys) printSurvey(survey, verbose);
  printLeaderboards(summary, verbose);
}

/** `verbose` names the case of each worst error, for which the table has no room. */
function printLeaderboards(summary: RunComparison["summary"], verbose: boolean): void {
  for (const { title, header, rows, numeric, caption, worstCases } of leaderboardTables(summary)) {
    const worst = rows.flatMap(([, closure], i) => {
      const places = worstCases[i].flatMap((id, k) => (id ? [`${header[k]} in ${id}`] : []));
      return verbose && places.length ? fold(`${closure}: worst ${places.join("; ")}`) : [];
    });
    print(
      paint.bold(`Leaderboard${title ? ` in the ${title}` : ""}`),
      table(header, rows, numeric),
      ...caption.map((line) => `  ${paint.dim(line)}`),
      ...worst,
      "",
    );
  }
}

export const firstLines = (lines: string[], most: number): string[] =>
  firstOf(lines, most, (count) => `and ${count} more, in the report`);

/** `most` is how many lines each solve may take. */
export function printRegression(
  regression: Omit<Regression, "passed">,
  place = "",
  most = Number.POSITIVE_INFINITY,
): void {
  const [{ against }, { solvers, rest }] = [regression, shownChanges(regression)];
  const rows = solvers.map((row) => [
    row.case,
    row.solver,
    word(row.change),
    row.compared ? `${row.moved.length} of ${row.compared}` : "",
    describeGuard(row),
  ]);
  print(
    paint.bold(`Against ${against.label} of ${against.created.slice(0, 10)}${place}`),
    ...(rows.length ? [table(["case", "solver", "result", "metrics moved", "checked"], rows, [3])] : []),
    ...rest.map((line) => `  ${line}`),
    ...solvers.flatMap((row) =>
      firstLines(describeChange(row), most).map((line) => `  ${row.case} / ${row.solver}: ${line}`),
    ),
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
  { json, verbose }: OutputFlags,
  details?: () => void,
): void {
  process.exitCode = summary.exit_code;
  if (json) {
    printJson(summary);
    return;
  }
  print("");
  printCases(summary, verbose);
  details?.();
  printStatements(answerOf(summary).statements, report);
}

export function printStatements(statements: Answer["statements"], report: string): void {
  print(...statements.map(({ text, tone }) => TONES[tone](text)), `Report: ${shownPath(report)}`);
}
