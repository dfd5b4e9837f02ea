// A methods paragraph for a paper. It says what one run did, from its summary alone.

import { posix } from "node:path";
import { isFunctionFile } from "../closures/foreign/languages.ts";
import { listed, plural } from "../format.ts";
import { groupsOf } from "../group-by.ts";
import { isOwnTable } from "../store/kept-sources.ts";
import { type CaseSummary, census, countLeftOut, type RunSummary } from "../store/summary.ts";
import { byTestbed, type ClosureUse, type Testbeds } from "../suite/case.ts";
import { type Cite, CLOSURE_CREDITS, creditOfResults, MYERS } from "./credits.ts";
import { type Methodical, range } from "./methods-wording.ts";

export interface Methods {
  paragraph: string;
  /** The works that it cites, in the order in which it does. */
  references: string[];
}

const MOST_TABLES = 6;

/** A closure with its source and its parameters, over all the cases that use it. */
function describeClosure(uses: ClosureUse[], cite: Cite): string {
  const [{ name, use, sourceHash, params }] = uses;
  const [lead, credit] = (!sourceHash && CLOSURE_CREDITS.get(use)) || [];
  const values = Object.keys(params).map(
    (key) => `${key} = ${range(uses.flatMap((own) => own.params[key] ?? []))}`,
  );
  const origin = isFunctionFile(use) ? "a Python function" : `from ${posix.basename(use)}`;
  const remarks = [
    sourceHash ? origin : name.startsWith(use) ? "" : `bulbcheck's ${use}`,
    credit ? lead + cite(credit) : "",
    values.join(", "),
  ].filter(Boolean);
  return remarks.length ? `${name} (${remarks.join("; ")})` : name;
}

function describeSolvers(cases: CaseSummary[], cite: Cite): string[] {
  const uses = cases.flatMap(({ inputs }) => inputs.closures);
  const closures = groupsOf(uses, ({ name, use }) => `${name}\n${use}`);
  const solvers = groupsOf(
    cases.flatMap(({ inputs }) => inputs.solvers ?? []),
    ({ name }) => name,
  );
  const group = (noun: string, names: string[]): string[] =>
    names.length ? [`the ${noun}${names.length > 1 ? "s" : ""} ${listed(names)}`] : [];
  const described = (areModels: boolean): string[] =>
    closures.filter(([{ form }]) => (form === "mix") === areModels).map((own) => describeClosure(own, cite));
  return [
    ...group("closure", described(false)),
    ...group("mixing model", described(true)),
    ...group(
      "outside solver",
      solvers.map(([{ name, file }]) => {
        const credit = creditOfResults(file);
        return credit ? `${name} (output of ${cite(credit)})` : name;
      }),
    ),
  ];
}

function opening({ versions, cases, verification }: RunSummary, cite: Cite): string {
  const commit = versions.bulbcheck_commit?.replace(/\+$/, ", with local changes");
  const used = `We used bulbcheck ${versions.bulbcheck} (${commit ? `commit ${commit}` : `solver code ${versions.code}`})`;
  if (!cases.length)
    return `${used}${verification ? ` to check the properties of the closure ${verification.closure}` : ""}. No case was solved.`;
  const solvers = describeSolvers(cases, cite);
  const task = solvers.length
    ? `compare ${solvers.join(", and ")} with a reference that resolves the neutrinos' directions`
    : "solve for neutrino flavour transport";
  return `${used} to ${task}, in ${plural(cases.length, "case")}.`;
}

/** What a reader would otherwise assume wrongly: that every solver has a result in every case, and none was fitted. */
function caveats({ cases, suite, verification }: RunSummary): string[] {
  const solves = cases.flatMap(({ solvers }) =>
    solvers.filter(({ kind }) => kind === "closure" || kind === "outside"),
  );
  const records = groupsOf(solves, ({ name }) => name).map((own) => {
    const count = (wanted: string): number => own.filter(({ state }) => state === wanted).length;
    const projected = own.filter((solver) => solver.projected).length;
    const clauses = [
      ...(own.length < cases.length ? [`took part in ${plural(own.length, "case")}`] : []),
      ...(count("not applicable") ? [`did not apply in ${plural(count("not applicable"), "case")}`] : []),
      ...(projected ? [`got the projection on one axis in ${plural(projected, "case")}`] : []),
      ...(count("failed") ? [`failed in ${plural(count("failed"), "case")}`] : []),
    ];
    return { name: own[0].name, record: listed(clauses) };
  });
  const gaps = groupsOf(
    records.filter(({ record }) => record),
    ({ record }) => record,
  ).map((alike) => `${listed(alike.map(({ name }) => name))} ${alike[0].record}`);
  const fits = cases.flatMap(({ id, sweep, inputs }) =>
    inputs.closures.filter(({ tuned_on }) => tuned_on?.some((own) => own === id || own === sweep?.of)),
  );
  const tuned = groupsOf(fits, ({ name }) => name).map(
    (own) => `${own[0].name} was tuned on ${own.length} of the cases`,
  );
  const clauses = [...gaps, ...tuned];
  const leftOut = countLeftOut(suite);
  return [
    ...(clauses.length ? [`Of the solvers compared, ${clauses.join("; ")}.`] : []),
    ...(verification?.skipped ?? []).map(
      ({ testbed }) => `The closure cannot run in the ${testbed}, which was left out.`,
    ),
    ...(leftOut ? [`We left out ${plural(leftOut, "state")} that could not be used.`] : []),
  ];
}

function inputs({ cases, sources }: RunSummary, cite: Cite): string[] {
  const tables = (sources?.files ?? []).filter(isOwnTable);
  const names = [...new Set(tables.map(({ path }) => posix.basename(path)))];
  const published = [...new Set(cases.flatMap(({ published }) => published?.source ?? []))].map((source) =>
    source.includes("2111.13722") ? cite(MYERS) : source,
  );
  return [
    ...(names.length && names.length <= MOST_TABLES ? [`The inputs include ${listed(names)}.`] : []),
    ...(published.length ? [`Published values are from ${listed([...new Set(published)])}.`] : []),
  ];
}

export function methodsOf(testbeds: Testbeds<Methodical>, run: RunSummary): Methods {
  const summary = { ...run, cases: census(run) };
  const references = new Set<string>();
  const cite: Cite = ({ short, full }) => {
    references.add(full);
    return short;
  };
  const sentences = [
    opening(summary, cite),
    ...byTestbed(summary.cases).flatMap((own) => testbeds(own[0].inputs).describeMethods(own, cite)),
    ...caveats(summary),
    ...inputs(summary, cite),
  ];
  return { paragraph: sentences.join(" "), references: [...references] };
}
