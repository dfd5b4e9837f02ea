// The report that compares several runs.

import { plural } from "../../format.ts";
import { ReportDocument } from "../document.ts";
import type { Figure } from "../figure.ts";
import { type Content, markup } from "../markup.ts";
import type { Presenters } from "../presenter.ts";
import { banner } from "../sections/answer.ts";
import { caseSections, sectionsAcrossCases } from "../sections/cases.ts";
import { citeSection } from "../sections/cite.ts";
import { overview } from "../sections/overview.ts";
import { badge, type Page, table } from "../sections/parts.ts";
import { closureAlone } from "../sections/verification.ts";
import { describeOrigin, propertyWord, some } from "../wording.ts";
import { stepFigure, stepSection } from "./before-and-after.ts";
import type { SideBySide } from "./side-by-side.ts";

const MOST_DIFFERENCES = 50;
const MOST_KEYS = 10;

function runTable({ runs }: SideBySide): Content {
  const rows = runs.map(({ label, summary }) => {
    const { verification, suite, cases, versions } = summary;
    const what = verification ? `${verification.closure}, tested on ${suite.name}` : suite.name;
    return [
      label,
      `${what}: ${plural(cases.length, "case")}`,
      `${describeOrigin(summary)} · bulbcheck ${versions.bulbcheck}, solver code ${versions.code}`,
    ];
  });
  return table(["Run", "Of", "Made"], rows, [], "stack");
}

function differenceTable({ differences }: SideBySide): Content {
  const rows = differences
    .slice(0, MOST_DIFFERENCES)
    .map((own) => [
      own.case,
      own.runs.join(", then "),
      own.apart ? "apart" : "together",
      some(own.changes, MOST_KEYS),
    ]);
  const more = differences.length - rows.length;
  return (
    rows.length > 0 && [
      table(["Case", "Runs", "Shown", "What differs"], rows, [], "stack"),
      more > 0 && markup`<p>And ${more} more, which <code>--json</code> lists.</p>`,
    ]
  );
}

function verifications(page: Page, all: SideBySide): Content {
  const verified = all.runs.flatMap((run) =>
    run.summary.verification ? [{ run, ...run.summary.verification }] : [],
  );
  const names = [...new Set(verified.flatMap(({ properties }) => properties.map(({ name }) => name)))];
  const rows = names.map((name) => [
    name,
    ...verified.map(({ properties }) => {
      const own = properties.find((property) => property.name === name);
      const example = own?.counter_example;
      return own && [badge(propertyWord(own)), example && markup`<small>${example}</small>`];
    }),
  ]);
  const alone = new Map(
    verified.flatMap(({ run, alone }) =>
      alone.map((row) => {
        const renamed = { ...row, case: all.caseOf(run, row.case), solver: all.nameOf(run, row.solver) };
        return [`${renamed.case}\n${renamed.solver}`, renamed] as const;
      }),
    ),
  );
  const { cases } = all.merged.summary;
  const order = [...page.sections];
  const sorted = [...alone.values()].sort((a, b) => order.indexOf(a.case) - order.indexOf(b.case));
  const header = ["Property", ...verified.map(({ run, closure }) => page.solver(all.nameOf(run, closure)))];
  return [
    rows.length > 0 && markup`<h3>Properties</h3>${table(header, rows, [], "stack")}`,
    sorted.length > 0 && markup`<h3>The closure alone</h3>${closureAlone(page, sorted, cases)}`,
  ];
}

export function renderComparison(presenters: Presenters, all: SideBySide): string {
  const { merged, steps, shared, title } = all;
  const page = new ReportDocument(presenters, merged.summary);
  const membersOf = new Map(shared.map(({ id, members }) => [id, members]));

  const overlays = steps.map((): Figure[] => []);
  const cases = caseSections(page, merged, (data) => {
    for (const [k, step] of steps.entries()) {
      const own = membersOf.get(data.item.id)?.find(({ run }) => run === step.later);
      if (own) overlays[k].push(...stepFigure(page, all, step, own.item.id, data));
    }
  });
  const changes = steps.map((step, k) => stepSection(page, all, step, overlays[k]));
  return page.render({
    title,
    opening: markup`<section id="verdicts"><header><div><h1>${title}</h1><p class="lead">Each solver has its run in brackets.</p></div>${banner(all.statements)}</header>${overview(page, merged.summary)}</section>`,
    sections: [
      { id: "runs", title: "The runs", body: runTable(all) },
      { id: "inputs", title: "Inputs that differ", body: differenceTable(all) },
      { id: "changes", title: "Before and after", body: changes },
      { id: "verification", title: "Verification", body: verifications(page, all) },
      ...sectionsAcrossCases(page, merged),
    ],
    cases,
    closing: {
      id: "cite",
      title: "Cite and repeat",
      body: all.runs.map(
        ({ label, summary }) => markup`<h3>${label}</h3>${citeSection(presenters, summary, label)}`,
      ),
    },
    footer: false,
  });
}
