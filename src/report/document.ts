// The HTML file around a report's sections: its style, its menu, its figures' data and its script.

import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { packagePath } from "../package-root.ts";
import { type CaseSummary, type RunSummary, withExamples } from "../store/summary.ts";
import { caseAnchor } from "./anchors.ts";
import type { Figure, PageData } from "./figure.ts";
import { type Content, Markup, markup } from "./markup.ts";
import { solverColours } from "./palette.ts";
import type { Presenters } from "./presenter.ts";
import type { Page, Section } from "./sections/parts.ts";
import { isSurveyed, type SurveyOfRun, surveysIn } from "./survey.ts";

/** The page may load nothing from anywhere. */
const POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:";

const asset = (name: string): Markup => new Markup(readFileSync(packagePath("dist", "report", name), "utf8"));

export interface Contents {
  title: string;
  /** The section `verdicts`, which stands above the menu. */
  opening: Content;
  /** The sections between the menu and the cases. Empty ones are left out. */
  sections: Section[];
  cases: Content;
  /** The section that comes after the cases. */
  closing: Section;
  footer: Content;
}

export class ReportDocument implements Page {
  readonly surveys: SurveyOfRun[];
  /** The cases that have a section each, which are all but the states of a survey. */
  readonly cases: CaseSummary[];
  readonly sections: ReadonlySet<string>;
  readonly aloneFigures = new Map<string, Figure[]>();
  private readonly names: string[];
  private readonly data: PageData;

  /** `absent` are solvers that the run lacks and a figure may show, such as a baseline's. */
  constructor(
    readonly presenters: Presenters,
    private readonly summary: RunSummary,
    absent: string[] = [],
  ) {
    const { cases } = summary;
    this.surveys = surveysIn(presenters, summary);
    this.cases = cases.filter((item) => !isSurveyed(this.surveys, item));
    this.sections = new Set(this.cases.map(({ id }) => id));
    this.names = [
      ...new Set([
        ...withExamples(summary).flatMap(({ solvers }) => solvers.map(({ name }) => name)),
        ...absent,
      ]),
    ];
    this.data = { colours: solverColours(this.names), figures: [] };
  }

  place(
    figures: Figure[],
    subject: string = this.summary.verification?.closure ?? this.summary.suite.name,
  ): Markup {
    const add = (figure: Figure): number =>
      this.data.figures.push({ subject: figure.zoom ?? subject, ...figure });
    return markup`${figures.map((figure) => markup`<figure data-figure="${add(figure) - 1}"></figure>`)}`;
  }

  solver(name: string): Markup {
    return markup`<span class="solver"><i style="background:${this.data.colours[name] ?? "transparent"}"></i>${name}</span>`;
  }

  render({ title, opening, sections, cases, closing, footer }: Contents): string {
    const filled = sections.filter(({ body }) => markup`${body}`.text);
    const option = ({ id, title }: Omit<Section, "body">): Markup =>
      markup`<option value="${id}">${title}</option>`;
    const shown = ({ id, title, body }: Section): Markup =>
      markup`<section id="${id}"><h2>${title}</h2>\n${body}</section>\n`;
    const menu = [
      { id: "verdicts", title: "Verdicts" },
      ...filled,
      ...[...this.sections].map((id) => ({ id: caseAnchor(id), title: id })),
      closing,
    ];
    const toggles = this.names.map(
      (name) => markup`<label><input type="checkbox" checked value="${name}">${this.solver(name)}</label>`,
    );
    return markup`<!doctype html>
<!-- written by bulbcheck -->
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}"><link rel="icon" href="data:,">
<title>${title} · bulbcheck</title><style>${asset("style.css")}</style></head>
<body><main>
${opening}
<nav aria-label="Sections, and solvers to show"><select id="case-menu" aria-label="Go to a section">${menu.map(option)}</select><span>Show</span>${toggles}</nav>
<noscript><p>The figures need JavaScript. The tables do not.</p></noscript>
${filled.map(shown)}${cases}${shown(closing)}
</main>
<footer><p>± is the error bar from the convergence checks. ~ marks a value that holds on average only, and ? one that has not converged or is not known. Long curves are drawn with fewer points, which keep their envelope. The run folder's Arrow files have every point.</p>
${footer}</footer>
<script type="text/plain" id="data">${gzipSync(JSON.stringify(this.data), { level: 4 }).toString("base64")}</script>
<script>${asset("client.js")}</script></body></html>
`.text;
  }
}
