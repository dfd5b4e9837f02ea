import { isGuarded, PASSING, type SolverChange } from "../compare/regression.ts";
import { lookupIn } from "../compare/verdict.ts";
import { type RunSummary, withExamples } from "../store/summary.ts";
import { type Markup, markup } from "./markup.ts";
import { describeChange, describeGuard, describeReferenceMethods } from "./wording.ts";

interface Test {
  group: string;
  name: string;
  seconds: number;
  kind: "passed" | "failure" | "error" | "skipped";
  type: string;
  lines: string[];
  /** What a reader should know whatever the result. */
  notes: string[];
}

function testCase({ group, name, seconds, kind, type, lines, notes }: Test): Markup {
  const message = [type, ...lines.slice(0, 1)].join(": ");
  const fault = markup`<${kind} type="${type}" message="${message}">${lines.join("\n")}</${kind}>`;
  const inner = kind !== "passed" && (kind === "skipped" ? markup`<skipped message="${message}"/>` : fault);
  const said = [...(kind === "passed" && lines.length ? [type, ...lines] : []), ...notes];
  const output = said.length > 0 && markup`<system-out>${said.join("\n")}</system-out>`;
  return markup`    <testcase classname="${group}" name="${name}" time="${seconds.toFixed(3)}">${inner}${output}</testcase>\n`;
}

/** A solver of which nothing was compared has not passed. */
function kindOf(row: SolverChange): Test["kind"] {
  const { change, compared, guard } = row;
  if (change === "failed") return "error";
  if (!PASSING.includes(change)) return "failure";
  return (guard ? isGuarded(row) : compared) ? "passed" : "skipped";
}

/** Some CI servers keep only the first test of a name, so a repeat gets a number. */
function namedApart(tests: Test[]): Test[] {
  const taken = new Set<string>();
  return tests.map((test) => {
    let { name } = test;
    for (let n = 2; taken.has(`${test.group}\n${name}`); n++) name = `${test.name} (${n})`;
    taken.add(`${test.group}\n${name}`);
    return { ...test, name };
  });
}

/** A test for each solver of each case against the baseline, and one for each expectation. */
export function junitXml(summary: RunSummary): string {
  const [{ suite, regression, created }, cases] = [summary, withExamples(summary)];
  const lookups = new Map(cases.map(({ id, metrics }) => [id, lookupIn(metrics)]));
  const methods = new Map(cases.map((item) => [item.id, describeReferenceMethods([item])]));
  const tests = namedApart([
    ...(regression?.solvers ?? []).map(
      (row): Test => ({
        group: `${suite.name}.${row.case}`,
        name: row.solver,
        seconds: lookups.get(row.case)?.(row.solver, "time_s")?.value ?? 0,
        kind: kindOf(row),
        type: row.change,
        lines: describeChange(row),
        notes: [...(methods.get(row.case) ?? []), ...(row.guard ? [`Guarded: ${describeGuard(row)}.`] : [])],
      }),
    ),
    ...cases.flatMap(({ id, expectations }) =>
      expectations.map(
        ({ solver, metric, outcome, reason }): Test => ({
          group: `${suite.name}.${id}`,
          name: `expect ${solver} ${metric}`,
          seconds: 0,
          kind: outcome === "held" ? "passed" : "failure",
          type: outcome,
          lines: [`${metric} ${reason}`],
          notes: methods.get(id) ?? [],
        }),
      ),
    ),
  ]);
  const count = (kind: Test["kind"]): number => tests.filter((test) => test.kind === kind).length;
  const totals = markup`name="${suite.name}" tests="${tests.length}" failures="${count("failure")}" errors="${count("error")}"`;
  return markup`<?xml version="1.0" encoding="UTF-8"?>
<!-- written by bulbcheck -->
<testsuites ${totals}>
  <testsuite ${totals} skipped="${count("skipped")}" timestamp="${created.slice(0, 19)}">
${tests.map(testCase)}  </testsuite>
</testsuites>
`.text;
}
