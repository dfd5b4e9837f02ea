import { PASSING } from "../compare/regression.ts";
import { lookupIn } from "../compare/verdict.ts";
import type { RunSummary } from "../store/summary.ts";
import { type Markup, markup } from "./markup.ts";
import { describeChange } from "./wording.ts";

interface Test {
  group: string;
  name: string;
  seconds: number;
  kind: "passed" | "failure" | "error" | "skipped";
  type: string;
  lines: string[];
}

function testCase({ group, name, seconds, kind, type, lines }: Test): Markup {
  const message = [type, ...lines.slice(0, 1)].join(": ");
  const inner =
    kind === "passed"
      ? lines.length > 0 && markup`<system-out>${[type, ...lines].join("\n")}</system-out>`
      : kind === "skipped"
        ? markup`<skipped message="${message}"/>`
        : markup`<${kind} type="${type}" message="${message}">${lines.join("\n")}</${kind}>`;
  return markup`    <testcase classname="${group}" name="${name}" time="${seconds.toFixed(3)}">${inner}</testcase>\n`;
}

/** A test for each solver of each case against the baseline, and one for each expectation. */
export function junitXml({ suite, cases, regression, created }: RunSummary): string {
  const lookups = new Map(cases.map(({ id, metrics }) => [id, lookupIn(metrics)]));
  const tests = [
    ...(regression?.solvers ?? []).map(
      (row): Test => ({
        group: `${suite.name}.${row.case}`,
        name: row.solver,
        seconds: lookups.get(row.case)?.(row.solver, "time_s")?.value ?? 0,
        kind:
          row.change === "failed"
            ? "error"
            : row.change === "new"
              ? "skipped"
              : PASSING.includes(row.change)
                ? "passed"
                : "failure",
        type: row.change,
        lines: describeChange(row),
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
        }),
      ),
    ),
  ];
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
