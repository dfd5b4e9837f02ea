// The one model of what a run found. The terminal, the page, the Markdown and the notebook only lay it out.

import type { RunSummary } from "../store/summary.ts";
import { describeRun } from "./outcome.ts";
import type { Presenters } from "./presenter.ts";
import { type Statement, type Tone, worstTone } from "./statements.ts";
import { type VerdictSheet, verdictSheet } from "./verdict-sheet.ts";

export interface Answer extends Pick<VerdictSheet, "rows" | "worstCase"> {
  /** The closure that was verified, or else the suite. */
  title: string;
  /** The tone of the worst statement. */
  tone: Tone;
  statements: Statement[];
  /** What follows the rows: the survey and the scores, then the worst finding and what to do next. */
  scores: string[];
  advice: string[];
}

export function answerTo(presenters: Presenters, summary: RunSummary): Answer {
  if (!summary.verification) {
    const statements = describeRun(summary);
    const title = summary.suite.name;
    return { title, tone: worstTone(statements), statements, rows: [], scores: [], advice: [] };
  }
  const { tone, statements, rows, surveys, scores, worst, worstCase, next } = verdictSheet(
    presenters,
    summary,
  );
  return {
    title: summary.verification.closure,
    tone,
    statements,
    rows,
    worstCase,
    scores: [...surveys, ...scores],
    advice: [...(worst ? [`Worst: ${worst.replace(/^[^\n]*[^.\n]$/, "$&.")}`] : []), `Next: ${next}`],
  };
}

/** A line of advice, and the traceback that may follow it. */
export function splitTraceback(line: string): [text: string, traceback?: string] {
  const [text, traceback] = line.split(/\n(?=Traceback)(.*)/s);
  return [text.replace(/\.?$/, "."), traceback];
}
