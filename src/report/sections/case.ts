import { lookupIn } from "../../compare/verdict.ts";
import { formatDuration, formatNumber } from "../../format.ts";
import { compactInputs } from "../../store/baseline.ts";
import type { CaseSummary } from "../../store/summary.ts";
import { isState } from "../../suite/case.ts";
import { caseAnchor } from "../anchors.ts";
import type { CaseData } from "../figures/case-data.ts";
import { ladderFigure } from "../figures/curves.ts";
import { formatHeadline } from "../headline.ts";
import { type Content, type Markup, markup } from "../markup.ts";
import type { Cell, Presenters } from "../presenter.ts";
import { badge, list, measured, type Page, table } from "./parts.ts";

type Shown = ReturnType<Presenters>;

function headlineTable(page: Page, presenter: Shown, item: CaseSummary): Content {
  const find = lookupIn(item.metrics);
  const [columns, apart] = [undefined, true].map((wanted) =>
    presenter.headline(item).filter(({ isApart }) => isApart === wanted),
  );
  const show = ({ value, remark }: Cell): Content => [
    typeof value === "string" ? value : measured(value, (row) => formatHeadline(presenter.metrics, row)),
    remark && markup`<small>${remark.word}</small>`,
  ];
  const rows = item.solvers.map(({ name, verdict, findings, projected }) => [
    page.solver(name),
    verdict && [badge(verdict), projected && markup`<small>on the projection</small>`],
    ...columns.map(({ cell }) => show(cell(name))),
    find(name, "time_s") && formatDuration(find(name, "time_s")?.value ?? 0),
    verdict && markup`<small>${findings.join("; ")}</small>`,
  ]);
  const header = ["Solver", "Verdict", ...columns.map(({ heading }) => heading), "Time", "Findings"];
  const further = item.solvers
    .filter(({ name }) => apart.some(({ cell }) => cell(name).value))
    .map(({ name }) => [page.solver(name), ...apart.map(({ cell }) => show(cell(name)))]);
  return [
    table(header, rows, [...header.keys()].slice(2, -1), "stack"),
    apart.length > 0 &&
      table(
        ["Solver", ...apart.map(({ heading }) => heading)],
        further,
        apart.map((_, k) => k + 1),
        "stack",
      ),
  ];
}

function publishedTable(page: Page, presenter: Shown, { published, metrics }: CaseSummary): Content {
  const find = lookupIn(metrics);
  const rows = (published?.values ?? []).flatMap(({ solver, metric, value, remark }) => {
    const own = measured(find(solver, metric), (row) => formatHeadline(presenter.metrics, row));
    return own
      ? [[page.solver(solver), markup`<code>${metric}</code>`, own, formatNumber(value), remark]]
      : [];
  });
  return (
    rows.length > 0 &&
    markup`<h3>Beside the published values</h3><p class="lead">From ${published?.source}.</p>${table(["Solver", "Metric", "This run", "Published", ""], rows, [2, 3])}`
  );
}

function expectationTable(page: Page, { expectations }: CaseSummary): Content {
  const rows = expectations.map(({ solver, metric, outcome, reason }) => [
    badge(outcome),
    page.solver(solver),
    markup`<code>${metric}</code> ${reason}`,
  ]);
  return rows.length > 0 && markup`<h3>Expectations</h3>${table(["Outcome", "Solver", "Metric"], rows)}`;
}

function ladderTable({ ladder: { columns } }: Shown, { certificate }: CaseSummary): Content {
  const rows = certificate.rungs.map((rung) => [
    rung.label,
    ...columns.map(([, key, digits]) => formatNumber(Reflect.get(rung, key), digits)),
  ]);
  const header = ["Solve", ...columns.map(([heading]) => heading)];
  return rows.length > 1 && table(header, rows, [...header.keys()].slice(1));
}

function allMetrics(page: Page, presenter: Shown, { solvers, metrics }: CaseSummary): Markup {
  const find = lookupIn(metrics);
  const names = [...presenter.metrics.keys()].filter((name) =>
    metrics.some(({ metric, value }) => metric === name && value !== null),
  );
  const rows = names.map((name) => [
    markup`<code>${name}</code>`,
    ...solvers.map((solver) => measured(find(solver.name, name))),
  ]);
  const header = ["Metric", ...solvers.map(({ name }) => page.solver(name))];
  return table(header, rows, [...header.keys()].slice(1));
}

/** `brief` leaves out all figures but the main one and the ladder, for a run of very many cases. */
export function caseSection(page: Page, data: CaseData, index: number, brief: boolean): Markup {
  const { item } = data;
  const { certificate } = item;
  const presenter = page.presenters(item.inputs);
  const { coordinate } = presenter.axes;
  const { unit } = presenter.curves;
  const [from, to] = presenter.span(item.inputs);
  const figures = [...presenter.figures(data, brief), ...ladderFigure(presenter, data)];
  const bound = (name: string, value: number): Markup =>
    markup`<input type="number" step="any" name="${name}" aria-label="${coordinate} ${name}, ${unit}" placeholder="${value}">`;
  const body = markup`${item.description && markup`<p class="lead">${item.description}.</p>`}
<p>Reference ${badge(certificate.status)} ${presenter.describeCertificate(certificate)}.</p>
${list(certificate.advice, "advice")}${headlineTable(page, presenter, item)}${expectationTable(page, item)}${publishedTable(page, presenter, item)}${list(item.notes, "notes")}
${to > from && markup`<form class="zoom" data-zoom="${item.id}">${coordinate} from ${bound("from", from)} to ${bound("to", to)} ${unit} <button type="reset">Reset zoom</button> <span class="hint">or drag across a figure</span></form>`}
${page.place(figures, item.id)}${ladderTable(presenter, item)}
<details><summary>All metrics</summary>${allMetrics(page, presenter, item)}</details>
<details><summary>Resolved inputs</summary><pre>${JSON.stringify(compactInputs(item.inputs), null, 2)}</pre></details>`;
  const heading = markup`<h2>${item.id}</h2>`;
  const content =
    item.sweep && !isState(item)
      ? markup`<details class="case"><summary>${heading}</summary>${body}</details>`
      : [heading, body];
  return markup`<section id="${caseAnchor(item.id)}"><a id="case-${index}" class="former"></a>${content}</section>\n`;
}
