import { METRICS } from "../../compare/metrics.ts";
import { COLLECTIVE_ONSET, decisiveOnset, type OnsetMetrics } from "../../compare/onsets.ts";
import { HEADLINE_METRICS, lookupIn } from "../../compare/verdict.ts";
import { formatDuration, formatNumber } from "../../format.ts";
import { compactInputs } from "../../store/baseline.ts";
import type { CaseSummary } from "../../store/summary.ts";
import type { CaseData } from "../figures/case-data.ts";
import { coherenceFigures } from "../figures/coherence.ts";
import { ladderFigure, luminosityFigure, probabilityFigure, twinFigure } from "../figures/evolution.ts";
import { conversionFigure, spectraFigures } from "../figures/spectra.ts";
import { formatHeadline } from "../headline.ts";
import { type Content, type Markup, markup } from "../markup.ts";
import { describeCertificate } from "../wording.ts";
import { badge, list, measured, type Page, table } from "./parts.ts";

function headlineTable(page: Page, { solvers, metrics, inputs }: CaseSummary): Markup {
  const find = lookupIn(metrics);
  const onset = (name: string): OnsetMetrics => decisiveOnset(find, name);
  const rows = solvers.map(({ name, verdict, findings, swap_edges_MeV: edges }) => [
    page.solver(name),
    ...[onset(name).radius, "final_lum_ratio_nu", onset(name).error, ...HEADLINE_METRICS.slice(1)].map(
      (metric) => [
        measured(find(name, metric), formatHeadline),
        metric === COLLECTIVE_ONSET.radius && markup`<small>collective</small>`,
      ],
    ),
    edges &&
      inputs.problem.energies.points > 1 &&
      [edges.nu, edges.nubar]
        .map(
          (energies) =>
            energies
              .slice(0, 4)
              .map((q) => formatNumber(q, 3))
              .join(", ") + (energies.length > 4 ? ", …" : "") || "none",
        )
        .join(" | "),
    find(name, "time_s") && formatDuration(find(name, "time_s")?.value ?? 0),
    verdict && markup`${badge(verdict)}<small>${findings.join("; ")}</small>`,
  ]);
  return table(
    [
      "Solver",
      "Onset (km)",
      "Final L/L₀, ν",
      "Onset error (km)",
      "L error, RMS",
      "Mean |ΔP|",
      inputs.problem.energies.points > 1 && "Swap edges, ν | ν̄ (MeV)",
      "Time",
      "Verdict",
    ],
    rows,
    [1, 2, 3, 4, 5, 6, 7],
  );
}

function publishedTable(page: Page, { published, metrics }: CaseSummary): Content {
  const find = lookupIn(metrics);
  const rows = (published?.values ?? []).flatMap(({ solver, metric, value, remark }) =>
    find(solver, metric)
      ? [
          [
            page.solver(solver),
            markup`<code>${metric}</code>`,
            measured(find(solver, metric), formatHeadline),
            formatNumber(value),
            remark,
          ],
        ]
      : [],
  );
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

function ladderTable({ certificate }: CaseSummary): Content {
  const rows = certificate.rungs.map((rung) => [
    rung.label,
    formatNumber(rung.onset_radius_km, 6),
    formatNumber(rung.final_lum_ratio_nu, 5),
    formatNumber(rung.final_lum_ratio_nubar, 5),
    formatNumber(rung.curve_difference, 2),
  ]);
  return (
    rows.length > 1 &&
    table(
      ["Solve", "Onset (km)", "Final L/L₀, ν", "Final L/L₀, ν̄", "Largest change in L/L₀"],
      rows,
      [1, 2, 3, 4],
    )
  );
}

function allMetrics(page: Page, { solvers, metrics }: CaseSummary): Markup {
  const find = lookupIn(metrics);
  const names = [...METRICS.keys()].filter((name) =>
    metrics.some(({ metric, value }) => metric === name && value !== null),
  );
  const rows = names.map((name) => [
    markup`<code>${name}</code>`,
    ...solvers.map((solver) => measured(find(solver.name, name))),
  ]);
  return table(
    ["Metric", ...solvers.map(({ name }) => page.solver(name))],
    rows,
    solvers.map((_, k) => k + 1),
  );
}

/** `brief` leaves out all figures but the luminosity and the ladder, for a run of very many cases. */
export function caseSection(page: Page, data: CaseData, index: number, brief: boolean): Markup {
  const { item } = data;
  const { certificate } = item;
  const { radii, energies } = item.inputs.problem;
  const curves =
    energies.points === 1
      ? [probabilityFigure, luminosityFigure]
      : [luminosityFigure, spectraFigures, conversionFigure, probabilityFigure];
  const figures = (brief ? [luminosityFigure] : [...curves, twinFigure, coherenceFigures]).flatMap((make) =>
    make(data),
  );
  const bound = (name: string, value: number): Markup =>
    markup`<input type="number" step="any" name="${name}" aria-label="Radius ${name}, km" placeholder="${value}">`;
  const body = markup`${item.description && markup`<p class="lead">${item.description}.</p>`}
<p>Reference ${badge(certificate.status)} ${describeCertificate(certificate)}.</p>
${list(certificate.advice, "advice")}${headlineTable(page, item)}${expectationTable(page, item)}${publishedTable(page, item)}${list(item.notes, "notes")}
<form class="zoom" data-zoom="${item.id}">Radius from ${bound("from", radii.start_km)} to ${bound("to", radii.end_km)} km <button type="reset">Reset zoom</button> <span class="hint">or drag across a figure</span></form>
${page.place([...figures, ...ladderFigure(data)])}${ladderTable(item)}
<details><summary>All metrics</summary>${allMetrics(page, item)}</details>
<details><summary>Resolved inputs</summary><pre>${JSON.stringify(compactInputs(item.inputs), null, 2)}</pre></details>`;
  return item.sweep
    ? markup`<section id="case-${index}"><details><summary><h2>${item.id}</h2></summary>${body}</details></section>\n`
    : markup`<section id="case-${index}"><h2>${item.id}</h2>${body}</section>\n`;
}
