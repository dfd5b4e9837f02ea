import { firstOf, formatBytes, plural, shellWord } from "../../format.ts";
import { describeNotKept, isOwnTable, type KeptSources } from "../../store/kept-sources.ts";
import type { RunSummary } from "../../store/summary.ts";
import type { Testbeds } from "../../suite/case.ts";
import { type Content, type Markup, markup } from "../markup.ts";
import { methodsOf } from "../methods.ts";
import type { Methodical } from "../methods-wording.ts";
import { list } from "./parts.ts";

const MOST_LISTED = 40;

const shortList = (items: string[]): Content =>
  list(firstOf(items, MOST_LISTED, (count) => `and ${count} more, in summary.json`));

function keptPart({ files, not_kept }: KeptSources, label?: string): Markup {
  const bytes = files.reduce((sum, file) => sum + file.bytes, 0);
  // A name that starts with a dash would be taken for a flag.
  const folder = (label ?? ".").replace(/^-/, "./-");
  const lacking = not_kept.filter(({ path }) => path).length;
  return markup`${files.some(isOwnTable) && markup`<p>Add the credits for your own tables, which bulbcheck cannot know.</p>`}
<p>To repeat this run and compare the numbers, use this command${label === undefined ? " in the run folder" : ""}. It runs the code that the folder keeps, so use it only on a folder that you trust.${lacking > 0 && markup` <strong>It needs ${plural(lacking, "file")} that the folder lacks.</strong>`}</p>
<pre><code>bulbcheck repeat ${shellWord(folder)}</code></pre>
<details><summary>The run folder keeps ${plural(files.length, "source file")} (${formatBytes(bytes)})</summary>${shortList(files.map(({ path }) => path))}</details>
${not_kept.length > 0 && markup`<p>It does not keep:</p>${shortList(not_kept.map(describeNotKept))}`}`;
}

/** The inside of the section on citing a run. `label` is the name of its folder, on a page of several runs. */
export function citeSection(testbeds: Testbeds<Methodical>, summary: RunSummary, label?: string): Markup {
  const { paragraph, references } = methodsOf(testbeds, summary);
  const { sources } = summary;
  const why = sources === null ? "They were left out, as --no-sources does" : "It is from an earlier release";
  return markup`<p class="methods">${paragraph}</p>
${list(references, "references")}
${sources ? keptPart(sources, label) : markup`<p>The run folder keeps no sources, so it cannot be repeated from the folder alone. ${why}.</p>`}`;
}
