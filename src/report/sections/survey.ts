import { type Markup, markup } from "../markup.ts";
import type { SurveyOfRun } from "../survey.ts";
import { type Page, table } from "./parts.ts";

export function surveySection(
  page: Page,
  { lead, header, caption, closures, cases, figures }: SurveyOfRun,
): Markup {
  const [first] = cases;
  const worst = closures.map(
    ({ name, worst: states }) =>
      states.length > 0 &&
      markup`<details open><summary>${page.solver(name)}</summary>${table(
        ["State", "Finding", "Densities in 1/cm³, and flux factors"],
        states.map(({ id, finding, details }) => [id, finding, markup`<small>${details}</small>`]),
      )}</details>`,
  );
  return markup`<p class="lead">${lead}. ${caption}</p>
${table(
  ["Closure", ...header.map((heading) => heading[0].toUpperCase() + heading.slice(1))],
  closures.map(({ name, cells, projected }) => [
    [page.solver(name), projected && markup` <small>on the projection</small>`],
    ...cells,
  ]),
  header.map((_, k) => k + 1),
)}
${page.place(
  figures ??
    page
      .presenters(first.inputs)
      .surveyViewOf?.(first.inputs)
      .figures([...cases]) ??
    [],
)}
<h3>The worst states</h3>
<p class="lead">For one state's own figures, run it alone with <code>--case</code> and its name. Every state's numbers are in metrics.arrow.</p>
${worst}`;
}
